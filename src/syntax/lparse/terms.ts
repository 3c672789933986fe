import { advice, either, option } from "../../base/advice.js";
import { isOrder, type Operator, type Relation } from "../values/arithmetic.js";
import { callTerm } from "../calls.js";
import { Fault } from "../limits.js";
import type { LparseState } from "./context.js";
import { Parser, RELATIONS } from "../parser.js";
import type { Source } from "../source.js";
import { contains, mapArguments, variablesIn } from "../traverse.js";
import { valueTerm, type Aggregate, type Compound, type Term } from "../tree.js";

const COMPARISON_PRECEDENCE = 2;
const UNARY_PRECEDENCE = 5;
const BINARY = new Map<string, [precedence: number, operator: Operator]>([
  ["&", [1, "and"]],
  ["|", [1, "or"]],
  ["^", [1, "xor"]],
  ["+", [3, "add"]],
  ["-", [3, "subtract"]],
  ["*", [4, "multiply"]],
  ["/", [4, "divide"]],
  ["mod", [4, "modulo"]],
  ["**", [6, "power"]],
]);

const FUNCTIONS = new Map<string, Operator>([
  ["plus", "add"],
  ["minus", "subtract"],
  ["times", "multiply"],
  ["div", "divide"],
  ["exp", "power"],
  ["abs", "absolute"],
  ["and", "and"],
  ["or", "or"],
  ["xor", "xor"],
]);
const TESTS = new Map<string, Relation>([
  ["eq", "="],
  ["assign", "="],
  ["neq", "!="],
  ["lt", "<"],
  ["le", "<="],
  ["gt", ">"],
  ["ge", ">="],
]);

export const BUILT_INS = [...FUNCTIONS.keys(), ...TESTS.keys(), "norm"];
export const KEYWORDS = ["const", "hide", "show", "weight", "compute", "minimize", "maximize", "external", "function"];

/**
 * The terms of lparse's language. `expression` reads them as written; `resolve` then replaces constants and
 * built-in functions, once it is known that the text is a term and not an atom.
 */
export abstract class LparseTermParser extends Parser {
  /** For each `norm` in the current statement, the aggregate that counts it. */
  protected norms: Aggregate[] = [];
  private lastBracketed: Term | undefined;

  constructor(
    protected readonly state: LparseState,
    source: Source,
  ) {
    super(state.context, source, state.special);
  }

  /** lparse's keywords ignore case. */
  protected acceptKeyword(keyword: string): boolean {
    if (this.lexer.token.toLowerCase() !== keyword) return false;
    this.take();
    return true;
  }

  protected startsExpression(): boolean {
    const { kind, token } = this.lexer;
    return kind === "symbol" ? "(-~|".includes(token) : kind !== "end" && kind !== "directive";
  }

  protected isBuiltIn(term: Term): boolean {
    return term.kind === "function" && term.args.length > 0 && this.namesBuiltIn(this.values.nameOf(term.functor));
  }

  private namesBuiltIn(name: string): boolean {
    const { functions } = this.state;
    if (functions.size > 0 && functions.has(this.values.functor(name))) return true;
    return BUILT_INS.includes(name) && !this.program.flags.plainBuiltins && !this.state.predicates.has(name);
  }

  /** Notes that the term stands in a head. A built-in's name is a predicate's then, though lparse itself would stop. */
  protected define(term: Term): void {
    const { state } = this;
    if (term.kind === "pool" || (term.kind === "operation" && term.operator === "negate")) this.define(term.args[0]);
    if (term.kind !== "function" || !this.isBuiltIn(term)) return;
    const name = this.values.nameOf(term.functor);
    if (state.functions.has(term.functor))
      throw new Fault(
        "invalid-statement",
        `${name} is declared as a function, so no rule can define it`,
        "rename one of them",
        term.at,
      );
    state.predicates.add(name);
    state.special.delete(term.functor);
  }

  /** In gringo's language a comparison is no number, and binds less tightly than any operator. */
  protected divergeIfCompared(at: number, ...operands: Term[]): void {
    if (!operands.some((operand) => contains(operand, ({ kind }) => kind === "test"))) return;
    this.state.diverge(at, "takes a comparison for a number", "applies it last");
  }

