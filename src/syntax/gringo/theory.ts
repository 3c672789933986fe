import { Fault } from "../limits.js";
import { RELATIONS } from "../parser.js";
import { DIFFERENCE, isOperator, LIST, SET, UNGROUPED } from "../theories.js";
import { mapArguments } from "../traverse.js";
import { PLACEMENTS } from "../tree.js";
import type {
  AtomDefinition,
  Element,
  Literal,
  Operators,
  Sign,
  Term,
  TheoryDefinition,
  TheoryLiteral,
} from "../tree.js";
import type { Operator } from "../values/arithmetic.js";
import { GringoIntegerParser } from "./integer-constraints.js";

/** What `&diff` leaves to its reader, since the operands may be its variables. Grounding does all other arithmetic. */
const LINEAR_OPERATORS = new Map<Operator, string>([
  ["add", "+"],
  ["subtract", "-"],
  ["negate", "-"],
  ["multiply", "*"],
]);

/** `#theory`, and the atoms of theories. */
export abstract class GringoTheoryParser extends GringoIntegerParser {
  protected abstract condition(): Literal[];

  protected theoryLiteral(sign: Sign, inHead: boolean): TheoryLiteral {
    const { at, program } = this;
    this.context.unmistakable = true;
    this.take();
    if (this.lexer.kind !== "name") this.unexpected("the name of a theory atom");
    const isDifference = this.is(DIFFERENCE) && this.lexer.peek() !== "(";
    const literal: TheoryLiteral = { kind: "theory", sign, name: this.functionTerm(), elements: [], at };
    if (isDifference) this.difference(literal);
    else if (this.is("{")) this.withOperators(true, () => this.elementsAndGuard(literal));
    if (this.is(":"))
      throw new Fault("syntax", "a theory atom cannot have a condition", "define an atom by it, and use that", this.at);
    const placement = !inHead ? "body" : this.is(":-") && this.lexer.peek() !== "." ? "head" : "fact";
    if (!isDifference) program.undefinedTheoryAtoms.push({ literal, placement });
    return literal;
  }

  /** Its terms are ordinary ones, which allow all that clingo-dl's do. */
  private difference(literal: TheoryLiteral): void {
    const linear = (term: Term): Term => {
      if (term.kind === "pool") return mapArguments(term, linear);
      if (term.kind !== "operation" || !LINEAR_OPERATORS.has(term.operator)) return term;
      return this.compound(LINEAR_OPERATORS.get(term.operator)!, term.args.map(linear), term.at);
    };
    this.expect("{");
    literal.operand = linear(this.term());
    if (!this.accept("}")) {
      const hint = "write &diff { a - b } <= k, with all conditions in the rule's body";
      throw new Fault("syntax", "&diff takes one term", hint, this.at);
    }
    const operator = RELATIONS.get(this.lexer.token) ?? this.unexpected("a comparison such as '<= 3'");
    this.take();
    literal.guard = { operator, term: linear(this.term()) };
    literal.role = "atom";
  }

  /** In a theory, any run of signs is one operator. */
  private withOperators<T>(inTheory: boolean, read: () => T): T {
    const { lexer } = this;
    const outer = lexer.inTheory;
    lexer.inTheory = inTheory;
    lexer.seek(lexer.previousEnd);
    try {
      return read();
    } finally {
      lexer.inTheory = outer;
      lexer.seek(lexer.previousEnd);
    }
  }

  private elementsAndGuard(literal: TheoryLiteral): void {
    this.take();
    if (!this.is("}")) literal.elements = this.separated(";", () => this.theoryElement());
    this.expect("}", "';' or '}'");
    if (isOperator(this.lexer.token)) literal.guard = { operator: this.take(), term: this.theoryTerm() };
  }

  private theoryElement(): Element {
    const tuple = this.is(":") ? [] : this.separated(",", () => this.theoryTerm());
    return { tuple, condition: this.is(":") ? this.withOperators(false, () => this.condition()) : [] };
  }

  private theoryTerm(): Term {
    const { at, depth } = this;
    const items: Term[] = [];
    this.descend();
    do {
      for (; isOperator(this.lexer.token); this.descend()) {
        const { at } = this;
        items.push(this.compound(this.take(), [], at));
      }
      items.push(this.theoryOperand());
    } while (isOperator(this.lexer.token));
    this.depth = depth;
    return items.length === 1 ? items[0] : this.compound(UNGROUPED, items, at);
  }

