/** The syntax tree of both dialects. `at` is a position in the `SourceMap`. */
import { IntList } from "../base/lists.js";
import type { Operator, Relation } from "./values/arithmetic.js";
import type { Dialect, LparseFlags } from "./settings.js";
import { Values, type Functor, type Value } from "./values/values.js";

export interface Variable {
  kind: "variable";
  /** "_" is anonymous. Names that begin with "#" were made by a rewrite. */
  name: string;
  at: number;
}

export interface Compound {
  kind: "function";
  functor: Functor;
  args: Term[];
  at: number;
}

/** `@f(X)`, or a function that lparse's `function` declares. Like an interval, it may have any number of values. */
export interface Call {
  kind: "external";
  callee: string;
  /** Undefined if there is no such function. `scope` tells the step, and the parameters of the part. */
  results: (args: readonly Value[], scope: string) => readonly Value[] | undefined;
  /** Those of its part, once they are replaced. */
  parameters?: string;
  args: Term[];
  at: number;
}

export type Term =
  | { kind: "value"; value: Value }
  | Variable
  | Compound
  | Call
  | { kind: "operation"; operator: Operator; args: Term[]; at: number }
  /** A comparison used as a number: 1 if it holds, else 0. */
  | { kind: "test"; relation: Relation; args: Term[]; at: number }
  /** A function that the parser supplies, such as lparse's table of weights. */
  | { kind: "call"; apply: (...args: Value[]) => Value; args: Term[]; at: number }
  | { kind: "interval"; args: Term[]; at: number }
  | { kind: "pool"; args: Term[]; at: number };

/** How many times `not` is written. */
export type Sign = 0 | 1 | 2;

export interface AtomLiteral {
  kind: "atom";
  sign: Sign;
  /** A function term, or a pool of them. */
  atom: Term;
}

/** `relations[i]` stands between `terms[i]` and `terms[i + 1]`. */
export interface Comparison {
  kind: "comparison";
  negated: boolean;
  relations: Relation[];
  terms: Term[];
}

export type Literal = AtomLiteral | Comparison;

export interface Conditional {
  kind: "conditional";
  literal: Literal;
  condition: Literal[];
}

export interface Element {
  /** Absent in gringo's `{ ... }`, where the literal is its own tuple. */
  tuple?: Term[];
  /** Absent in the body aggregates that name a function. */
  literal?: Literal;
  condition: Literal[];
}

/**
 * "weight" is lparse's sum, over a multiset and with its own reading of negative weights. "table" is `#catom`: the
 * elements of its domain have no tuple, and the others' tuples name their rows. Each row has one without a literal.
 */
export type AggregateFunction = "count" | "sum" | "sum+" | "min" | "max" | "weight" | "table";

export interface Aggregate {
  kind: "aggregate";
  sign: Sign;
  operation: AggregateFunction;
  /** Each reads: the aggregate's value, the relation, the term. */
  guards: { relation: Relation; term: Term }[];
  elements: Element[];
  /** `not` before a table, which stands for the other subsets and so, unlike a sign, can give support. */
  complemented?: boolean;
  at: number;
}

/** `&name { elements } operator term`. In its terms, each operator of the theory is the functor of a function term. */
export interface TheoryLiteral {
  kind: "theory";
  sign: Sign;
  /** A function term, or a pool of them. */
  name: Term;
  elements: Element[];
  /** What `&diff` has in place of elements. Its variables, pools and intervals are those of the rule. */
  operand?: Term;
  guard?: { operator: string; term: Term };
  /** Undefined until a `#theory` defines it. Its operators are not grouped until then. */
  role?: "atom" | "directive";
  at: number;
}

/** By arity and name, as in "2+". */
export type Operators = Map<string, { priority: number; groupsLeft: boolean }>;

export const PLACEMENTS = ["head", "body", "any", "directive"] as const;

export interface AtomDefinition {
  placement: (typeof PLACEMENTS)[number];
  /** Names one of the theory's kinds of terms, as does that of the guard. */
  terms: string;
  guard?: { operators: string[]; terms: string };
}

export interface TheoryDefinition {
  terms: Map<string, Operators>;
  /** By name and arity, as in "sum/0". */
  atoms: Map<string, AtomDefinition>;
}

export interface TheoryUse {
  literal: TheoryLiteral;
  placement: "body" | "head" | "fact";
}

export type BodyPart = Literal | Conditional | Aggregate | TheoryLiteral;

/**
 * A statement that is ground like a rule. Its terms are:
 * show: the term; minimize: weight, priority, tuple; cost (lparse's minimize): weight, priority, sign;
 * external: the truth value; heuristic: value, priority, modifier; project: none;
 * range: the links of a constraint over `$` variables; edge: two nodes.
 */
