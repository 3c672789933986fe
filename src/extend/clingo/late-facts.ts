import type { Grounder } from "../../ground/grounder.js";
import type { Literal } from "../../program/ground-program.js";

/**
 * The atoms that are facts although the grounder has given them rules. It keeps `not b` in a rule while `b` may yet
 * be derived, and learns only at the end of the step that it was not.
 */
export class LateFacts {
  private readonly facts = new Set<number>();
  private rulesRead = 0;

  constructor(private readonly grounder: Grounder) {}

  has(atom: number): boolean {
    const { program, isWhole } = this.grounder;
    // Rules come in the order of derivation, so one pass follows a chain.
    for (; isWhole && this.rulesRead < program.ruleCount; this.rulesRead++) {
      const rule = this.rulesRead;
      if (program.isChoice(rule) || program.surplus(rule, this.isTrue) < 0) continue;
      const head = program.headOf(rule);
      if (head.length === 1) this.facts.add(head[0]);
    }
    return this.facts.has(atom);
  }

  private readonly isTrue = (literal: Literal): boolean => {
    const { program, runtime } = this.grounder;
    if (literal > 0) return this.facts.has(literal);
    return runtime.domain.retired.has(-literal) && !program.hasRule(-literal);
  };
}
