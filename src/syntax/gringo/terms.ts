import { nearest } from "../../base/spelling.js";
import type { Operator } from "../values/arithmetic.js";
import { callTerm } from "../calls.js";
import { Fault } from "../limits.js";
import { Parser } from "../parser.js";
import { alternativesOf } from "../traverse.js";
import { valueTerm, type Term } from "../tree.js";
import { INFIMUM, SUPREMUM, TUPLE } from "../values/values.js";

const BINARY = new Map<string, [precedence: number, operator: Operator | "interval"]>([
  ["..", [1, "interval"]],
  ["^", [2, "xor"]],
  ["?", [3, "or"]],
  ["&", [4, "and"]],
  ["+", [5, "add"]],
  ["-", [5, "subtract"]],
  ["*", [6, "multiply"]],
  ["/", [6, "divide"]],
  ["\\", [6, "remainder"]],
  ["**", [7, "power"]],
]);
const UNARY_PRECEDENCE = 8;

const EXTREMES = new Map([
  ["#inf", INFIMUM],
  ["#infimum", INFIMUM],
  ["#sup", SUPREMUM],
  ["#supremum", SUPREMUM],
]);

const DIRECTIVES = `#const #show #defined #external #project #heuristic #minimize #maximize #program #include
  #count #sum #sum+ #min #max #true #false #catom`.split(/\s+/);

const LPARSE_DIRECTIVES = new Map([
  ["#hide", "'#show.' hides all, and '#show p/1.' all but p/1"],
  ["#domain", "add the domain atom to each rule"],
  ["#compute", "write a constraint for each literal, as in ':- not a.'"],
]);

function pool(alternatives: Term[], at: number): Term {
  return alternatives.length === 1 ? alternatives[0] : { kind: "pool", args: alternatives, at };
}

/** The terms of gringo's language. */
export abstract class GringoTermParser extends Parser {
  protected startsTerm(): boolean {
    const { kind, token } = this.lexer;
    if (kind === "symbol") return "(-~|@".includes(token);
    return kind === "directive" ? EXTREMES.has(token) : kind !== "end" && token !== "not";
  }

  protected term(minPrecedence = 1): Term {
    const { depth } = this;
    this.descend();
    let left = this.operand();
    for (let binary; (binary = BINARY.get(this.lexer.token)) && binary[0] >= minPrecedence; this.descend()) {
      if (this.endsQuery()) break;
      const [precedence, operator] = binary;
      const { at } = this;
      this.take();
      const args = [left, this.term(operator === "power" ? precedence : precedence + 1)];
      left = operator === "interval" ? { kind: "interval", args, at } : this.operation(operator, at, ...args);
    }
    this.depth = depth;
    return left;
  }

  /** Elsewhere a question mark is an operator. */
  protected endsQuery(): boolean {
    return this.is("?") && this.lexer.peek() === "";
  }

  protected terms(): Term[] {
    return this.separated(",", () => this.term());
  }

  /** Reads a term as an atom. `at` is where it began. */
  protected asAtom(term: Term, at: number, negated = 0): Term {
    if (term.kind === "function" && term.functor !== TUPLE) return { ...term, functor: term.functor ^ negated, at };
    if (term.kind === "pool") return { ...term, args: term.args.map((arg) => this.asAtom(arg, at, negated)) };
    if (term.kind === "operation" && term.operator === "negate") return this.asAtom(term.args[0], at, negated ^ 1);
    if (this.lexer.kind === "invalid") throw this.lexer.fault();
    const hint = "an atom begins with a lower-case letter, as in p(X); a comparison has an operator, as in X < 3";
    throw new Fault("syntax", "this term is neither an atom nor a comparison", hint, at);
  }

  /** Undefined unless the next token is a term by itself, and no name. */
  protected simpleOperand(): Term | undefined {
    const { at } = this;
    const { kind, token } = this.lexer;
    if (kind === "number") return this.number();
    if (kind === "variable") return { kind: "variable", name: this.take(), at };
    if (kind === "string") return valueTerm(this.values.constant(this.values.functor(this.take())));
    return EXTREMES.has(token) ? valueTerm(EXTREMES.get(this.take())!) : undefined;
  }

  private operand(): Term {
    const { at } = this;
    const { kind, token } = this.lexer;
    if (kind === "name" && token !== "not") return this.deepGroundTerm() ?? this.functionTerm();
    const simple = this.simpleOperand();
    if (simple) return simple;
    if (this.accept("-")) return this.operation("negate", at, this.term(UNARY_PRECEDENCE));
    if (this.accept("~")) return this.operation("complement", at, this.term(UNARY_PRECEDENCE));
    if (token === "(") return this.deepGroundTerm() ?? (this.take(), this.closed(")", at, () => this.tuple(at)));
    if (this.accept("|")) return this.closed("|", at, () => this.operation("absolute", at, this.term()));
    if (token === "@") return this.call();
    if (token === "&")
      throw new Fault("syntax", "a theory atom cannot stand here", "it stands alone in a head, or in a body", at);
    if (kind === "directive" && !DIRECTIVES.includes(token)) {
      const near = nearest(token, DIRECTIVES);
      const hint = near ? `did you mean ${near}?` : `it has ${DIRECTIVES.join(" ")}`;
      throw new Fault("syntax", `gringo's language has no ${token}`, LPARSE_DIRECTIVES.get(token) ?? hint, at);
    }
    return this.unexpected("a term or an atom");
  }

  protected functionTerm(): Term {
    const { at } = this;
    const functor = this.values.functor(this.take());
    if (!this.accept("(")) return { kind: "function", functor, args: [], at };
    return this.closed(")", at, () => {
      return { kind: "function", functor, args: this.is(")") || this.is(";") ? [] : this.terms(), at };
    });
  }

  private call(): Term {
    const { at } = this;
    this.take();
    if (this.lexer.kind !== "name") this.unexpected("the name of a function");
    this.context.unmistakable = true;
    const name = this.lexer.token;
    const calls = alternativesOf(this.functionTerm()).map(({ args }) => callTerm(this.program, name, args, at));
    return pool(calls, at);
  }

  /** Alternatives separated by ";", up to a closing bracket. */
  private closed(bracket: string, at: number, alternative: () => Term): Term {
    const alternatives = this.separated(";", alternative);
    this.expect(bracket, bracket === ")" ? "',' or ')'" : undefined);
    return pool(alternatives, at);
  }

  private tuple(at: number): Term {
    const args: Term[] = [];
    let comma = this.accept(",");
    while (!this.is(")") && !this.is(";")) {
      args.push(this.term());
      if (!this.accept(",")) break;
      comma = true;
    }
    return args.length === 1 && !comma ? args[0] : { kind: "function", functor: TUPLE, args, at };
  }
}
