/**
 * Extra-models (Khaled). An extension assumes `not a` for a maximal set of backdoor atoms, without deriving
 * any of those or violating a constraint. It is an answer set if it derives all the others, and an extra-model if not.
 */
import { advice, option } from "../../base/advice.js";
import type { Control } from "../../base/control.js";
import { inputError, Interrupted } from "../../base/errors.js";
import { backdoorAtoms } from "../../program/backdoor.js";

import { GroundProgram } from "../../program/ground-program.js";
import { withCommas } from "../../syntax/limits.js";
import type { CitedProgram } from "../cited-program.js";
import { Prover } from "../prover.js";
import type { Inspection } from "./results.js";

/** For the product of the program's literals and the backdoor's atoms. */
const MOST_LITERALS = 3_000_000;

type ExtraModels = Required<Pick<Inspection, "extraModels" | "undecided" | "allExtraModels">>;

export async function extraModelsOf(ordinary: CitedProgram, most: number, control: Control): Promise<ExtraModels> {
  refuseUnlessNormal(ordinary);
  const subject = control.interruptibly(() => ordinary.asWritten());
  refuseUnlessNormal(subject);
  const { program, undecided } = control.interruptibly(() => extensions(subject.program));
  const named = [...subject.termOf.keys()].filter((atom) => subject.isNamed(atom));
  const prover = new Prover(program, control);
  const found: ExtraModels = { extraModels: [], undecided: [], allExtraModels: false };
  const namesOf = (atoms: number[]): string[] => atoms.map((atom) => subject.text(atom));
  try {
    for (const models = prover.projections(named); !(await models.next()).done;) {
      if (found.extraModels.length === most) return found;
      found.extraModels.push(namesOf(named.filter((atom) => prover.holds(atom))));
      found.undecided.push(namesOf([...undecided].filter(([, flag]) => prover.holds(flag)).map(([atom]) => atom)));
    }
    found.allExtraModels = true;
  } catch (error) {
    if (!(error instanceof Interrupted) || found.extraModels.length === 0) throw error;
  }
  return found;
}

function refuseUnlessNormal(subject: CitedProgram): void {
  const { program } = subject;

  for (let rule = 0; rule < program.ruleCount; rule++) {
    const form =
      (program.isChoice(rule) && "a choice") ||
      (program.weightStart(rule) !== 0 && "a weight constraint") ||
      (program.headOf(rule).length > 1 && "a disjunction");
    const hint = advice`they are defined for normal rules; 'explain' and ${option("partial", "fewest")} take any program`;
    if (form) throw subject.refusal("unsupported", rule, `extra-models cannot take ${form}`, hint);
  }
}

/**
 * A program whose answer sets are the extensions that leave an atom undecided. It has a copy of the rules for each
 * backdoor atom, which shows that assuming this one as well is inconsistent.
 */
function extensions(source: GroundProgram): { program: GroundProgram; undecided: Map<number, number> } {
  const backdoor = backdoorAtoms(source);
  if (backdoor.length * source.literals.length > MOST_LITERALS) {
    const size = `${withCommas(backdoor.length)} atoms under 'not' and ${withCommas(source.literals.length)} literals`;
    const hint = `their product may be ${withCommas(MOST_LITERALS)}; try a smaller instance`;
    throw inputError("too-large", `${size} are too many for extra-models`, hint);
  }
  const program = new GroundProgram();
  program.atomCount = source.atomCount;
  const assumed = new Map(backdoor.map((atom) => [atom, program.newAtom()]));
  const undecided = new Map(backdoor.map((atom) => [atom, program.newAtom()]));
  program.addRule(true, [...assumed.values()], []);

  /** Derives atoms, `offset` further on, from the assumptions and from `not added`. Gives an atom for a clash. */
  function addCopy(offset: number, added?: number): number {
    const clash = program.newAtom();
    const assumption = (atom: number): number[] => (atom === added ? [] : [assumed.get(atom)!]);
    for (let rule = 0; rule < source.ruleCount; rule++) {
      const [head] = source.headOf(rule);
      const body = [...source.bodyOf(rule)].flatMap((each) => (each > 0 ? each + offset : assumption(-each)));
      program.addRule(false, [head ? head + offset : clash], body);
    }
    for (const atom of backdoor) program.addRule(false, [clash], [atom + offset, ...assumption(atom)]);
    return clash;
  }

  program.addRule(false, [], [addCopy(0)]);
  for (const [atom, flag] of undecided) {
    const offset = program.atomCount;
    program.atomCount += source.atomCount;
    program.addRule(false, [flag], [-atom, -assumed.get(atom)!]);
    program.addRule(false, [], [flag, -addCopy(offset, atom)]);
  }
  const none = Array.from(undecided.values(), (flag) => -flag);
  program.addRule(false, [], none);
  return { program, undecided };
}