  /** `bars` tells whether "|" is an operator here. */
  protected expression(bars = true, minPrecedence = 1): Term {
    const { depth } = this;
    this.descend();
    let left = this.operand(bars);
    for (let previous: Operator | undefined; ; this.descend()) {
      const { at } = this;
      const token = this.lexer.token.toLowerCase();
      if (token !== "=" && RELATIONS.has(token) && minPrecedence <= COMPARISON_PRECEDENCE) {
        const operands = [left];
        while (this.accept(token)) operands.push(this.expression(bars, COMPARISON_PRECEDENCE + 1));
        if (!this.is("=") && RELATIONS.has(this.lexer.token)) this.unexpected(`'${token}': a chain has one operator`);
        left = this.chain(RELATIONS.get(token)!, operands, at);
        continue;
      }
      const [precedence, operator] = BINARY.get(token) ?? [0];
      if (!operator || precedence < minPrecedence || (token === "|" && !bars)) break;
      if (previous === "xor" && operator === "and") this.state.diverge(at, "applies ^ first", "applies & first");
      this.take();
      const right = this.expression(bars, precedence + (operator === "power" ? 0 : 1));
      if (precedence < COMPARISON_PRECEDENCE) this.divergeIfCompared(at, left, right);
      left = this.operation(operator, at, left, right);
      previous = operator;
    }
    this.depth = depth;
    return left;
  }

  /** An expression or an interval. */
  protected term(bars = true): Term {
    const from = this.expression(bars);
    const { at } = this;
    return this.accept("..") ? { kind: "interval", args: [from, this.expression(bars)], at } : from;
  }

  /** A name with its arguments; a pool if it has several lists of them. */
  protected functionTerm(at = this.at, negated = 0): Term {
    const { kind } = this.lexer;
    if (kind !== "name" && kind !== "string") this.unexpected("an atom");
    const name = this.take();
    if (/^_+[A-Z]/.test(name)) this.state.extended = true;
    if (name === "_") this.state.anonymous = true;
    if (/^_+($|[A-Z])/.test(name)) this.state.diverge(at, `takes ${name} for a constant`, "for a variable");
    const unquoted = kind === "string" && this.program.flags.dropQuotes && name.length > 2;
    const functor = this.values.functor(unquoted ? name.slice(1, -1) : name) | negated;
    if (!this.accept("(")) return { kind: "function", functor, args: [], at };
    const lists = this.separated(";", () => this.separated(",", () => this.term()));
    this.expect(")", "',' or ')'");
    const alternatives = lists.map((args): Term => ({ kind: "function", functor, args, at }));
    return lists.length === 1 ? alternatives[0] : { kind: "pool", args: alternatives, at };
  }

  protected resolve(term: Term): Term {
    const { state, values } = this;
    if (term.kind === "value" || term.kind === "variable" || term.kind === "call") return term;
    if (term.kind === "function" && term.args.length === 0) return this.resolveSymbol(term);
    if (term.kind === "function" && this.isBuiltIn(term)) return this.resolveBuiltIn(term);
    if (term.kind === "function" && term.args.length === 1 && values.nameOf(term.functor) === "weight") {
      const [atom] = term.args;
      if (atom.kind === "function") return this.weightOf(atom, term.at);
    }
    const resolved = mapArguments(term as Term & { args: Term[] }, (arg) => this.resolve(arg));
    const compares = resolved.kind === "test";
    if (resolved.kind === "function") {
      if (resolved.args.some((arg) => arg.kind === "interval")) state.extended = true;
    } else if (resolved.kind === "pool" || resolved.args.some((arg) => this.isSymbolic(arg, compares))) {
      state.extended = true;
    }
    if (compares && isOrder(resolved.relation) && resolved.args.every(({ kind }) => kind === "value")) {
      if (this.isSymbolic(resolved.args[0]) !== this.isSymbolic(resolved.args[1])) state.extended = true;
    }
    if (resolved.kind === "interval" && variablesIn(resolved.args).some(({ name }) => name[0] !== "#")) {
      state.extended = true;
    }
    return resolved;
  }

  /** Whether lparse would refuse the term as an operand. It does compare constants. */
  protected isSymbolic(term: Term, constantsAllowed = false): boolean {
    if (term.kind === "value") return !constantsAllowed && Number.isNaN(this.values.numberOf(term.value));
    return term.kind === "function" || term.kind === "interval";
  }

  protected resolveAtom(atom: Compound): Compound {
    return mapArguments(atom, (arg) => this.resolve(arg));
  }

  protected weightOf(atom: Compound, at: number): Term {
    this.state.diverge(at, "takes a declared weight", "builds a term");
    return this.state.weights.of(0, this.resolveAtom(atom), at);
  }

