/** What an atom of `&diff` says, as clingo-dl reads it: both sides are linear terms. */
import { Fault } from "../syntax/limits.js";
import { DIFFERENCE, isOperator } from "../syntax/theories.js";
import { ARITHMETIC, type Operator } from "../syntax/values/arithmetic.js";
import type { GroundProgram } from "./ground-program.js";
import { isNamed, isOperation, theoryAtomText, type TheoryAtom, type TheoryTerm } from "./theory-atoms.js";

/** `left - right` stands in the atom's relation to the bound. */
export interface Difference {
  left: string;
  right: string;
  bound: number;
}

/** In place of a variable's name. */
export const NO_VARIABLE = "0";

const RELATIONS = ["<=", "<", ">=", ">", "=", "!="];
const OPERATORS = new Map<string, Operator>([
  ["+", "add"],
  ["-", "subtract"],
  ["*", "multiply"],
  ["/", "divide"],
  ["\\", "remainder"],
  ["**", "power"],
]);
const NUMERAL = /^"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?"$/i;

/** By variable, its factor. NO_VARIABLE has the constant. */
type Sum = Map<string, number>;

/** Whether it names a variable by its own text, as in nearly all constraints. */
function isPlainName({ kind, name, args }: TheoryTerm): boolean {
  const isPlain = (arg: TheoryTerm): boolean => arg.number >= 0 || arg.kind === "symbol" || isPlainName(arg);
  if (kind === "symbol") return name[0] !== '"';
  return (kind === "tuple" || (kind === "function" && args.length > 0 && !isOperator(name))) && args.every(isPlain);
}

export const isDifference = (atom: TheoryAtom): boolean => isNamed(atom, DIFFERENCE);

/** `numbered`: the program names its variables by numbers. */
export function differenceIn(atom: TheoryAtom, numbered: boolean): Difference {
  const reader = new DifferenceReader(atom);
  return (numbered ? reader.betweenNumbers() : undefined) ?? reader.linear();
}

/** Whether the atom relates two numbers and nothing else, which would be idle if they were constants. */
export function relatesNumbers(atom: TheoryAtom): boolean {
  const reader = new DifferenceReader(atom);
  const { operand } = reader;
  if (operand.name !== "-" || operand.args.length !== 2) return false;
  return operand.args.every((side) => reader.constant(side)) && reader.constant(reader.bound) !== undefined;
}

class DifferenceReader {
  readonly operand: TheoryTerm;
  readonly bound: TheoryTerm;

  constructor(private readonly atom: TheoryAtom) {
    const { elements, guard } = atom;
    const isPlain = elements.length === 1 && elements[0].tuple.length === 1 && elements[0].condition.length === 0;
    if (!isPlain || !guard || !RELATIONS.includes(guard.operator))
      throw this.fault("is not of the form &diff { a - b } <= k", "put all conditions in the rule's body");
    [this.operand, this.bound] = [elements[0].tuple[0], guard.term];
  }

  linear(): Difference {
    const { operand } = this;
    const isPair = operand.name === "-" && operand.args.length === 2 && operand.args.every(isPlainName);
    const number = isPair ? this.constant(this.bound) : undefined;
    if (number !== undefined) return { left: operand.args[0].text, right: operand.args[1].text, bound: number };
    const sum = this.add(this.add(new Map(), this.operand, 1), this.bound, -1);
    const bound = 0 - (sum.get(NO_VARIABLE) ?? 0);
    sum.delete(NO_VARIABLE);
    const sides = new Map<number, string>();
    for (const [name, factor] of sum) {
      if (factor !== 0 && (Math.abs(factor) !== 1 || sides.has(factor))) throw this.notDifference();
      sides.set(factor, name);
    }
    // Of `a - a`, the variable stays, so that answers show it.
    const rest = sides.has(1) || sides.has(-1) ? NO_VARIABLE : (sides.get(0) ?? NO_VARIABLE);
    return { left: sides.get(1) ?? rest, right: sides.get(-1) ?? rest, bound };
  }

  /** Undefined unless the bound is a number, and the braces have `a - b`, `a` or `-b`. */
  betweenNumbers(): Difference | undefined {
    const { operand } = this;
    const sides = operand.kind === "function" && operand.name === "-" ? operand.args : [operand, undefined];
    const [left, right] = [sides.at(-2), sides.at(-1)].map((side) => {
      if (!side) return NO_VARIABLE;
      return isOperation(side) ? this.constant(side)?.toString() : this.name(side);
    });
    const bound = this.constant(this.bound);
    return left === undefined || right === undefined || bound === undefined ? undefined : { left, right, bound };
  }

