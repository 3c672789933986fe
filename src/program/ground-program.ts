import type { Place } from "../base/errors.js";
import { IntList, WeightList } from "../base/lists.js";
import type { Semantics } from "./semantics.js";
import type { TheoryAtom } from "./theory-atoms.js";

/** Atoms count from 1. A literal is an atom, or its negative for `not atom`. */
export type Literal = number;

/** The condition of an output or a hint that always holds. Facts are shown with it and need no atom. */
export const ALWAYS = 0;

/** Literals with weights of either sign, whose sum plus `offset` is to be least. */
export interface Objective {
  literals: IntList;
  weights: WeightList;
  offset: number;
}

/** An answer in which `condition` holds shows the text for the value of the sum. */
export interface SumOutput {
  condition: Literal;
  terms: [weight: number, literal: Literal][];
  text(value: number): string;
}

/** An input atom's value. It applies only while no rule has the atom in its head. */
export type ExternalValue = "free" | "true" | "false";

export interface Heuristic {
  atom: number;
  modifier: "level" | "sign" | "factor" | "init" | "true" | "false";
  value: number;
  priority: number;
  condition: Literal;
}

/** What grounding has left out or rewritten because the program will only be solved. */
export type LeftOut = { kind: "constraint"; place: string } | { kind: "total"; predicate: string };

/**
 * A ground program in flat arrays. Rule `r` has the head atoms `literals[start[r] .. bodyStart[r])` and the body
 * `literals[bodyStart[r] .. start[r + 1])`. A head is a choice or a disjunction; an empty disjunction makes a constraint.
 * A body is a conjunction, or a lower bound on a sum of positive weights, as in the smodels and aspif formats.
 */
export class GroundProgram {
  atomCount = 0;
  readonly literals = new IntList();
  readonly start = new IntList();
  readonly bodyStart = new IntList();
  /** Bit 0: the head is a choice. The other bits: 0 for a conjunction, else the index in `weights` after the bound. */
  private readonly shape = new IntList();
  /** For each weight body: its bound, then a weight for each literal. */
  readonly weights = new WeightList();

  /** By priority; a higher one matters more. */
  readonly objectives = new Map<number, Objective>();
  /** An answer shows the text `nameOf(outputName[i])` when `outputCondition[i]` holds. Equal texts have equal names. */
  readonly outputName = new IntList();
  readonly outputCondition = new IntList();
  /** Texts are made on demand, since most are never printed. */
  nameOf: (name: number) => string = String;
  /** Only a program that is loaded to list answers has these, since no other task can reason about them. */
  readonly sumOutputs: SumOutput[] = [];
  readonly externals = new Map<number, ExternalValue>();
  /** The atoms of `#project` statements; undefined when there is no such statement. */
  projection: number[] | undefined;
  readonly heuristics: Heuristic[] = [];
  /** It only grows. `&diff`, `#edge` and users' theories are readers of these. */
  readonly theoryAtoms: TheoryAtom[] = [];
  /** Of a position in the source, which a program that came ground lacks. */
  placeOf: (at: number) => Place | undefined = () => undefined;
  semantics: Semantics = { kind: "stable" };
  /** How many answer sets the program itself asks for (`compute`); 0 is all. */
  requestedAnswers: number | undefined;
  /** Set if the program ends in a query. Its outputs are then the atoms that match. */
  requestedConsequences: "cautious" | undefined;
  readonly leftOut: LeftOut[] = [];
  /** For each atom, 1 if it is in the head of one of the first `rulesScanned` rules. */
  private readonly inHead = new IntList(0);
  private rulesScanned = 0;

  constructor() {
    this.start.push(0);
  }

  get ruleCount(): number {
    return this.shape.length;
  }

  newAtom(): number {
    return ++this.atomCount;
  }

  /** `literals`, `start` and `bodyStart` as they are until the next rule is added. */
  arrays(): [literals: Int32Array, start: Int32Array, bodyStart: Int32Array] {
    return [this.literals.data, this.start.data, this.bodyStart.data];
  }

  /** The least weight of true literals at which the body holds; in a conjunction each literal weighs 1. */
  bound(rule: number): number {
    const first = this.weightStart(rule);
    return first === 0 ? this.start.data[rule + 1] - this.bodyStart.data[rule] : this.weights.data[first - 1];
  }

  /** The weight of `literals[position]`, in the body of `rule`. */
  weight(rule: number, position: number): number {
    const first = this.weightStart(rule);
    return first === 0 ? 1 : this.weights.data[first + position - this.bodyStart.data[rule]];
  }

  totalWeight(rule: number): number {
    if (this.weightStart(rule) === 0) return this.bound(rule);
    let sum = 0;
    for (let i = this.bodyStart.data[rule]; i < this.start.data[rule + 1]; i++) sum += this.weight(rule, i);
    return sum;
  }

  /** By how much the body's literals that pass the test exceed its bound; negative if they fall short. */
  surplus(rule: number, test: (literal: Literal) => boolean): number {
    let sum = -this.bound(rule);
    for (let i = this.bodyStart.data[rule]; i < this.start.data[rule + 1]; i++) {
      if (test(this.literals.data[i])) sum += this.weight(rule, i);
    }
    return sum;
  }

