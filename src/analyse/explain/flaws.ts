/** What keeps a set of shown atoms from being an answer set, once the hidden atoms are chosen as well as they can be. */
import type { Control } from "../../base/control.js";
import { Absences } from "../provenance/absence.js";
import type { Instance, Provenance } from "../provenance/provenance.js";
import { GroundProgram, type Literal } from "../../program/ground-program.js";
import { Reduct } from "../../program/reduct.js";
import { DEFAULT_SETTINGS } from "../../solve/settings.js";
import { Run } from "../../solve/solve.js";
import type { Answer } from "../../solve/summary.js";
import { differencesOf, stateEdge, type GroundEdge } from "../../program/differences.js";
import { modelOf, Prover, truthIn, type Truth } from "../prover.js";
import { brokenConstraints } from "./broken-constraints.js";
import type { Claim } from "./claim.js";
import { stateEdgeIf } from "./cycle.js";
import { unfoundedParts } from "./unfounded-parts.js";
import { View } from "../view.js";
import type { Flaw } from "../results.js";

/** Tells `found` even if it is interrupted, if it has anything by then. */
export async function findFlaws(
  provenance: Provenance,
  claim: Claim,
  control: Control,
  found: (flaws: Flaw[]) => void,
): Promise<void> {
  const finder = new FlawFinder(provenance, claim, control);
  let model: Uint8Array | undefined;
  let relaxed: GroundProgram;
  const holds: Truth = (literal) => truthIn(model!)(literal);
  const keep = (answer: Answer): void => {
    model = modelOf(relaxed.atomCount, (atom) => answer.holds(atom));
  };
  let flaws: Flaw[] = [];
  try {
    for (const bendsHidden of [false, true]) {
      if (!model)
        await new Run({ program: (relaxed = finder.relaxed(bendsHidden)) }, DEFAULT_SETTINGS, control).solve(keep);
    }
  } finally {
    if (model) found((flaws = finder.evidentFlaws(holds)));
  }
  if (flaws.length === 0) found(finder.lackOfSupport(await finder.surplusAtoms(holds), holds));
}

class FlawFinder {
  private readonly view: View;
  /** The shown atoms, each with the value that it is given. */
  private readonly fixed = new Map<number, boolean>();
  /** What is given, or not, by other means than an atom of its own. Each literal should hold. */
  private readonly others: [name: string, literal: Literal, isGiven: boolean][] = [];

  /** For each constraint of `&diff` or `#edge`, an atom of the relaxed program that lifts it. */
  private readonly excuses = new Map<GroundEdge, number>();

  constructor(
    private readonly provenance: Provenance,
    private readonly claim: Claim,
    private readonly control: Control,
  ) {
    const view = (this.view = new View(provenance.program, { withoutTheories: true }));
    const given = claim.shownBy(provenance.program);
    for (const name of new Set([...view.shown.keys(), ...given])) {
      const literal = view.literalOf(name);
      const isOwn =
        literal > 0 && literal < view.top && provenance.isNamed(literal) && provenance.nameOf(literal) === name;
      if (isOwn) this.fixed.set(literal, given.has(name));
      else this.others.push([name, given.has(name) ? literal : -literal, given.has(name)]);
    }
  }

  /**
   * A program whose answer sets have the given atoms, at a cost for each rule that they violate and each atom that
   * nothing derives. Rules for hidden atoms hold unless `bendsHidden`, so that a fact is not blamed for a constraint.
   */
  relaxed(bendsHidden: boolean): GroundProgram {
    const { provenance, fixed } = this;
    const { program } = this.view;
    const result = new GroundProgram();
    result.atomCount = program.atomCount;
    const charged = (literal: Literal, priority = 0): Literal => {
      result.objective(priority).literals.push(literal);
      result.objective(priority).weights.push(1);
      return literal;
    };
    const excuse = (priority?: number): number => {
      const atom = charged(result.newAtom(), priority);
      result.addRule(true, [atom], []);
      return atom;
    };
    for (let rule = 0; rule < program.ruleCount; rule++) {
      const head = program.headOf(rule).filter((atom) => fixed.get(atom) !== false);
      const isSoft = provenance.instanceOf[rule] && !program.isChoice(rule) && !head.some((atom) => fixed.has(atom));
      if (isSoft && head.length === 0) result.addWithBodyOf(false, [charged(result.newAtom())], program, rule);
      else if (isSoft && bendsHidden) result.addRule(false, head, [...program.bodyOf(rule), -excuse(1)]);
      else result.addWithBodyOf(program.isChoice(rule), head, program, rule);
    }
    for (const [atom, value] of fixed) {
      if (!value) continue;
      result.addRule(false, [atom], [excuse()]);
      result.addRule(false, [], [-atom]);
    }
    for (const [, literal] of this.others) charged(-literal);
    const graph = differencesOf(provenance.program);
    for (const edge of graph?.edges ?? []) {
      // Any values decide a test one way or the other.
      if (edge.source?.occurrence === "body") stateEdge(result, graph!, edge);
      else stateEdgeIf(result, graph!, edge, -this.excuses.set(edge, excuse()).get(edge)!);
    }
    this.claim.fixValues(provenance.program, result);
    return result;
  }

