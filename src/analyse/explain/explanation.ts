/** A derivation in the user's terms: source rules and named atoms. */
import { Absences } from "../provenance/absence.js";
import type { Instance } from "../provenance/provenance.js";
import { literalKey } from "../../program/dependencies.js";
import type { Value } from "../../syntax/values/values.js";
import { derive } from "./assumptions.js";
import { Way, type Derivation, type Setting } from "./derivation.js";
import { forcingConstraints } from "./forced.js";
import { usesOf, type Use } from "./reasons.js";
import type { Explanation, Reason, Step } from "../results.js";

/** How many atoms outside the ground program are followed up. Arithmetic can make endless chains of them. */
const MOST_ABSENT_ATOMS = 200;

const KINDS = {
  [Way.Unchosen]: "choice",
  [Way.Unsupported]: "unsupported",
  [Way.Unfounded]: "unfounded",
  [Way.Excluded]: "constraint",
  [Way.Assumed]: "assumption",
} as const;

export async function explainAtom(setting: Setting, goal: number): Promise<Explanation> {
  const { derivation, minimal } = await derive(setting, goal);
  const writer = new StepWriter(setting, derivation);
  const steps = writer.from(goal);
  for (const [atom, instances] of await forcingConstraints(setting, [...writer.choices.keys()]))
    writer.choices.get(atom)!.forcedBy = instances.map((instance) => instance.cite());
  return { steps, assumptions: steps.filter(({ kind }) => kind === "assumption").map(({ atom }) => atom), minimal };
}

class StepWriter {
  /** The steps of the kind "choice", by atom. */
  readonly choices = new Map<number, Step>();
  private readonly absences: Absences;
  /** The steps of atoms that no ground rule has in its head, each after those of its causes. */
  private readonly absent = new Map<Value, Step>();
  private readonly begun = new Set<Value>();

  constructor(
    private readonly setting: Setting,
    private readonly derivation: Derivation,
  ) {
    this.absences = new Absences(setting.provenance);
  }

  from(goal: number): Step[] {
    const { provenance } = this.setting;
    const { time } = this.derivation;
    const reached = new Set([goal]);
    const steps: [time: number, step: Step][] = [];
    for (const atom of reached) {
      if (provenance.rulesFor(atom).length === 0) {
        this.addAbsent(provenance.termOf[atom]);
        continue;
      }
      const step = this.stepOf(atom, reached);
      steps.push([time[atom], step]);
      if (step.kind === "choice") this.choices.set(atom, step);
    }
    return [...steps.sort(([a], [b]) => b - a).map(([, step]) => step), ...[...this.absent.values()].reverse()];
  }

  private stepOf(atom: number, reached: Set<number>): Step {
    const { setting, derivation } = this;
    const { provenance } = setting;
    const way: Way = derivation.way[atom];
    const uses = usesOf(setting, derivation, atom);
    const loop = way === Way.Unfounded ? derivation.loops[derivation.via[atom]] : [];
    const unfolded = uses.map((use) => this.unfolded(use, loop));
    const causesOf = new Map<Instance | undefined, Set<number>>();
    for (const { instances, causes } of unfolded) {
      for (const instance of instances) causesOf.set(instance, causesOf.get(instance) ?? new Set());
      // A rule that only defines an aggregate belongs to the source rule that uses it.
      const owner = causesOf.get(instances[0] ?? unfolded.flatMap((each) => each.instances)[0]);
      for (const cause of causes) {
        owner?.add(cause);
        if (owner) reached.add(cause);
      }
    }
    const reasons = [...causesOf].map(([instance, causes]): Reason => ({
      rule: instance!.cite(),
      causes: this.names(causes),
    }));
    const kind =
      provenance.tests.has(atom) && way !== Way.Excluded && way !== Way.Assumed
        ? "theory"
        : unfolded.some(({ assumes }) => assumes)
          ? "assumption"
          : way === Way.Supported
            ? this.supportKind(atom, unfolded[0].rules)
            : KINDS[way];
    const lacking = way === Way.Unsupported ? [atom] : loop.filter((member) => provenance.isNamed(member));
    return {
      atom: provenance.nameOf(atom),
      value: setting.holds(atom),
      kind,
      reasons: [...reasons, ...lacking.flatMap((each) => this.absentReasons(provenance.termOf[each]))],
      ...(kind === "unfounded" && { loop: this.names(lacking) }),
      constraints: kind === "fact" ? [] : this.constraintsOn(atom),
    };
  }

