/** The meaning of #count, #sum, #sum+ and lparse's constraints. */
import type { Literal } from "../../program/ground-program.js";
import { Fault, LIMITS, withCommas } from "../../syntax/limits.js";
import type { AggregateFunction } from "../../syntax/tree.js";
import { INFIMUM, SUPREMUM, type Value } from "../../syntax/values/values.js";
import type { Formula, Guard, Meaning, Outlook, Setting } from "./aggregate-statement.js";
import type { Sink } from "../join/clause.js";
import type { Elements } from "./elements.js";
import { NEVER, flip, type Emitter, type Threshold } from "../emitter.js";
import { deriveIfUnsupported, checkConstruct } from "./implication.js";
import type { Runtime } from "../runtime.js";
import { SharedSum } from "./shared-sum.js";
import { ABSENT, END } from "../store/table.js";

/** Both ends are included. */
type Range = [low: number, high: number];

const MANY_VALUES = 1000;
/** A rule for each bound propagates best, so a sum is shared only if that is this many times smaller. */
const LEAST_SAVING = 2;

export function checkTotalWeight(total: number): void {
  if (total > Number.MAX_SAFE_INTEGER)
    throw new Fault("too-large", "these weights add up to more than 2^53 - 1", "scale them down");
}

export class Sums implements Meaning {
  /** By instance, the least and the greatest sum of the elements so far. */
  private readonly low: number[] = [];
  private readonly high: number[] = [];
  private serial = 0;

  constructor(
    readonly operation: AggregateFunction,
    /** Whether it is known beforehand that no weight is negative. */
    private readonly monotone: boolean,
    private readonly at: number,
    readonly elements: Elements,
    readonly runtime: Runtime,
  ) {}

  sink(source: number): Sink {
    const { elements, low, high, operation } = this;
    const { conditions, groups } = elements;
    const tagColumn = elements.instances.arity;
    const { ambiguous } = this.runtime.parsed;
    return (args, body, size) => {
      const weight = this.numberOf(args[tagColumn + 1]);
      if (Number.isNaN(weight)) return this.ignore(args[tagColumn + 1]);
      if (weight === 0 || (weight < 0 && operation === "sum+")) return;
      // lparse's elements form a multiset.
      const keepsApart = (!ambiguous || this.isRepeated(args)) && operation === "weight";
      if (keepsApart) args[tagColumn] = --this.serial;
      const group = elements.group(args);
      const instance = groups.state(group);
      if (conditions.isCertain(group)) return;
      while (low.length <= instance) low.push((high[low.length] = 0));
      if (!conditions.isPossible(group)) (weight > 0 ? high : low)[instance] += weight;
      if (size === 0) (weight > 0 ? low : high)[instance] += weight;
      conditions.add(group, body, size, source);
    };
  }

  outlook(instance: number, guards: readonly Guard[]): Outlook {
    const reach: Range = [this.low[instance] ?? 0, this.high[instance] ?? 0];
    const lower = guards.filter(({ relation }) => relation[0] === ">");
    // lparse checks an upper bound in the answer set alone, where elements not found yet may lower the sum.
    const ranges = this.ranges(this.operation === "weight" && !this.monotone ? lower : guards, reach);
    if (ranges.length === 0) return "never";
    return this.monotone && lower.length === guards.length && ranges[0][0] === reach[0] ? "always" : "maybe";
  }

  values(instance: number, limits: readonly Guard[]): Value[] {
    const { members, conditions } = this.elements;
    const undecided = members.itemsOf(instance).filter((group) => !conditions.isCertain(group));
    if (undecided.length === 0) return [this.runtime.values.integer(this.low[instance] ?? 0)];
    const steps = undecided.map((group) => Math.abs(this.weightOf(group)));
    const low = this.low[instance] ?? 0;
    const [least, most] = this.allowed(limits);
    let sums = [0];
    for (const step of bundled(steps)) sums = this.withStep(sums, step, most - low);
    sums = sums.filter((sum) => least <= low + sum && low + sum <= most);
    if (sums.length > Math.max(MANY_VALUES, steps.length + 1)) {
      this.runtime.warn("suspicious", this.at, () => [
        `this sum is ground for each of its ${withCommas(sums.length)} values, which is slow`,
        "compare the sum itself, as in ':- #sum { W,I : p(I,W) } > 9.', or optimise its elements, as in '#maximize { W,I : p(I,W) }.'",
      ]);
    }
    return sums.map((sum) => this.runtime.values.integer(low + sum));
  }

