/** Finds the constraints that leave a choice only one way to go. */
import { Interrupted } from "../../base/errors.js";
import type { Instance } from "../provenance/provenance.js";
import { GroundProgram, type Literal } from "../../program/ground-program.js";
import { copyTheoryAtoms } from "../../program/theory-atoms.js";
import { Prover } from "../prover.js";
import type { Setting } from "./derivation.js";

/** The derivation stands without this, so it gets a bounded effort. */
const [MOST_TICKS, TICKS_PER_ASSUMPTION, MOST_LITERALS] = [40_000_000, 20, 200_000];

/** For those of the atoms that have their value in every answer set: instances of constraints that together force it. */
export async function forcingConstraints(setting: Setting, atoms: readonly number[]): Promise<Map<number, Instance[]>> {
  const found = new Map<number, Instance[]>();
  if (atoms.length === 0 || setting.provenance.program.literals.length > MOST_LITERALS) return found;
  try {
    const { program, instanceOf } = setting.control.interruptibly(() => switchable(setting));
    const prover = new Prover(program, setting.control, [...instanceOf.keys(), ...atoms]);
    const opposite = (atom: number): Literal => (setting.holds(atom) ? -atom : atom);
    const open = new Set(instanceOf.size > 0 ? atoms : []);
    let assumed = 0;
    const isSpent = (): boolean => prover.ticks + TICKS_PER_ASSUMPTION * assumed > MOST_TICKS;
    for (const atom of open) {
      if (isSpent()) break;
      let members = [...instanceOf.keys()];
      const narrowTo = async (some: number[]): Promise<boolean> => {
        assumed += some.length;
        const verdict = await prover.tries([opposite(atom), ...some]);
        if (verdict === "unsatisfiable") members = prover.needed(some);
        if (verdict === "satisfiable" && some.length === instanceOf.size)
          for (const other of open) if (prover.holds(opposite(other))) open.delete(other);
        return verdict === "unsatisfiable";
      };
      if (!(await narrowTo(members))) continue;
      // Whole source rules go first, which keeps the reason to few of them.
      for (const keyOf of [(member: number): unknown => instanceOf.get(member)!.at, Number]) {
        for (const key of new Set(members.map(keyOf))) {
          if (isSpent()) break;
          const rest = members.filter((member) => keyOf(member) !== key);
          if (rest.length < members.length) await narrowTo(rest);
        }
      }
      if (members.length > 0)
        found.set(
          atom,
          members.map((member) => instanceOf.get(member)!),
        );
    }
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return found;
}

/** A copy in which the constraints of an instance, bounds and `&diff` included, apply only if its switch is chosen. */
function switchable({ provenance }: Setting): { program: GroundProgram; instanceOf: Map<number, Instance> } {
  const source = provenance.program;
  const program = new GroundProgram();
  const switches = new Map<Instance, number>();
  program.atomCount = source.atomCount;
  copyTheoryAtoms(source, program);
  for (let rule = 0; rule < source.ruleCount; rule++) {
    const instance = provenance.instanceOf[rule];
    const kind = instance?.statement?.head.kind;
    const isTheory = kind === "theory" || kind === "directive";
    if (instance && (isTheory || source.headOf(rule).length === 0) && !source.isChoice(rule)) {
      if (!switches.has(instance)) switches.set(instance, program.newAtom());
      program.addRule(false, source.headOf(rule), [...source.bodyOf(rule), switches.get(instance)!]);
    } else program.addWithBodyOf(source.isChoice(rule), source.headOf(rule), source, rule);
  }
  program.addRule(true, [...switches.values()], []);
  return { program, instanceOf: new Map(Array.from(switches, ([instance, atom]) => [atom, instance])) };
}
