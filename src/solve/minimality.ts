import { holds, type Assignment, type Backend } from "../backends/backend.js";
import { isDisjunction } from "../program/shift.js";
import { translated, type Translation } from "../translate/completion.js";
import { FALSE, TRUE } from "../translate/theory.js";

/** The components in which some disjunction is left. */
export function headCycles({ rules, component }: Translation): Set<number> {
  const components = new Set<number>();
  for (let rule = 0; rule < rules.ruleCount; rule++) {
    if (isDisjunction(rules, rule)) components.add(component[rules.headOf(rule)[0]]);
  }
  return components;
}

/**
 * Seeks an unfounded set within the components that have head cycles (Koch, Leone and Pfeifer 2003). One theory serves
 * all candidates, which enter as assumptions, so that the tester keeps what it learns (Gebser, Kaufmann and Schaub 2013).
 */
export class MinimalityTest {
  /** The tester's copy of each variable of the candidate that it needs. */
  private readonly copies = new Map<number, number>();
  /** For each atom, a literal for "in the unfounded set", and one for "true and not in it". */
  private readonly dropped = new Map<number, number>();
  private readonly kept = new Map<number, number>();

  constructor(
    private readonly translation: Translation,
    components: Set<number>,
    readonly tester: Backend,
  ) {
    const { rules, component, literalOf, bodyLiteralOf } = translation;
    const { theory } = tester;
    for (let atom = 1; atom < component.length; atom++) {
      if (!components.has(component[atom])) continue;
      const [isTrue, kept, dropped] = [this.copyOf(literalOf[atom]), theory.newVariable(), theory.newVariable()];
      theory.clause([-kept, isTrue]);
      theory.and(dropped, [isTrue, -kept]);
      this.kept.set(atom, kept);
      this.dropped.set(atom, dropped);
    }
    theory.clause([...this.dropped.values()]);
    for (let rule = 0; rule < rules.ruleCount; rule++) {
      if (components.has(component[rules.headOf(rule)[0]]) && bodyLiteralOf[rule] !== FALSE) this.addRule(rule);
    }
    tester.keep?.([...this.copies.values()]);
  }

  /** At most one set for each component; none if the candidate is minimal. */
  async unfoundedSets(candidate: Assignment): Promise<number[][]> {
    const assumptions: number[] = [];
    for (const [variable, copy] of this.copies) assumptions.push(candidate[variable] === 1 ? copy : -copy);
    if ((await this.tester.solve(assumptions)) === "unsatisfiable") return [];
    const model = this.tester.model();
    const sets = new Map<number, number[]>();
    for (const [atom, dropped] of this.dropped) {
      if (!holds(model, dropped)) continue;
      const own = this.translation.component[atom];
      if (sets.has(own)) sets.get(own)!.push(atom);
      else sets.set(own, [atom]);
    }
    return [...sets.values()];
  }

  private copyOf(literal: number): number {
    const variable = Math.abs(literal);
    if (variable === TRUE) return literal;
    if (!this.copies.has(variable)) this.copies.set(variable, this.tester.theory.newVariable());
    return Math.sign(literal) * this.copies.get(variable)!;
  }

  /** What is kept must be a model of the rule's reduct. */
  private addRule(rule: number): void {
    const { rules } = this.translation;
    const { theory } = this.tester;
    const head = [...rules.headOf(rule)];
    const failure = this.bodyFails(rule, this.translation.component[head[0]]);
    if (rules.isChoice(rule)) for (const atom of head) theory.clause([...failure, -this.dropped.get(atom)!]);
    else theory.clause([...failure, ...head.map((atom) => this.kept.get(atom)!)]);
  }

  /** Literals of which one holds just when the body fails without the dropped atoms. */
  private bodyFails(rule: number, own: number): number[] {
    const { rules, component, literalOf, bodyLiteralOf } = this.translation;
    const body = [...rules.bodyOf(rule)];
    const isInner = (literal: number): boolean => literal > 0 && component[literal] === own;
    if (body.every(isInner) && rules.weightStart(rule) === 0) return body.map((atom) => -this.kept.get(atom)!);
    if (!body.some(isInner) || rules.weightStart(rule) === 0) {
      return [-this.copyOf(bodyLiteralOf[rule]), ...body.filter(isInner).map((atom) => -this.kept.get(atom)!)];
    }
    const literals = body.map((each) =>
      isInner(each) ? this.kept.get(each)! : this.copyOf(translated(literalOf, each)),
    );
    const reached = this.tester.theory.newVariable();
    this.tester.theory.sum(reached, literals, rules.weightsOf(rule), rules.bound(rule));
    return [-reached];
  }
}