export interface Directive {
  kind: "directive";
  name: "show" | "minimize" | "cost" | "external" | "heuristic" | "project" | "range" | "edge";
  atom?: Term;
  terms: Term[];
}

/** A normal rule has one disjunct, and a constraint none. */
export interface Disjunction {
  kind: "disjunction";
  disjuncts: BodyPart[];
  /** Written with `x`: earlier disjuncts are preferred. */
  ordered?: boolean;
}

export type Head = Disjunction | Aggregate | Directive | TheoryLiteral;

export interface Rule {
  head: Head;
  body: BodyPart[];
  at: number;
}

/** The statements of one `#program`. Those without variables or operators skip the tree. */
export class Part {
  rules: Rule[] = [];
  /** For each fact: functor, arity, arguments. */
  readonly facts = new IntList();
  readonly factPositions = new IntList();
  /** For each rule: position, head or NO_VALUE, length; then for each literal: position, sign, atom. */
  readonly plainRules = new IntList();

  constructor(
    readonly name: string,
    readonly parameters: Functor[],
    /** Where its `#program` stands. */
    readonly at?: number,
  ) {}
}

export interface Script {
  language: "lua" | "python";
  code: string;
  /** Where `#script` stands, and where the code begins. */
  at: number;
  codeAt: number;
}

/** A predicate's functor and arity in one number. */
export type Signature = number;

export function signature(functor: Functor, arity: number): Signature {
  return arity * 2 ** 31 + functor;
}

export const functorOf = (key: Signature): Functor => key % signature(0, 1);
export const arityOf = (key: Signature): number => Math.floor(key / signature(0, 1));

export class ParsedProgram {
  readonly parts = [new Part("base", [])];
  /** gringo's constants, which hold everywhere. lparse's are replaced while parsing. */
  readonly constants = new Map<Functor, { term: Term; at?: number; binding: boolean }>();
  /** Those that have yet to run. */
  readonly scripts: Script[] = [];
  /** Gives the values of a call, or undefined if it has no function of that name. */
  functions: ((name: string, args: readonly Value[], at: number) => Value[] | undefined) | undefined;
  showByDefault = true;
  readonly visibility = new Map<Signature, boolean>();
  /** Where each `#show name/arity` stands. */
  readonly shownAt = new Map<Signature, number>();
  /** Where each `#show name.` stands, which may be a slip for `#show name/arity.` */
  readonly shownNames = new Map<Functor, number>();
  /** Under `-d none`, the predicates that are not domain predicates. No other is shown. */
  onlyShown: Set<Signature> | undefined;
  readonly declaredDefined = new Set<Signature>();
  /** lparse's `external`: the facts of these predicates drive grounding but are false. */
  readonly withheld = new Set<Signature>();
  /** How many minimize statements lparse's reading has; each is a level even if it is empty. */
  costLevels = 0;
  /** By name. */
  readonly theories = new Map<string, TheoryDefinition>();
  /** A definition may follow its uses, even in text that is added later, so these wait for it. */
  undefinedTheoryAtoms: TheoryUse[] = [];
  hasProjection = false;
  /** Where the first constraint over `$` variables stands. */
  integersAt: number | undefined;
  /** Where the first `#catom` stands, or the first aggregate in a disjunction. */
  constraintAtomAt: number | undefined;
  incremental = false;
  /** Where `#include <incmode>` stands. */
  incrementalAt: number | undefined;
  requestedAnswers: number | undefined;
  /** The rule that shows the atoms which match the program's query. */
  query: Rule | undefined;
  /** Set when the dialect was guessed and the other accepts the text too, so that differences are worth a warning. */
  ambiguous = false;

  constructor(
    readonly dialect: Dialect,
    readonly flags: LparseFlags,
    readonly values = new Values(dialect === "gringo"),
  ) {}
}

export function valueTerm(value: Value): Term {
  return { kind: "value", value };
}

/** Pre: `n` is small. */
export function integerTerm(n: number): Term {
  return valueTerm(n << 1);
}

export function comparison(left: Term, relation: Relation, right: Term): Comparison {
  return { kind: "comparison", negated: false, relations: [relation], terms: [left, right] };
}

export function truth(holds: boolean): Comparison {
  return comparison(integerTerm(0), holds ? "=" : "!=", integerTerm(0));
}

export function negation(literal: Literal): Literal {
  if (literal.kind === "comparison") return { ...literal, negated: !literal.negated };
  return { ...literal, sign: literal.sign === 1 ? 2 : 1 };
}

/** Of the elements of a table. */
export function isInDomain({ tuple }: Element): boolean {
  return tuple === undefined;
}

export const NO_HEAD: Head = { kind: "disjunction", disjuncts: [] };