  evidentFlaws(holds: Truth): Flaw[] {
    const { provenance } = this;
    const { program } = provenance;
    const isViolated = (rule: number): boolean =>
      !program.isChoice(rule) && !program.headOf(rule).some(holds) && program.surplus(rule, holds) >= 0;
    const misshown = this.others
      .filter(([, literal]) => !holds(literal))
      .map(([name, literal, isGiven]): Flaw => {
        const message = !isGiven
          ? `${name} is missing, though #show adds it`
          : literal === -this.view.top
            ? `${name} is never shown, so leave it out`
            : `the condition for showing ${name} does not hold`;
        return { kind: "shown", message, atoms: [name], rules: [] };
      });
    const violated = provenance.instances.flatMap((instance) =>
      instance.rules
        .filter(isViolated)
        .slice(0, 1)
        .map((rule) => this.violation(instance, rule)),
    );
    const excused = new Set([...this.excuses].filter(([, atom]) => holds(atom)).map(([edge]) => edge));
    return [
      ...misshown,
      ...violated,
      ...brokenConstraints(provenance, this.claim, holds, excused),
      ...this.lackOfSupport(new Reduct(program).underived(holds), holds),
    ];
  }

  private violation(instance: Instance, rule: number): Flaw {
    const { provenance } = this;
    const head = provenance.program.headOf(rule);
    const atoms = [...head].filter((atom) => provenance.isNamed(atom)).map((atom) => provenance.nameOf(atom));
    const written = instance.statement?.head;
    const isOrdered = written?.kind === "disjunction" && written.ordered;
    let message = `this rule's body holds, but ${atoms.length === 1 && !isOrdered ? `${atoms[0]} is missing` : "no atom of its head does"}`;
    if (instance.isFact) message = `the fact ${atoms[0]} is missing`;
    else if (head.length === 0)
      message =
        written?.kind === "aggregate" ? "the bounds of this choice are violated" : "this constraint is violated";
    return { kind: "violated", message, atoms, rules: [instance.cite()] };
  }

  /** Names the roots of an unfounded set: atoms that wait for nothing, and loops that wait only for themselves. */
  lackOfSupport(unfounded: readonly number[], holds: Truth): Flaw[] {
    const { provenance } = this;
    const absences = new Absences(provenance);
    return unfoundedParts(provenance, unfounded, holds).flatMap(({ atoms: members, isBottom, isLoop }): Flaw[] => {
      const named = members.filter((atom) => provenance.isNamed(atom));
      if (!isBottom || named.length === 0) return [];
      const atoms = named.map((atom) => provenance.nameOf(atom));
      const all = members.flatMap((atom) => [...provenance.rulesFor(atom)]);
      const relevant = isLoop ? all.filter((rule) => provenance.program.surplus(rule, holds) >= 0) : all;
      const rules = [...new Set(relevant.flatMap((rule) => provenance.instanceOf[rule] ?? []))].map((instance) =>
        instance.cite(),
      );
      if (isLoop) {
        const message =
          atoms.length > 1
            ? `${atoms.join(" ")} form an unfounded loop: nothing outside it supports them`
            : `${atoms[0]} is an unfounded loop: it supports only itself`;
        return [{ kind: "unfounded", message, atoms, rules }];
      }
      rules.push(...absences.of(provenance.termOf[provenance.originalOf(named[0])]).map(({ rule }) => rule));
      const message = `${atoms[0]} is unsupported: ${rules.length > 0 ? "no rule for it applies" : "no rule has it in its head"}`;
      return [{ kind: "unsupported", message, atoms, rules }];
    });
  }

  /** The atoms that a smaller model of the reduct does without. Only disjunction can hide them from `Reduct`. */
  async surplusAtoms(holds: Truth): Promise<number[]> {
    const { program } = this.provenance;
    const atoms = Array.from({ length: program.atomCount }, (_, i) => i + 1).filter(holds);
    const models = new GroundProgram();
    models.atomCount = program.atomCount;
    const top = models.newAtom();
    models.addRule(false, [top], []);
    models.addRule(true, atoms, []);
    models.addRule(false, [], atoms);
    for (let rule = 0; rule < program.ruleCount; rule++) {
      const [head, fires] = [program.headOf(rule).filter(holds), models.newAtom()];
      const body = program.bodyOf(rule).map((literal) => (literal > 0 ? literal : holds(literal) ? top : -top));
      if (program.weightStart(rule) === 0) models.addRule(false, [fires], body);
      else models.addWeightRule(false, [fires], program.bound(rule), body, program.weightsOf(rule));
      if (program.isChoice(rule)) for (const atom of head) models.addRule(false, [], [fires, -atom]);
      else models.addRule(false, [], [fires, ...head.map((atom) => -atom)]);
    }
    const prover = new Prover(models, this.control);
    return (await prover.allows([])) ? atoms.filter((atom) => !prover.holds(atom)) : [];
  }
}