  formula(instance: number, setting: Setting): Formula {
    const sum = new Sum(this, instance, setting);
    return {
      expect: (questions) => sum.expect(questions.flatMap((guards) => this.ranges(guards, sum.reach))),
      conjuncts: (guards) => sum.within(this.ranges(guards, sum.reach)),
      forbid: (body, guards, negated) => {
        const ranges = this.ranges(guards, sum.reach);
        for (const range of negated ? gaps(ranges, sum.reach) : ranges) sum.forbid(body, range);
      },
    };
  }

  weightOf(group: number): number {
    return this.numberOf(this.elements.weight(group));
  }

  private numberOf(weight: Value): number {
    return this.operation === "count" ? 1 : this.runtime.values.numberOf(weight);
  }

  /** Whether the element has arisen before. Pre: both dialects accept the program, so that this is worth a warning. */
  private isRepeated(args: Int32Array): boolean {
    if (this.elements.groups.find(args, 0) === ABSENT) return false;
    this.runtime.diverge(this.at, () => ["counts a literal as often as it arises", "once"]);
    return true;
  }

  private ignore(weight: Value): void {
    const { runtime } = this;
    runtime.warn("operation-undefined", this.at, () => [
      `the weight ${runtime.values.text(weight)} is not an integer, so its element is ignored`,
      this.operation === "weight" ? "give an integer weight" : "the first term of each tuple is its weight",
    ]);
  }

  /** A range that holds all values within the limits. */
  private allowed(limits: readonly Guard[]): Range {
    const numeric = limits.filter(({ value }) => !Number.isNaN(this.runtime.values.numberOf(value)));
    return this.ranges(numeric, [-Infinity, Infinity])[0] ?? [Infinity, -Infinity];
  }

  /** Merges the ascending sums with each of them plus `step`, up to `most`. */
  private withStep(sums: readonly number[], step: number, most: number): number[] {
    const merged: number[] = [];
    let plain = 0;
    for (const sum of sums) {
      for (; sums[plain] <= sum + step; plain++) if (sums[plain] < sum + step) merged.push(sums[plain]);
      if (sum + step <= most) merged.push(sum + step);
    }
    this.runtime.tick();
    if (merged.length <= LIMITS.aggregateValues) return merged;
    const message = `this aggregate can take more than ${withCommas(LIMITS.aggregateValues)} values`;
    throw new Fault(
      "invalid-statement",
      message,
      "compare it with a bound instead of assigning it to a variable",
      this.at,
    );
  }

  /** The parts of `reach` where all the guards hold, in ascending order. */
  private ranges(guards: readonly Guard[], [low, high]: Range): Range[] {
    const excluded: Range[] = [];
    for (const { relation, value } of guards) {
      const bound = this.bound(value);
      if (relation === "!=") excluded.push([bound, bound]);
      if (relation === "=" || relation[0] === ">") low = Math.max(low, relation === ">" ? bound + 1 : bound);
      if (relation === "=" || relation[0] === "<") high = Math.min(high, relation === "<" ? bound - 1 : bound);
    }
    return gaps(
      excluded.sort(([a], [b]) => a - b),
      [low, high],
    );
  }

  /** In the order of terms, only #inf is below the integers. */
  private bound(value: Value): number {
    const { runtime } = this;
    const number = runtime.values.numberOf(value);
    if (!Number.isNaN(number)) return number;
    if (value === INFIMUM) return -Infinity;
    if (value === SUPREMUM) return Infinity;
    const text = runtime.values.text(value);
    runtime.warn("suspicious", this.at, () => [
      `the bound ${text} is not an integer, and counts as greater than any sum`,
      `if it is meant as a constant, define it, as in -c ${text}=5` +
        (/^(count|sum|min|max|m..imi[sz]e)$/.test(text) ? `; otherwise write #${text}` : ""),
    ]);
    return Infinity;
  }
}