  private theoryOperand(): Term {
    const { at } = this;
    if (this.accept("{")) return this.compound(SET, this.theoryTerms("}"), at);
    if (this.accept("[")) return this.compound(LIST, this.theoryTerms("]"), at);
    if (this.accept("(")) return this.theoryTuple(at);
    if (this.is("_")) this.unexpected("a term with named variables");
    if (this.lexer.kind !== "name") return this.simpleOperand() ?? this.unexpected("a term");
    const name = this.take();
    if (!this.accept("(")) return this.compound(name, [], at);
    const args = this.theoryTerms(")");
    // To a theory, `f()` is another term than `f`.
    return this.compound(args.length > 0 ? name : `${name}()`, args, at);
  }

  private theoryTuple(at: number): Term {
    if (this.accept(")")) return this.compound("", [], at);
    const first = this.theoryTerm();
    if (this.accept(")")) return first;
    this.expect(",", "',' or ')'");
    return this.compound("", [first, ...this.theoryTerms(")")], at);
  }

  private theoryTerms(close: string): Term[] {
    const terms = this.is(close) ? [] : this.separated(",", () => this.theoryTerm());
    this.expect(close, `',' or '${close}'`);
    return terms;
  }

  private compound(name: string, args: Term[], at: number): Term {
    return { kind: "function", functor: this.values.functor(name), args, at };
  }

  /** What it says of `&diff` has no effect, since that is built in. */
  protected theoryDefinition(at: number): void {
    const theory: TheoryDefinition = { terms: new Map(), atoms: new Map() };
    const name = this.word();
    this.expect("{");
    while (!this.accept("}")) {
      const { at } = this;
      if (this.accept("&")) {
        const signature = `${this.word()}/${(this.expect("/"), this.count())}`;
        this.define(theory.atoms, signature, this.atomDefinition(), `the atom &${signature}`, at);
      } else if (!this.is(";")) {
        const kind = this.word();
        this.define(theory.terms, kind, this.operatorDefinitions(), `the kind of terms ${kind}`, at);
      }
      if (!this.is("}")) this.expect(";", "';' or '}'");
    }
    this.endStatement();
    const { theories } = this.program;
    if (!theory.atoms.has(`${DIFFERENCE}/0`) || !theories.has(name))
      this.define(theories, name, theory, `the theory ${name}`, at);
  }

  private define<T>(known: Map<string, T>, key: string, definition: T, what: string, at: number): void {
    if (!known.has(key)) known.set(key, definition);
    else this.context.reporter.error("invalid-theory", at, `${what} is defined twice`, "remove one definition");
  }

  private operatorDefinitions(): Operators {
    const operators: Operators = new Map();
    this.expect("{");
    while (!this.accept("}")) {
      const { at } = this;
      const name = this.operator();
      this.expect(":", "':', after a space");
      const priority = this.count();
      this.expect(",");
      const form = this.oneOf(["unary", "binary"]);
      const groupsLeft = form === "binary" && (this.expect(","), this.oneOf(["left", "right"]) === "left");
      const key = `${form === "unary" ? 1 : 2}${name}`;
      this.define(operators, key, { priority, groupsLeft }, `the ${form} operator ${name}`, at);
      if (!this.is("}")) this.expect(";", "';' or '}'");
    }
    return operators;
  }

  private atomDefinition(): AtomDefinition {
    this.expect(":");
    const terms = this.word();
    this.expect(",");
    let guard: AtomDefinition["guard"];
    if (this.accept("{")) {
      const operators = this.is("}") ? [] : this.separated(",", () => this.operator());
      this.expect("}", "',' or '}'");
      this.expect(",");
      guard = { operators, terms: this.word() };
      this.expect(",");
    }
    return { terms, guard, placement: this.oneOf(PLACEMENTS) };
  }

  private operator(): string {
    return this.withOperators(true, () =>
      isOperator(this.lexer.token) ? this.take() : this.unexpected("an operator"),
    );
  }

  private word(): string {
    return this.lexer.kind === "name" ? this.take() : this.unexpected("a name that begins with a lower-case letter");
  }

  private oneOf<Word extends string>(words: readonly Word[]): Word {
    return words.find((word) => this.accept(word)) ?? this.unexpected(`one of ${words.join(", ")}`);
  }

  private count(): number {
    return this.lexer.kind === "number" ? Number(this.take()) : this.unexpected("a number");
  }
}
