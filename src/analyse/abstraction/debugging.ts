/**
 * The debugging program of Saribatur, Eiter and Schüller 2021: the original, in which whatever the abstraction has
 * loosened may go wrong, as seldom as possible. What goes wrong tells which details to restore.
 */
import type { Control } from "../../base/control.js";
import type { Instance } from "../provenance/provenance.js";
import { GroundProgram, type Literal } from "../../program/ground-program.js";
import { DEFAULT_SETTINGS } from "../../solve/settings.js";
import { Run } from "../../solve/solve.js";
import { seenAt, type Detail, type Family, type Level } from "./family.js";
import type { Liberty } from "./results.js";

/** A hint need not be the best one. */
const EFFORT = { conflicts: 3000, restarts: Infinity };

export type Hint = Omit<Liberty, "hiddenBy"> & { details: Detail[] };

type Holds = (literal: Literal) => boolean;

/** The liberties that give the answer, or else any answer set. It is empty if none were found. */
export async function hintsFor(
  family: Family,
  level: Level,
  answer: readonly string[] | undefined,
  control: Control,
): Promise<Hint[]> {
  const { program, switches } = control.interruptibly(() => new Debugging(family, level, answer));
  let hints: Hint[] = [];
  await new Run({ program }, { ...DEFAULT_SETTINGS, solveLimit: EFFORT }, control).solve((found) => {
    const holds: Holds = (literal) => found.holds(Math.abs(literal)) === literal > 0;
    hints = [...switches].filter(([atom]) => holds(atom)).map(([, hint]) => hint(holds));
  });
  return hints;
}

class Debugging {
  readonly program = new GroundProgram();
  /** For each atom that takes a liberty, its account. */
  readonly switches = new Map<number, (holds: Holds) => Hint>();
  private readonly lost = new Map<Instance | undefined, Detail[]>();

  constructor(
    private readonly family: Family,
    private readonly level: Level,
    answer: readonly string[] | undefined,
  ) {
    const { program } = this;
    const { provenance } = family;
    const view = seenAt(level, provenance.program);
    const source = view.program;
    program.atomCount = source.atomCount;
    for (const instance of provenance.instances) this.lost.set(instance, this.lostIn(instance));
    const offOf = this.switchRules();
    for (let rule = 0; rule < source.ruleCount; rule++) {
      const off = offOf.get(provenance.instanceOf[rule]);
      if (off) program.addRule(source.isChoice(rule), source.headOf(rule), [...source.bodyOf(rule), -off]);
      else program.addWithBodyOf(source.isChoice(rule), source.headOf(rule), source, rule);
    }
    for (let atom = 1; atom <= provenance.program.atomCount; atom++) this.switchSupport(atom);
    for (const literal of answer ? view.showing(new Set(answer)) : []) program.addRule(false, [], [-literal]);
  }

  /** The instances of a rule that have one head share a switch. */
  private switchRules(): Map<Instance | undefined, number> {
    const { provenance, omits } = this.family;
    const groups = new Map<unknown, Instance[]>();
    for (const instance of provenance.instances) {
      const head = provenance.program.headOf(instance.rules[0]);
      if (this.lost.get(instance)!.length === 0 || head.some((atom) => this.family.isGiven(atom))) continue;
      const key = head.length === 1 ? `${instance.at} ${head[0]}` : instance;
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push(instance);
    }
    const offOf = new Map<Instance | undefined, number>();
    for (const group of groups.values()) {
      const heads = group[0].rules.map((rule) => provenance.program.headOf(rule));
      // Rules for omitted atoms need switching off only if they contradict themselves, so that is the last resort.
      const isInner = omits && heads.every((head) => head.length > 0 && head.every((atom) => this.level.isLost(atom)));
      const off = this.newSwitch(+isInner, (holds) => {
        const instance = group.find(({ rules }) => rules.some((rule) => this.applies(rule, holds))) ?? group[0];
        return {
          kind: isInner ? "loop" : "violated",
          rule: instance.cite(),
          details: this.lost.get(instance)!,
        };
      });
      for (const instance of group) offOf.set(instance, off);
    }
    return offOf;
  }

  private switchSupport(atom: number): void {
    const { provenance, omits } = this.family;
    if (!provenance.isNamed(atom) || this.family.isGiven(atom)) return;
    const own = this.lostOf(atom);
    const rules = [...provenance.rulesFor(atom)];
    const details = own.length > 0 ? own : rules.flatMap((rule) => this.lost.get(provenance.instanceOf[rule]) ?? []);
    if (details.length === 0 || (omits && own.length > 0)) return;
    const on = this.newSwitch(0, (holds) => ({
      kind: rules.some((rule) => this.applies(rule, holds)) ? "loop" : "unsupported",
      atom: provenance.nameOf(atom),
      details: [...new Set(details)],
    }));
    this.program.addRule(false, [atom], [on]);
  }

  private newSwitch(priority: number, account: (holds: Holds) => Hint): number {
    const atom = this.program.newAtom();
    const { literals, weights } = this.program.objective(priority);
    this.program.addRule(true, [atom], []);
    literals.push(atom);
    weights.push(1);
    this.switches.set(atom, account);
    return atom;
  }

  private applies(rule: number, holds: Holds): boolean {
    return this.family.provenance.program.surplus(rule, holds) >= 0;
  }

  private lostOf(atom: number): Detail[] {
    return this.family.detailsOf(atom).filter((detail) => this.level.isLost(detail));
  }

  /** Looks through auxiliary atoms. */
  private lostIn(instance: Instance): Detail[] {
    const { provenance } = this.family;
    const rules = new Set(instance.rules);
    const details = new Set<Detail>();
    for (const rule of rules) {
      for (const atom of [...provenance.program.headOf(rule), ...provenance.program.bodyOf(rule)].map(Math.abs)) {
        if (provenance.isNamed(atom)) for (const detail of this.lostOf(atom)) details.add(detail);
        else for (const definer of provenance.rulesFor(atom)) rules.add(definer);
      }
    }
    return [...details];
  }
}