  /** Undefined if the term has a variable. */
  constant(term: TheoryTerm): number | undefined {
    if (term.kind === "number") return term.number;
    if (term.kind === "symbol") return NUMERAL.test(term.name) ? this.numeral(term.name) : undefined;
    return isOperation(term) ? this.computed(term, (arg) => this.constant(arg)) : undefined;
  }

  private numeral(string: string): number {
    const number = Number(string.slice(1, -1));
    if (Number.isInteger(number)) return this.exact(number);
    const message = `the real number ${string} is not supported in &diff`;
    throw new Fault("unsupported", message, "scale all bounds to integers", this.atom.at);
  }

  private computed({ name, args }: TheoryTerm, valueOf: (arg: TheoryTerm) => number | undefined): number | undefined {
    const operator = OPERATORS.get(name);
    if (!operator || (args.length === 1 && name !== "-" && name !== "+"))
      throw this.fault(`has the operator ${name}`, "use +, -, * and /");
    const left = args.length === 2 ? valueOf(args[0]) : 0;
    const right = left === undefined ? undefined : valueOf(args[args.length - 1]);
    try {
      return right === undefined ? undefined : this.exact(ARITHMETIC[operator](left!, right));
    } catch (error) {
      throw error instanceof Fault ? new Fault(error.code, error.message, error.hint, this.atom.at) : error;
    }
  }

  private add(sum: Sum, term: TheoryTerm, factor: number): Sum {
    const constant = this.constant(term);
    if (constant !== undefined || !isOperation(term)) {
      const name = constant === undefined ? this.name(term) : NO_VARIABLE;
      return sum.set(name, this.exact((sum.get(name) ?? 0) + this.exact(factor * (constant ?? 1))));
    }
    const { name, args } = term;
    if (name === "+" || name === "-") {
      if (args.length === 2) this.add(sum, args[0], factor);
      return this.add(sum, args[args.length - 1], name === "-" ? -factor : factor);
    }
    const scales = args.map((arg) => this.constant(arg));
    const scaled = scales.indexOf(undefined);
    if (name !== "*" || scales[1 - scaled] === undefined) throw this.notDifference();
    return this.add(sum, args[scaled], this.exact(factor * scales[1 - scaled]!));
  }

  /** The text of the term once its arithmetic is done. */
  private name(term: TheoryTerm): string {
    const { kind, name, args } = term;
    if (kind === "symbol") return name;
    const integer = (each: TheoryTerm): number | undefined =>
      each.kind === "number" ? each.number : isOperation(each) ? this.computed(each, integer) : undefined;
    const number = integer(term);
    if (number !== undefined) return String(number);
    if (isOperation(term) && name === "-" && args.length === 1) return `-${this.name(args[0])}`.replace(/^--/, "");
    if (isOperation(term) || kind === "set" || kind === "list")
      throw this.fault(`has ${term.text} in a name`, "name a variable by an ordinary term");
    if (kind === "function" && args.length === 0) return name;
    return `${name}(${args.map((arg) => this.name(arg)).join()}${kind === "tuple" && args.length === 1 ? "," : ""})`;
  }

  private exact(number: number): number {
    if (Number.isSafeInteger(number)) return number + 0;
    throw this.fault("has arithmetic without an integer value", "divide by no zero, and stay below 2^53");
  }

  private notDifference(): Fault {
    const hint =
      "at most one variable may be added and one subtracted; if a name is meant as a number, define it by #const";
    return this.fault("is no difference of two variables", hint);
  }

  private fault(problem: string, hint: string): Fault {
    return new Fault("invalid-difference", `${theoryAtomText(this.atom).slice(0, 200)} ${problem}`, hint, this.atom.at);
  }
}

/**
 * Atoms that say the same, where none holds on two sides of its bound or fails on two; it adds their rules. Each is
 * then an edge or two of a graph.
 */
export function withoutGaps(given: TheoryAtom, program: GroundProgram): TheoryAtom[] {
  const { atom, occurrence, guard } = given;
  const hasGap = guard?.operator === "!=" || (guard?.operator === "=" && occurrence === "body");
  if (!hasGap || !isDifference(given)) return [given];
  const [low, high] = (guard.operator === "=" ? ["<=", ">="] : ["<", ">"]).map((operator): TheoryAtom => ({
    ...given,
    atom: program.newAtom(),
    occurrence: occurrence === "body" ? "body" : "head",
    guard: { operator, term: guard.term },
  }));
  if (occurrence !== "body") {
    const body = atom === 0 ? [] : [atom];
    program.addRule(true, [low.atom], body);
    program.addRule(false, [high.atom], [...body, -low.atom]);
  } else if (guard.operator === "=") program.addRule(false, [atom], [low.atom, high.atom]);
  else for (const side of [low, high]) program.addRule(false, [atom], [side.atom]);
  return [low, high];
}