  private resolveSymbol({ functor, at }: Compound): Term {
    const { constants } = this.state;
    if (functor & 1 && constants.has(functor ^ 1)) {
      const name = this.values.nameOf(functor ^ 1);
      this.state.diverge(at, `takes -${name} for a symbol`, `for the negative of the constant ${name}`, [
        `in lparse's language -${name} is a symbol, not the negative of the constant ${name}`,
        either(`write '- ${name}'`, advice`choose ${option("dialect", "gringo")}`),
      ]);
    }
    return valueTerm(constants.get(functor) ?? this.values.constant(functor));
  }

  private resolveBuiltIn({ functor, args, at }: Compound): Term {
    const name = this.values.nameOf(functor);
    if (this.state.functions.has(functor)) return this.resolve(callTerm(this.program, name, args, at));
    this.state.builtInsUsed.add(name);
    this.state.diverge(at, `evaluates ${name}(...)`, "has no such built-in");
    if (name === "norm" && args.length === 1) return this.norm(args[0], at);
    const operator = FUNCTIONS.get(name);
    const [fewest, most] = name === "abs" || name === "norm" ? [1, 1] : [operator ? 1 : 2, 100];
    if (args.length < fewest || args.length > most) {
      throw new Fault(
        "invalid-statement",
        `the built-in ${name} cannot take ${args.length} arguments`,
        either("rename it", advice`make it an ordinary name with ${option("i")}`),
        at,
      );
    }
    if (!operator) return this.resolve(this.chain(TESTS.get(name)!, args, at));
    if (name === "abs") return this.resolve(this.operation(operator, at, args[0]));
    return this.resolve(args.reduce((left, right) => this.operation(operator, at, left, right)));
  }

  /** The number of atoms of a predicate, as a variable that an aggregate binds. */
  private norm(atom: Term, at: number): Term {
    if (atom.kind !== "function") throw new Fault("syntax", "norm takes an atom", "write norm(d(X)) or ||d(X)||", at);
    if (atom.args.length === 0 || atom.args.some(({ kind }) => kind === "variable")) this.state.characteristic = true;
    else this.state.extended = true;
    const size = this.state.freshVariable(at);
    const tuple = atom.args.map(() => this.state.freshVariable(at));
    this.norms.push({
      kind: "aggregate",
      sign: 0,
      operation: "count",
      guards: [{ relation: "=", term: size }],
      elements: [{ tuple, condition: [{ kind: "atom", sign: 0, atom: { ...atom, args: tuple } }] }],
      at,
    });
    return size;
  }

  private chain(relation: Relation, operands: Term[], at: number): Term {
    return operands
      .slice(1)
      .map((right, i): Term => ({ kind: "test", relation, args: [operands[i], right], at }))
      .reduce((all, test) => this.operation("and", at, all, test));
  }

  private operand(bars: boolean): Term {
    const { at } = this;
    const { kind, token } = this.lexer;
    if (kind === "number") return this.number();
    if (kind === "variable") return { kind: "variable", name: this.take(), at };
    if (kind === "string") return this.functionTerm();
    if (kind === "name" && token !== "not") return this.deepGroundTerm() ?? this.functionTerm();
    if (this.accept("-")) {
      const attached = this.lexer.kind === "name" && this.at === at + 1;
      if (attached && !this.namesBuiltIn(this.lexer.token)) return this.functionTerm(at, 1);
      if (attached) this.state.builtInsUsed.add(this.lexer.token);
      return this.unary("negate", at, bars);
    }
    if (this.accept("~")) return this.unary("complement", at, bars);
    if (this.accept("(")) {
      const inner = this.term();
      this.expect(")");
      return (this.lastBracketed = inner);
    }
    if (!this.accept("|")) this.unexpected("a term or an atom");
    const inner = this.expression(false);
    this.expect("|");
    const doubled = inner.kind === "operation" && inner.operator === "absolute" && inner.args[0].kind === "function";
    if (!doubled || this.isBuiltIn(inner.args[0])) return this.operation("absolute", at, inner);
    this.state.diverge(at, "counts the atoms of a predicate", "takes an absolute value");
    return this.norm(inner.args[0], at);
  }

  private unary(operator: Operator, at: number, bars: boolean): Term {
    const operand = this.expression(bars, UNARY_PRECEDENCE);
    if (operand.kind === "operation" && operand.operator === "power" && operand !== this.lastBracketed) {
      this.state.diverge(at, "applies this sign to the power", "to the base");
    }
    return this.operation(operator, at, operand);
  }
}
