import type { Relation } from "../values/arithmetic.js";
import { Fault } from "../limits.js";
import { RELATIONS } from "../parser.js";
import { integerTerm, type AtomLiteral, type BodyPart, type Head, type Rule, type Sign, type Term } from "../tree.js";
import { TUPLE } from "../values/values.js";
import { GringoLinearParser } from "./linear.js";

/** In a body, `&diff { a - b } <= k` is the atom `#diff(R, a, b, k)`, where R is the relation's index. */
const DIFFERENCE = "#diff";
export const DIFFERENCE_RELATIONS: readonly Relation[] = ["=", "!=", "<", "<=", ">", ">="];
/** A variable's name ends before a plus or a minus. */
const ABOVE_SUMS = 6;
const FORM = "write &diff { a - b } <= k, with all arithmetic in k and all conditions in the rule's body";

/** clingo-dl's `&diff`, and `#edge`. */
export abstract class GringoDifferenceParser extends GringoLinearParser {
  private hasTests = false;

  protected differenceHead(): Head {
    return { kind: "directive", name: "difference", terms: this.difference() };
  }

  protected differenceAtom(sign: Sign): AtomLiteral {
    const { at } = this;
    const args = this.difference();
    if (this.is(":"))
      throw new Fault("syntax", "&diff cannot have a condition", "define an atom by it, and use that", this.at);
    this.hasTests = true;
    return { kind: "atom", sign, atom: { kind: "function", functor: this.values.functor(DIFFERENCE), args, at } };
  }

  /** For each `&diff` in the body, a statement that defines its atoms where the rest of the body may hold. */
  protected differenceTests(body: BodyPart[], at: number): Rule[] {
    if (!this.hasTests) return [];
    const functor = this.values.functor(DIFFERENCE);
    const isTest = (part: BodyPart): part is AtomLiteral =>
      part.kind === "atom" && part.atom.kind === "function" && part.atom.functor === functor;
    const rest = body.filter((part) => !isTest(part));
    return body
      .filter(isTest)
      .map(({ atom }) => ({ head: { kind: "directive", name: "tested", atom, terms: [] }, body: rest, at }));
  }

  /** Reads the `(U,V; ...)` of `#edge`. */
  protected edgeHeads(): Head[] {
    const { at } = this;
    const term = this.term();
    return (term.kind === "pool" ? term.args : [term]).map((pair) => {
      if (pair.kind === "function" && pair.functor === TUPLE && pair.args.length === 2)
        return { kind: "directive", name: "edge", terms: pair.args };
      throw new Fault("syntax", "an edge is a pair of terms", "write #edge (U,V) : body.", at);
    });
  }

  /** Passes over a definition that has `&diff`, whose meaning is built in. */
  protected theoryDefinition(at: number): void {
    const { lexer } = this;
    const name = lexer.token;
    let definesDifference = false;
    for (; lexer.kind !== "end" && !(this.is("}") && lexer.peek() === "."); lexer.seek(lexer.end)) {
      definesDifference ||= this.is("&") && lexer.peek() === "diff";
    }
    this.expect("}");
    if (!definesDifference) this.unsupported(`the theory ${name} is`, "the only theory atom is &diff", at);
    this.endStatement();
  }

  private difference(): Term[] {
    const { at } = this;
    this.program.unmistakable = true;
    this.expect("&");
    if (!this.is("diff")) this.unsupported(`the theory atom &${this.lexer.token} is`, "the only one is &diff", at);
    this.take();
    this.expect("{");
    const left = this.is("-") ? integerTerm(0) : this.term(ABOVE_SUMS);
    const right = this.accept("-") ? this.term(ABOVE_SUMS) : integerTerm(0);
    if (!this.accept("}"))
      throw new Fault("syntax", "&diff takes one variable, or the difference of two", FORM, this.at);
    const relation = RELATIONS.get(this.lexer.token) ?? this.unexpected("a comparison such as '<= 3'");
    this.take();
    const bound = this.term();
    this.noteOperations(bound);
    return [integerTerm(DIFFERENCE_RELATIONS.indexOf(relation)), left, right, bound];
  }

  private noteOperations(term: Term): void {
    if (term.kind === "operation") this.program.boundsAt.add(term.at);
    if ("args" in term) for (const arg of term.args) this.noteOperations(arg);
  }
}
