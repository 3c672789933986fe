import { advice, either, option } from "../../base/advice.js";
import { evaluate } from "../values/evaluate.js";
import { Fault, LIMITS } from "../limits.js";
import { BUILT_INS, LparseTermParser } from "./terms.js";
import { alternativesOf, contains, mapArguments } from "../traverse.js";
import {
  comparison,
  integerTerm,
  negation,
  valueTerm,
  type Aggregate,
  type BodyPart,
  type Compound,
  type Conditional,
  type Element,
  type Head,
  type Literal,
  type Term,
} from "../tree.js";
import type { Functor } from "../values/values.js";

/** Where braces or brackets stand. */
type Role = "head" | "body" | "objective";

const hasInterval = (term: Term): boolean => contains(term, ({ kind }) => kind === "interval");

/** The heads and bodies of lparse's language. Pools and ranges are spelled out here as lparse reads them. */
export abstract class LparseRuleParser extends LparseTermParser {
  protected head(): Head {
    const { at } = this;
    if (this.startsTable()) return this.headFrom(this.table(), at);
    if (this.startsConstraint()) return this.headFrom(this.constraint(undefined, true), at);
    if (this.is("|") && /^[a-z_"-]/.test(this.lexer.peek())) {
      this.take();
      const disjuncts = this.separated(",", () => this.disjuncts(this.expression(false))).flat();
      this.expect("|");
      return this.disjunction(disjuncts, at);
    }
    const first = this.expression(false);
    if (this.startsConstraint()) return this.headFrom(this.constraint(first, true), at);
    if (this.is(":") || this.startsOption()) return this.options(first);
    if (!this.is("|")) {
      const atoms = this.headAtoms(first, at);
      const atom: Term = atoms.length === 1 ? atoms[0] : { kind: "pool", args: atoms, at };
      return { kind: "disjunction", disjuncts: [{ kind: "atom", sign: 0, atom }] };
    }
    return this.disjunction(this.withFurtherDisjuncts(this.disjuncts(first)), at);
  }

  private headFrom(constraint: Aggregate, at: number): Head {
    return this.is("|") ? this.disjunction(this.withFurtherDisjuncts([constraint]), at) : constraint;
  }

  private withFurtherDisjuncts(disjuncts: BodyPart[]): BodyPart[] {
    while (this.accept("|")) {
      const first = this.startsConstraint() || this.startsTable() ? undefined : this.expression(false);
      if (first && !this.startsConstraint()) disjuncts.push(...this.disjuncts(first));
      else disjuncts.push(!first && this.startsTable() ? this.table() : this.constraint(first, true));
    }
    this.program.constraintAtomAt ??= disjuncts.find((disjunct) => disjunct.kind === "aggregate")?.at;
    return disjuncts;
  }

  /** Only an ordered disjunction may begin with a conditional literal. */
  private options(first: Term): Head {
    const { start } = this.lexer;
    const options = this.disjuncts(first);
    if (this.startsOption()) return this.orderedHead(options, () => this.disjuncts(this.expression(false)));
    this.lexer.seek(start);
    this.unexpected("':-' or '.'");
  }

  private startsTable(): boolean {
    return this.is("#catom") || (this.is("not") && this.lexer.peek() === "#catom");
  }

  private table(): Aggregate {
    this.state.extended = true;
    const members = (): Element[] => this.conditionals(this.expression(), false, true);
    return this.constraintAtom(this.accept("not"), members, () => this.condition(true));
  }

  private disjuncts(term: Term): BodyPart[] {
    this.define(term);
    this.divergeIfSeveral(term, "makes one disjunction of these atoms", "a rule for each");
    return this.conditionals(term, false, false).map((each) => (each.condition.length > 0 ? each : each.literal));
  }

  protected body(): BodyPart[] {
    const body: BodyPart[] = [];
    do {
      if (this.startsTable()) {
        body.push(this.table());
        continue;
      }
      const negated = this.acceptKeyword("not");
      const first = this.startsConstraint() ? undefined : this.term();
      if (first && !this.startsConstraint()) {
        for (const part of this.bodyLiterals(first, negated)) body.push(part);
        continue;
      }
      if (negated || body.some((part) => part.kind !== "aggregate")) this.state.extended = true;
      body.push({ ...this.constraint(first, false), sign: negated ? 1 : 0 });
    } while (this.accept(","));
    return body;
  }

  /** The literals of `{ ... }` or `[ ... ]`, each with its weight as its tuple. */
  protected weightedLiterals(role: Role): (Element & Conditional)[] {
    const weighted = this.is("[");
    if (!this.startsConstraint()) this.unexpected("'{' or '['");
    this.take();
    const close = weighted ? "]" : "}";
    if (this.is(close)) this.state.extended = true;
    const elements = this.is(close) ? [] : this.separated(",", () => this.weightedLiteral(weighted, role)).flat();
    this.expect(close, `',' or '${close}'`);
    return elements;
  }

  /** A weight may name an atom, whose declared weight it then is. */
  protected weight(): Term {
    const term = this.expression();
    if (term.kind !== "function" || this.isBuiltIn(term) || this.state.constants.has(term.functor)) {
      return this.resolve(term);
    }
    return this.values.nameOf(term.functor) === "weight" ? this.resolve(term) : this.weightOf(term, term.at);
  }

  protected atoms(): Compound[] {
    const { at } = this;
    return alternativesOf(this.functionTerm(at, this.accept("-") ? 1 : 0)).map((atom) => this.resolveAtom(atom));
  }

  private startsConstraint(): boolean {
    return this.is("{") || this.is("[");
  }

  private headAtoms(term: Term, at: number): Compound[] {
    if (this.lexer.kind === "invalid") throw this.lexer.fault();
    this.define(term);
    return alternativesOf(term).map((atom) => {
      if (atom.kind !== "function")
        throw new Fault("syntax", "a head must be an atom", "begin it with a lower-case letter", at);
      return this.asAtom(atom);
    });
  }

  private asAtom(atom: Compound): Compound {
    const name = this.values.nameOf(atom.functor);
    if (name === "weight" || (atom.functor & 1 && !this.program.flags.trueNegation)) this.state.extended = true;
    return this.resolveAtom(atom);
  }

  private disjunction(disjuncts: BodyPart[], at: number): Head {
    if (!this.program.flags.disjunction) {
      this.state.extended = true;
      const hint = either(
        advice`give ${option("dlp")} to confirm`,
        "if exactly one is meant, as before lparse 1.0.14, write 1 { a, b } 1",
      );
      this.context.reporter.warn("suspicious", at, "'|' is read as disjunction", hint);
    }
    return { kind: "disjunction", disjuncts };
  }

  private constraint(lower: Term | undefined, inHead: boolean): Aggregate {
    const { at } = this;
    if (lower) this.noteSymbolicBound(lower, this.lexer.previousEnd, this.lexer.start);
    const elements = this.weightedLiterals(inHead ? "head" : "body");
    if (lower && this.namesAggregate(lower) && elements.some(({ literal }) => literal.kind !== "atom")) {
      throw new Fault("syntax", "this aggregate lacks its '#'", "aggregates need gringo's language", at);
    }
    const guards: Aggregate["guards"] = [];
    if (lower) guards.push({ relation: ">=", term: this.resolve(lower) });
    if (this.startsExpression() && !(inHead && this.startsDisjunct())) {
      const { previousEnd, start } = this.lexer;
      const upper = inHead ? this.headBound() : this.expression();
      this.noteSymbolicBound(upper, previousEnd, start);
      guards.push({ relation: "<=", term: this.resolve(upper) });
    }
    if (guards.some(({ term }) => this.isSymbolic(term)) || (!inHead && guards.length === 0))
      this.state.extended = true;
    if (!inHead && !lower) guards.push({ relation: ">=", term: integerTerm(0) });
    if (inHead && elements.some(({ literal }) => literal.kind !== "atom" || literal.sign !== 0)) {
      this.state.extended = true;
    }
    return { kind: "aggregate", sign: 0, operation: "weight", guards, elements, at };
  }

  private noteSymbolicBound(bound: Term, gapStart: number, gapEnd: number): void {
    const isComputed =
      this.isBuiltIn(bound) || (bound.kind === "function" && this.values.nameOf(bound.functor) === "weight");
    if (!isComputed) this.noteBound(bound, gapStart, gapEnd);
  }

  private headBound(): Term {
    const { start } = this.lexer;
    const bound = this.expression(false);
    if (!this.is("|") || this.startsDisjunct()) return bound;
    this.lexer.seek(start);
    return this.expression();
  }

  /** Whether a bar comes next that is not arithmetic: a constraint or an atom follows it. */
  private startsDisjunct(): boolean {
    const { lexer } = this;
    const { previousEnd } = lexer;
    if (!this.accept("|")) return false;
    this.accept("-");
    const name = lexer.kind === "name" ? lexer.token : undefined;
    while (lexer.kind !== "end" && !/^[|.:{[#]/.test(lexer.token)) this.take();
    const isConstraint = /^[{[#]/.test(lexer.token);
    lexer.seek(previousEnd);
    if (isConstraint || name === undefined) return isConstraint;
    return !BUILT_INS.includes(name) && name !== "weight" && !this.state.constants.has(this.values.functor(name));
  }

  private namesAggregate(bound: Term): boolean {
    const isWord = (functor: Functor): boolean =>
      /^(count|sum|min|max)$/.test(this.values.nameOf(functor)) && !this.state.constants.has(functor);
    return contains(bound, (term) => term.kind === "function" && isWord(term.functor));
  }

  private weightedLiteral(weighted: boolean, role: Role): (Element & Conditional)[] {
    const negated = this.acceptKeyword("not");
    const { at } = this;
    const first = this.expression();
    if (role === "head" && !negated) this.define(first);
    const isLiteral = contains(first, ({ kind }) => kind === "function" || kind === "test") || this.is("=");
    if (role === "objective" && !isLiteral) {
      throw new Fault(
        "syntax",
        "in lparse's language a weight cannot come first",
        "write minimize [ p(X) : d(X) = X ]",
        at,
      );
    }
    const conditionals = this.conditionals(first, negated, true);
    const written = this.accept("=") ? this.weight() : undefined;
    if (written && !weighted) {
      this.state.extended = true;
      this.state.diverge(at, "ignores a weight between braces", "compares two terms");
    }
    return conditionals.map((conditional) => {
      const { literal } = conditional;
      if (!weighted || written) return { ...conditional, tuple: [weighted ? written! : integerTerm(1)] };
      const [sign, atom] = literal.kind === "atom" ? [literal.sign, literal.atom] : [0 as const, integerTerm(0)];
      return { ...conditional, tuple: [this.state.weights.of(sign, atom, at)] };
    });
  }

  private bodyLiterals(first: Term, negated: boolean): BodyPart[] {
    if (this.is("=") && first.kind !== "variable") {
      const { at } = this;
      this.take();
      this.state.extended = true;
      const second = this.term();
      this.divergeIfCompared(at, first, second);
      const equation = comparison(this.resolve(first), "=", this.resolve(second));
      return [negated ? negation(equation) : equation];
    }
    this.divergeIfSeveral(first, "requires all these atoms", "any one of them");
    const conditionals = this.conditionals(first, negated, true);
    return conditionals.map((conditional) => (conditional.condition.length > 0 ? conditional : conditional.literal));
  }

  private divergeIfSeveral(atom: Term, lparse: string, gringo: string): void {
    if (atom.kind === "pool" || (atom.kind === "function" && hasInterval(atom) && !this.isBuiltIn(atom))) {
      this.state.diverge(atom.at, lparse, gringo);
    }
  }

  /** Finishes a literal that began with `first`: one for each alternative of its pool, with ranges as conditions. */
  private conditionals(first: Term, negated: boolean, bars: boolean): Conditional[] {
    const literals = this.literals(first, negated);
    const condition = this.condition(bars);
    return literals.map((literal): Conditional => {
      if (literal.kind !== "atom" || !hasInterval(literal.atom)) return { kind: "conditional", literal, condition };
      const ranges: Literal[] = [];
      const name = (term: Term): Term => {
        if (term.kind !== "interval") return mapArguments(term, name);
        const variable = this.state.freshVariable(term.at);
        ranges.push(comparison(variable, "=", term));
        return variable;
      };
      const atom = name(literal.atom);
      return { kind: "conditional", literal: { ...literal, atom }, condition: [...condition, ...ranges] };
    });
  }

  private condition(bars: boolean): Literal[] {
    const condition: Literal[] = [];
    while (this.accept(":")) {
      const negative = this.acceptKeyword("not");
      if (negative) this.state.extended = true;
      const term = this.expression(bars);
      this.divergeIfSeveral(term, "requires all these atoms", "any one of them");
      for (const literal of this.literals(term, negative)) condition.push(...this.spelledOut(literal));
    }
    if (condition.length > 0 && this.is(",")) {
      this.state.diverge(this.at, "ends the condition at this comma", "continues it");
    }
    return condition;
  }

  /** A range in a condition stands for all its atoms. */
  private spelledOut(literal: Literal): Literal[] {
    if (literal.kind !== "atom" || literal.atom.kind !== "function") return [literal];
    const { atom } = literal;
    const column = atom.args.findIndex((arg) => arg.kind === "interval");
    const range = atom.args[column];
    if (range?.kind !== "interval") return [literal];
    const bounds = range.args.map((bound) => this.values.numberOf(evaluate(bound, this.state)));
    const [from, size] = [Math.min(...bounds), Math.abs(bounds[1] - bounds[0]) + 1];
    if (!(size <= LIMITS.variablesInRule)) {
      const hint = "define an atom that needs the whole range in a rule of its own, and use that";
      throw new Fault("unsupported", "a range in a condition must be short and have constant bounds", hint, range.at);
    }
    return Array.from({ length: size }, (_, i) => {
      const args = atom.args.with(column, valueTerm(this.values.integer(from + i)));
      return this.spelledOut({ ...literal, atom: { ...atom, args } });
    }).flat();
  }

  private literals(term: Term, negated: boolean): Literal[] {
    const builtIn = this.isBuiltIn(term);
    if ((term.kind === "function" || term.kind === "pool") && !builtIn) {
      return alternativesOf(term).map((atom) => ({ kind: "atom", sign: negated ? 1 : 0, atom: this.asAtom(atom) }));
    }
    if (builtIn) this.state.characteristic = true;
    else if (negated) this.state.extended = true;
    const test = this.test(term);
    return [negated ? negation(test) : test];
  }

  private test(term: Term): Literal {
    if (term.kind === "variable" && this.accept("=")) {
      const written = this.term();
      this.divergeIfCompared(term.at, written);
      const value = this.resolve(written);
      if (this.isSymbolic(value, true)) this.state.extended = true;
      return comparison(term, "=", value);
    }
    const resolved = this.resolve(term);
    if (resolved.kind === "operation" && ["and", "or", "complement"].includes(resolved.operator)) {
      if (resolved.args.some((arg) => this.isSymbolic(arg))) {
        throw new Fault(
          "syntax",
          "this operator takes integers, not atoms",
          "write commas, 'not', or several rules",
          resolved.at,
        );
      }
    }
    if (resolved.kind !== "test") return comparison(resolved, "!=", integerTerm(0));
    if (resolved.args.some((arg) => arg.kind === "value" && this.isSymbolic(arg))) {
      for (const arg of resolved.args) if (arg.kind === "value") this.state.compared.add(arg.value);
    }
    return comparison(resolved.args[0], resolved.relation, resolved.args[1]);
  }
}