  /** Replaces auxiliary atoms by what they rest on. `rules` has the supports of the true ones among them. */
  private unfolded(
    use: Use,
    loop: readonly number[],
  ): { instances: Instance[]; causes: Set<number>; rules: Use[]; assumes: boolean } {
    const { setting, derivation } = this;
    const { provenance } = setting;
    const [uses, rules, causes, met] = [[use], [use], new Set<number>(), new Set(loop)];
    let assumes = false;
    for (const each of uses) {
      for (const cause of each.causes) {
        if (met.has(cause)) continue;
        met.add(cause);
        if (provenance.isNamed(cause)) causes.add(cause);
        else {
          const way: Way = derivation.way[cause];
          const below = usesOf(setting, derivation, cause);
          assumes ||= way === Way.Assumed;
          if (way === Way.Supported) rules.push(below[0]);
          if (way === Way.Unfounded) uses.push({ rule: -1, causes: derivation.loops[derivation.via[cause]] });
          for (const next of below) uses.push(next);
        }
      }
    }
    return {
      instances: [...new Set(uses.flatMap(({ rule }) => provenance.instanceOf[rule] ?? []))],
      causes,
      rules,
      assumes,
    };
  }

  private supportKind(atom: number, supports: readonly Use[]): Step["kind"] {
    const { provenance } = this.setting;
    const { program } = provenance;
    const isFree = ({ rule, causes }: Use): boolean =>
      program.isChoice(rule) || program.headOf(rule).filter((head) => !causes.includes(head)).length > 1;
    if (supports.some((use) => provenance.instanceOf[use.rule] && isFree(use))) return "choice";
    const instance = provenance.instanceOf[this.derivation.via[atom]];
    return instance?.isFact ? "fact" : "rule";
  }

  /** One instance for each source rule: with the atom's literal true in it, or else the only false one. */
  private constraintsOn(atom: number): Step["constraints"] {
    const { setting } = this;
    const { provenance, uses } = setting;
    const { program } = provenance;
    const found = new Map<unknown, Step["constraints"][0]>();
    const own = setting.holds(atom) ? atom : -atom;
    for (const literal of [-own, own]) {
      for (let i = uses.start[literalKey(literal)]; i < uses.start[literalKey(literal) + 1]; i += 2) {
        const [rule, instance] = [uses.items[i], provenance.instanceOf[uses.items[i]]];
        if (!instance || program.headOf(rule).length > 0 || found.has(instance.statement ?? instance.at)) continue;
        if (literal !== own && program.surplus(rule, (each) => each === literal || setting.holds(each)) < 0) continue;
        const failing = program
          .bodyOf(rule)
          .filter((each) => !setting.holds(each))
          .map(Math.abs);
        found.set(instance.statement ?? instance.at, {
          rule: instance.cite(),
          satisfiedBy: this.names(failing.filter((each) => provenance.isNamed(each))),
        });
      }
    }
    return [...found.values()];
  }

  private addAbsent(term: Value): void {
    if (this.begun.has(term)) return;
    this.begun.add(term);
    const atom = this.setting.provenance.runtime.values.text(term);
    this.absent.set(term, {
      atom,
      value: false,
      kind: "unsupported",
      reasons: this.absentReasons(term),
      constraints: [],
    });
  }

  private absentReasons(term: Value): Reason[] {
    return this.absences.of(term).map(({ rule, obstacle, missing }) => {
      if (missing !== undefined && this.begun.size < MOST_ABSENT_ATOMS) this.addAbsent(missing);
      const cause = missing === undefined ? undefined : this.absent.get(missing);
      return cause ? { rule, causes: [cause.atom] } : { rule, causes: [], obstacle };
    });
  }

  private names(atoms: Iterable<number>): string[] {
    return Array.from(atoms, (atom) => this.setting.provenance.nameOf(atom));
  }
}
