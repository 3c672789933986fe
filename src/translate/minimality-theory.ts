import { isDisjunction } from "../program/shift.js";
import { translated, type Translation } from "./completion.js";
import { FALSE, total, TRUE, type Theory } from "./theory.js";

/** The components in which some disjunction is left. */
export function headCycles({ rules, component }: Translation): Set<number> {
  const components = new Set<number>();
  for (let rule = 0; rule < rules.ruleCount; rule++) {
    if (isDisjunction(rules, rule)) components.add(component[rules.headOf(rule)[0]]);
  }
  return components;
}

/**
 * Has a model when a candidate's reduct has a smaller model within the components with head cycles (Koch, Leone and
 * Pfeifer 2003). The candidate enters as assumptions, so that one tester serves all and keeps what it learns (Gebser,
 * Kaufmann and Schaub 2013). Pre: the candidate has passed the test that reads disjunctions as choices.
 */
export class MinimalityTheory {
  /**
   * For literals of the candidate, a variable to assume if the literal holds. The variables occur only negatively, so
   * assuming more of them asks for an unfounded set that depends on less of the candidate.
   */
  readonly copies = new Map<number, number>();
  /** For each atom, a variable for being in the smaller model. The true atoms that are not form an unfounded set. */
  readonly kept = new Map<number, number>();
  private readonly disjuncts = new Set<number>();

  constructor(
    private readonly translation: Translation,
    components: Set<number>,
    readonly theory: Theory,
  ) {
    const { rules, component, literalOf, bodyLiteralOf } = translation;
    for (let atom = 1; atom < component.length; atom++) {
      if (components.has(component[atom])) this.kept.set(atom, theory.newVariable());
    }
    const [literals, start] = rules.arrays();
    for (let rule = 0; rule < rules.ruleCount; rule++) {
      if (this.kept.has(literals[start[rule]]) && bodyLiteralOf[rule] !== FALSE) this.addRule(rule);
    }
    // An unfounded set without any of these would have failed the earlier test.
    const someDropped = [...this.disjuncts].map((atom) => {
      const [isFalse, kept] = [this.copyOf(-literalOf[atom]), this.kept.get(atom)!];
      if (isFalse === FALSE) return -kept;
      const dropped = theory.newVariable();
      theory.clause([-kept, -isFalse]);
      theory.clause([-dropped, -isFalse]);
      theory.clause([-dropped, -kept]);
      return dropped;
    });
    theory.clause(someDropped);
  }

  private copyOf(literal: number): number {
    if (Math.abs(literal) === TRUE) return literal;
    if (!this.copies.has(literal)) this.copies.set(literal, this.theory.newVariable());
    return this.copies.get(literal)!;
  }

  private addRule(rule: number): void {
    const { rules, literalOf } = this.translation;
    const head = [...rules.headOf(rule)];
    const failure = this.bodyFails(rule, this.translation.component[head[0]]);
    if (isDisjunction(rules, rule)) for (const atom of head) this.disjuncts.add(atom);
    if (!rules.isChoice(rule)) return this.theory.clause([...failure, ...head.map((atom) => this.kept.get(atom)!)]);
    for (const atom of head) this.theory.clause([...failure, -this.copyOf(literalOf[atom]), this.kept.get(atom)!]);
  }

  /** Literals of which one can hold just when the body fails in the smaller model. */
  private bodyFails(rule: number, own: number): number[] {
    const { rules, component, literalOf } = this.translation;
    const failing = Array.from(rules.bodyOf(rule), (literal) =>
      literal > 0 && component[literal] === own
        ? -this.kept.get(literal)!
        : -this.copyOf(translated(literalOf, literal)),
    );
    if (rules.weightStart(rule) === 0) return failing;
    const weights = rules.weightsOf(rule);
    const fallsShort = this.theory.newVariable();
    this.theory.sumIf(fallsShort, failing, weights, total(weights) - rules.bound(rule) + 1);
    return [fallsShort];
  }
}
