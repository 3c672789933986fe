import { IntList } from "../base/lists.js";
import { GroundProgram, type Literal } from "../program/ground-program.js";
import { TRUE } from "./theory.js";

/**
 * The rules of one step as a program of their own (Oikarinen and Janhunen 2006), so that translating them costs
 * nothing for what came before. Its atoms are the step's new ones, the external atoms that it defines, and an input
 * for each variable of the theory that it reads.
 */
export class Module {
  readonly program = new GroundProgram();
  /** For each of its atoms, the literal that it has in the theory already, or 0. */
  readonly given = new IntList();
  /** Its literal for each earlier atom that it mentions. */
  readonly earlier = new Map<number, Literal>();
  private readonly inputs = new Map<number, number>();

  /** `literalOf` covers the earlier atoms. Pre: of those, only the `defined` are in the heads of the rules. */
  constructor(
    whole: GroundProgram,
    firstRule: number,
    private readonly literalOf: Int32Array,
    defined: Iterable<number>,
  ) {
    const { program, given } = this;
    program.atomCount = whole.atomCount + 1 - literalOf.length;
    while (given.length <= program.atomCount) given.push(0);
    for (const atom of defined) this.earlier.set(atom, this.newAtom(literalOf[atom]));
    program.appendRules(whole, firstRule, (atom) => this.local(atom));
  }

  local(atom: number): Literal {
    const { literalOf, earlier } = this;
    if (atom >= literalOf.length) return atom + 1 - literalOf.length;
    let literal = earlier.get(atom);
    if (literal === undefined) earlier.set(atom, (literal = this.input(literalOf[atom])));
    return literal;
  }

  /** An input lies on no loop, so `not` may stand for its negation. */
  private input(literal: number): Literal {
    const variable = Math.abs(literal);
    let atom = this.inputs.get(variable);
    if (atom === undefined) {
      this.inputs.set(variable, (atom = this.newAtom(variable)));
      this.program.externals.set(atom, variable === TRUE ? "true" : "free");
    }
    return literal < 0 ? -atom : atom;
  }

  private newAtom(literal: number): number {
    this.given.push(literal);
    return this.program.newAtom();
  }
}