  headOf(rule: number): Int32Array {
    return this.literals.data.subarray(this.start.data[rule], this.bodyStart.data[rule]);
  }

  bodyOf(rule: number): Int32Array {
    return this.literals.data.subarray(this.bodyStart.data[rule], this.start.data[rule + 1]);
  }

  /** Pre: the rule has a weight body. */
  weightsOf(rule: number): Float64Array {
    const first = this.weightStart(rule);
    return this.weights.data.subarray(first, first + this.start.data[rule + 1] - this.bodyStart.data[rule]);
  }

  hasRule(atom: number): boolean {
    const { inHead } = this;
    const [literals, start, bodyStart] = this.arrays();
    inHead.reserve(this.atomCount + 1 - inHead.length);
    inHead.length = this.atomCount + 1;
    for (let rule = this.rulesScanned; rule < this.ruleCount; rule++) {
      for (let i = start[rule]; i < bodyStart[rule]; i++) inHead.data[literals[i]] = 1;
    }
    this.rulesScanned = this.ruleCount;
    return inHead.data[atom] === 1;
  }

  isChoice(rule: number): boolean {
    return (this.shape.data[rule] & 1) === 1;
  }

  /** Where the rule's weights begin in `weights`, with the bound just before; 0 if its body is a conjunction. */
  weightStart(rule: number): number {
    return this.shape.data[rule] >> 1;
  }

  /** To add a rule without arrays: `head` for each head atom, `endHead`, `body` for each literal, `endRule`. */
  head(atom: number): void {
    this.literals.push(atom);
  }

  endHead(): void {
    this.bodyStart.push(this.literals.length);
  }

  body(literal: Literal): void {
    this.literals.push(literal);
  }

  endRule(choice: boolean): void {
    this.start.push(this.literals.length);
    this.shape.push(choice ? 1 : 0);
  }

  addRule(choice: boolean, head: ArrayLike<number>, body: ArrayLike<Literal>): void {
    for (let i = 0; i < head.length; i++) this.head(head[i]);
    this.endHead();
    for (let i = 0; i < body.length; i++) this.body(body[i]);
    this.endRule(choice);
  }

  /** Pre: no weight is negative, and their sum is below 2^53. Literals may repeat. */
  addWeightRule(
    choice: boolean,
    head: ArrayLike<number>,
    bound: number,
    body: ArrayLike<Literal>,
    weights: ArrayLike<number>,
  ): void {
    this.addRule(choice, head, body);
    this.weighLastBody(bound, weights);
  }

  /** Adds a rule with the body of `rule` in `source`. */
  addWithBodyOf(choice: boolean, head: ArrayLike<number>, source: GroundProgram, rule: number): void {
    if (source.weightStart(rule) === 0) this.addRule(choice, head, source.bodyOf(rule));
    else this.addWeightRule(choice, head, source.bound(rule), source.bodyOf(rule), source.weightsOf(rule));
  }

  /** Adds a copy of `rule` in `source`. */
  addRuleOf(source: GroundProgram, rule: number): void {
    const literals = source.literals.data;
    const bodyStart = source.bodyStart.data[rule];
    for (let i = source.start.data[rule]; i < bodyStart; i++) this.head(literals[i]);
    this.endHead();
    for (let i = bodyStart; i < source.start.data[rule + 1]; i++) this.body(literals[i]);
    this.endRule(source.isChoice(rule));
    if (source.weightStart(rule) !== 0) this.weighLastBody(source.bound(rule), source.weightsOf(rule));
  }

  /** Adds the rules of `source` from `firstRule` on, with a literal in place of each atom. */
  appendRules(source: GroundProgram, firstRule: number, replace: (atom: number) => Literal): void {
    const [literals, start, bodyStart] = source.arrays();
    this.literals.reserve(source.literals.length - start[firstRule]);
    for (let rule = firstRule; rule < source.ruleCount; rule++) {
      for (let i = start[rule]; i < bodyStart[rule]; i++) this.head(replace(literals[i]));
      this.endHead();
      for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
        this.body(literals[i] > 0 ? replace(literals[i]) : -replace(-literals[i]));
      }
      this.endRule(source.isChoice(rule));
      if (source.weightStart(rule) !== 0) this.weighLastBody(source.bound(rule), source.weightsOf(rule));
    }
  }

  /** The objective of this priority, made if it is new. The magnitudes of its weights must sum to less than 2^53. */
  objective(priority: number): Objective {
    let objective = this.objectives.get(priority);
    if (!objective) {
      objective = { literals: new IntList(), weights: new WeightList(), offset: 0 };
      this.objectives.set(priority, objective);
    }
    return objective;
  }

  addOutput(name: number, condition: Literal): void {
    this.outputName.push(name);
    this.outputCondition.push(condition);
  }

  private weighLastBody(bound: number, weights: ArrayLike<number>): void {
    const size = this.literals.length - this.bodyStart.data[this.ruleCount - 1];
    this.weights.push(bound);
    this.shape.data[this.ruleCount - 1] |= this.weights.length << 1;
    for (let i = 0; i < size; i++) this.weights.push(weights[i]);
  }
}