/** Fewer steps whose subsets have the same sums: equal ones go into bundles of 1, 2, 4 and so on, and the rest. */
function bundled(steps: readonly number[]): number[] {
  const counts = new Map<number, number>();
  for (const step of steps) counts.set(step, (counts.get(step) ?? 0) + 1);
  const bundles: number[] = [];
  for (const [step, count] of counts) {
    for (let size = 1, left = count; left > 0; left -= size, size *= 2) bundles.push(step * Math.min(size, left));
  }
  return bundles;
}

/** What the ascending `ranges` leave of the whole. */
function gaps(ranges: readonly Range[], [low, high]: Range): Range[] {
  const left: Range[] = [];
  for (const [from, to] of ranges) {
    if (low <= Math.min(from - 1, high)) left.push([low, Math.min(from - 1, high)]);
    low = Math.max(low, to + 1);
  }
  if (low <= high) left.push([low, high]);
  return left;
}

/** One instance: `constant` plus the weights of the undecided groups that hold. */
class Sum {
  readonly reach: Range;
  private constant = 0;
  private readonly groups: number[] = [];
  private weights: number[] = [];
  /** Made at the first need, since the bounds alone may decide. */
  private literals: Literal[] | undefined;
  /** If the bounds share the terms: for each, less the least sum, the literal that holds when it is reached. */
  private shared: Map<number, Literal> | undefined;
  private readonly emitter: Emitter;
  private readonly isLparse: boolean;
  private readonly isConditional: boolean;

  constructor(
    private readonly sums: Sums,
    instance: number,
    private readonly setting: Setting,
  ) {
    const { members, conditions } = sums.elements;
    this.emitter = sums.runtime.emitter;
    this.isLparse = sums.operation === "weight";
    this.isConditional = this.isLparse && sums.runtime.parsed.flags.semantics === "conditional";
    let total = 0;
    for (let group = members.first(instance); group !== END; group = members.next.data[group]) {
      const weight = sums.weightOf(group);
      total += Math.abs(weight);
      if (conditions.isCertain(group)) this.constant += weight;
      else this.weights[this.groups.push(group) - 1] = weight;
    }
    checkTotalWeight(total);
    if (this.isConditional) this.mergeByAtom();
    this.reach = [this.constant, this.constant];
    for (const weight of this.weights) this.reach[weight < 0 ? 0 : 1] += weight;
  }

  expect(ranges: readonly Range[]): void {
    // In lparse's constraints a negative weight turns `not a` into `a`, which may close a loop.
    if (!this.sums.runtime.onlySolved || (this.isLparse && !this.setting.harmless)) return;
    const [least, most] = this.reach;
    const ends = ranges.flatMap(([low, high]) => [low - least, high + 1 - least]);
    const bounds = [...new Set(ends)].filter((end) => end > 0 && end <= most - least).sort((a, b) => a - b);
    if (bounds.length === 0) return;
    const sum = new SharedSum(this.atLeast(1, least), bounds, this.emitter);
    if (LEAST_SAVING * sum.size < bounds.length * this.weights.length) this.shared = sum.define();
  }

  within(ranges: readonly Range[]): Literal[] {
    const { emitter, setting, weights } = this;
    if (ranges.length === 0) return [NEVER];
    if (ranges[0][0] === this.reach[0] && ranges[0][1] === this.reach[1]) return [];
    if (setting.recursive && !this.isLparse) {
      const looping = weights.filter((_, i) => this.sums.elements.isRecursive(this.groups[i]));
      const [rises, falls] = [looping.some((weight) => weight > 0), looping.some((weight) => weight < 0)];
      if ((rises && falls) || (looping.length > 0 && ranges.length > 1)) return [this.saturated(ranges)];
      if (falls) return this.between(-1, -ranges[0][1], -ranges[0][0]);
    }
    const alternatives = ranges.map(([low, high]) => this.between(1, low, high));
    return alternatives.length === 1 ? alternatives[0] : [emitter.anyOf(alternatives)];
  }

