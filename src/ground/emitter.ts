import { IntList } from "../base/lists.js";
import { ALWAYS, GroundProgram, type Literal } from "../program/ground-program.js";
import { mix } from "../syntax/values/values.js";
import { Table } from "./store/table.js";

/** The literal that never holds. It does not reach the ground program. */
export const NEVER = 0x3fffffff;

/** Holds when the true literals weigh at least `bound`. The weights are positive, and no literal is a constant. */
export interface Threshold {
  bound: number;
  literals: readonly Literal[];
  weights: readonly number[];
}

/** The classical opposite. Unlike `Emitter.not`, it turns `not a` into `a`, which can give support. */
export function flip(literal: Literal): Literal {
  return literal === ALWAYS ? NEVER : literal === NEVER ? ALWAYS : -literal;
}

/** In a definition's key, in place of a bound. */
const [CONJUNCTION, DISJUNCTION] = [-1, -2];

/** Writes rules, and names formulas by auxiliary atoms: constants are folded, and equal formulas share an atom. */
export class Emitter {
  readonly program = new GroundProgram();
  /** Choices that follow each other with one body become one rule. */
  private readonly choiceHead = new IntList();
  private readonly choiceBody = new IntList();
  /** By hash, the first rule of a definition. */
  private readonly hashes = new Table(1);
  private readonly hash = new Int32Array(1);

  /** A head of 0 makes a constraint. */
  normalRule(head: number, body: Int32Array, size: number): void {
    const { program } = this;
    if (head !== 0) program.head(head);
    program.endHead();
    for (let i = 0; i < size; i++) program.body(body[i]);
    program.endRule(false);
  }

  /** The body may have constants. */
  rule(head: readonly number[], body: readonly Literal[]): void {
    if (!body.includes(NEVER)) this.program.addRule(false, head, withoutConstant(body, ALWAYS));
  }

  choose(atom: number, body: Int32Array, size: number): void {
    const { choiceBody } = this;
    let same = 0;
    while (same < size && choiceBody.data[same] === body[same]) same++;
    if (same < size || choiceBody.length !== size) {
      this.flush();
      choiceBody.length = 0;
      for (let i = 0; i < size; i++) choiceBody.push(body[i]);
    }
    this.choiceHead.push(atom);
  }

  flush(): void {
    const { program, choiceHead, choiceBody } = this;
    if (choiceHead.length === 0) return;
    for (let i = 0; i < choiceHead.length; i++) program.head(choiceHead.data[i]);
    program.endHead();
    for (let i = 0; i < choiceBody.length; i++) program.body(choiceBody.data[i]);
    program.endRule(true);
    choiceHead.length = 0;
  }

  /** Default negation. */
  not(literal: Literal): Literal {
    return literal < 0 ? -this.define(CONJUNCTION, [literal]) : flip(literal);
  }

  and(literals: readonly Literal[]): Literal {
    if (literals.length === 1) return literals[0];
    if (literals.includes(NEVER)) return NEVER;
    const open = withoutConstant(literals, ALWAYS);
    return open.length > 1 ? this.define(CONJUNCTION, open) : (open[0] ?? ALWAYS);
  }

  or(literals: readonly Literal[]): Literal {
    if (literals.includes(ALWAYS)) return ALWAYS;
    const open = withoutConstant(literals, NEVER);
    return open.length > 1 ? this.define(DISJUNCTION, open) : (open[0] ?? NEVER);
  }

  anyOf(conjunctions: readonly (readonly Literal[])[]): Literal {
    if (conjunctions.length === 1) return this.and(conjunctions[0]);
    if (conjunctions.some((conjunction) => conjunction.length === 0)) return ALWAYS;
    return this.or(conjunctions.map((conjunction) => this.and(conjunction)));
  }

  atLeast(threshold: Threshold): Literal {
    const { bound, literals, weights } = threshold;
    const shape = shapeOf(threshold);
    if (typeof shape === "number") return shape;
    if (shape === "sum") return this.define(bound, literals, weights);
    return shape === "all" ? this.and(literals) : this.or(literals);
  }

  /** The constraint against `body` and `threshold` together, with no auxiliary atom if it can be helped. */
  forbid(body: readonly Literal[], threshold: Threshold): void {
    const { bound, literals, weights } = threshold;
    const shape = shapeOf(threshold);
    if (shape === "all") this.rule([], [...body, ...literals]);
    else if (shape === "any" && body.length <= 1) for (const literal of literals) this.rule([], [...body, literal]);
    else if (shape === "sum" && body.length === 0) this.program.addWeightRule(false, [], bound, literals, weights);
    else this.rule([], [...body, this.atLeast(threshold)]);
  }

  /** Whether the atom is an input, which would stop being one if a head named it. */
  isInput(atom: number): boolean {
    const { program } = this;
    if (!program.externals.has(atom)) return false;
    this.flush();
    return !program.hasRule(atom);
  }

  private define(bound: number, literals: readonly Literal[], weights: readonly number[] = []): number {
    const { program, hashes } = this;
    let hash = mix(0, bound);
    for (const literal of literals) hash = mix(hash, literal);
    for (const weight of weights) hash = mix(hash, weight);
    this.hash[0] = hash;
    const known = hashes.count;
    const row = hashes.insert(this.hash, 0);
    if (row < known && this.isDefinition(hashes.state(row), bound, literals, weights)) {
      return program.literals.data[program.start.data[hashes.state(row)]];
    }
    const atom = program.newAtom();
    hashes.setState(row, program.ruleCount);
    if (bound === CONJUNCTION) program.addRule(false, [atom], literals);
    else if (bound === DISJUNCTION) for (const literal of literals) program.addRule(false, [atom], [literal]);
    else program.addWeightRule(false, [atom], bound, literals, weights);
    return atom;
  }

  /** Pre: a definition begins at `rule`. Only a disjunction has several rules. */
  private isDefinition(rule: number, bound: number, literals: readonly Literal[], weights: readonly number[]): boolean {
    const { program } = this;
    const [data, start, bodyStart] = program.arrays();
    const isPart = (other: number): boolean =>
      other < program.ruleCount && bodyStart[other] > start[other] && data[start[other]] === data[start[rule]];
    if (isPart(rule + 1) !== (bound === DISJUNCTION)) return false;
    if (bound === DISJUNCTION) {
      const isListed = (literal: Literal, i: number): boolean =>
        isPart(rule + i) && data[bodyStart[rule + i]] === literal;
      return literals.every(isListed) && !isPart(rule + literals.length);
    }
    const [first, firstWeight] = [bodyStart[rule], program.weightStart(rule)];
    return (
      (firstWeight === 0 ? CONJUNCTION : program.bound(rule)) === bound &&
      start[rule + 1] - first === literals.length &&
      literals.every((literal, i) => data[first + i] === literal) &&
      weights.every((weight, i) => program.weights.data[firstWeight + i] === weight)
    );
  }
}

function withoutConstant(literals: readonly Literal[], constant: Literal): readonly Literal[] {
  return literals.includes(constant) ? literals.filter((literal) => literal !== constant) : literals;
}

/** A constant, or the simplest connective that says the same. */
function shapeOf({ bound, weights }: Threshold): Literal | "all" | "any" | "sum" {
  if (bound <= 0) return ALWAYS;
  let total = 0;
  let least = Infinity;
  for (const weight of weights) {
    total += weight;
    if (weight < least) least = weight;
  }
  if (total < bound) return NEVER;
  return total - least < bound ? "all" : least >= bound ? "any" : "sum";
}