  forbid(body: readonly Literal[], [low, high]: Range): void {
    const { emitter, reach } = this;
    if (low === reach[0] && high === reach[1]) emitter.rule([], body);
    else if (this.shared) emitter.rule([], [...body, ...this.between(1, low, high)]);
    else if (high === reach[1]) emitter.forbid(body, this.atLeast(1, low));
    else if (low === reach[0]) emitter.forbid(body, this.atLeast(-1, -high));
    else emitter.rule([], [...body, ...this.between(1, low, high)]);
  }

  /** Bounds the sum times `factor`. The upper bound gives no support, except under Liu and You's semantics. */
  private between(factor: number, low: number, high: number): Literal[] {
    const { emitter } = this;
    const [least, most] = factor > 0 ? this.reach : [-this.reach[1], -this.reach[0]];
    const reaches = (bound: number): Literal =>
      this.shared?.get(bound - least) ?? emitter.atLeast(this.atLeast(factor, bound));
    const conjuncts = low > least ? [reaches(low)] : [];
    if (high >= most) return conjuncts;
    if (this.isConditional && !this.shared) return [...conjuncts, emitter.atLeast(this.atLeast(-factor, -high))];
    return [...conjuncts, this.setting.complement(reaches(high + 1))];
  }

  /** That the sum times `factor` reaches `bound`. A negative weight passes to the literal that `opposite` gives. */
  private atLeast(factor: number, bound: number, opposite?: (index: number) => Literal): Threshold {
    const complement = this.isLparse ? flip : this.setting.complement;
    const literals = this.allLiterals().map((literal, i) =>
      factor * this.weights[i] > 0 ? literal : (opposite?.(i) ?? complement(literal)),
    );
    const least = factor > 0 ? this.reach[0] : -this.reach[1];
    return { bound: bound - least, literals, weights: this.weights.map(Math.abs) };
  }

  /** A sum that is not convex supports its rule only if no subset of the answer set fails it (Alviano et al. 2015). */
  private saturated(ranges: readonly Range[]): Literal {
    const { emitter } = this;
    const { elements } = this.sums;
    checkConstruct(this.sums.runtime, "nonConvexRecursion");
    const holds = emitter.program.newAtom();
    const failures = new Map<number, Literal>();
    const failureOf = (condition: Literal[]): Literal => {
      const failure = emitter.program.newAtom();
      emitter.rule([failure], [holds]);
      for (const literal of condition) deriveIfUnsupported(emitter, failure, literal, holds);
      return failure;
    };
    const opposite = (i: number): Literal => {
      const group = this.groups[i];
      if (!elements.isRecursive(group)) return emitter.not(this.allLiterals()[i]);
      if (!failures.has(group)) failures.set(group, emitter.and(elements.conditions.of(group).map(failureOf)));
      return failures.get(group)!;
    };
    for (const [low, high] of ranges) {
      const lower = low > this.reach[0] ? [this.atLeast(1, low, opposite)] : [];
      const upper = high < this.reach[1] ? [this.atLeast(-1, -high, opposite)] : [];
      emitter.rule(
        [holds],
        [...lower, ...upper].map((threshold) => emitter.atLeast(threshold)),
      );
    }
    return holds;
  }

  private allLiterals(): Literal[] {
    return (this.literals ??= this.groups.map((group) => this.emitter.anyOf(this.sums.elements.conditions.of(group))));
  }

  /** Liu and You's rewrite is right only if each atom occurs once, with one signed weight. */
  private mergeByAtom(): void {
    const merged = new Map<number, number>();
    this.allLiterals().forEach((literal, i) => {
      if (literal < 0) this.constant += this.weights[i];
      merged.set(Math.abs(literal), (merged.get(Math.abs(literal)) ?? 0) + Math.sign(literal) * this.weights[i]);
    });
    this.literals = [...merged.keys()].filter((atom) => merged.get(atom) !== 0);
    this.weights = this.literals.map((atom) => merged.get(atom)!);
  }
}
