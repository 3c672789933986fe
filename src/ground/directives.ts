import { IntList } from "../base/lists.js";
import { ALWAYS, type ExternalValue, type Heuristic, type Literal } from "../program/ground-program.js";
import { Fault } from "../syntax/limits.js";
import type { Directive } from "../syntax/tree.js";
import { TUPLE, type Value } from "../syntax/values/values.js";
import type { Atom, Goal, Sink, Target } from "./join/clause.js";
import { ConditionalTerms } from "./conditional-terms.js";
import { NEVER, flip } from "./emitter.js";
import type { Flattener } from "./rewrite/flatten.js";
import { IntegerConstraints } from "./aggregates/integer-constraints.js";
import type { Runtime } from "./runtime.js";
import { checkTotalWeight } from "./aggregates/sums.js";

const EXTERNAL_VALUES: readonly (ExternalValue | "release")[] = ["true", "false", "free", "release"];
const MODIFIERS: readonly Heuristic["modifier"][] = ["level", "sign", "factor", "init", "true", "false"];

/** The sinks of the statements that are not rules, and what they collect over all steps. */
export class Directives {
  readonly shown: ConditionalTerms;
  /** gringo's weight, priority and tuple, which count once however often they occur. */
  private readonly tuples: ConditionalTerms;
  /** lparse's atom (0 for a test), weight, level, sign and condition, one after another. */
  private readonly costs = new IntList();
  private costsAt = -1;
  /** By priority, the sum of the weights' magnitudes. */
  private readonly totals = new Map<number, number>();
  private readonly integers: IntegerConstraints;

  constructor(private readonly runtime: Runtime) {
    this.shown = new ConditionalTerms(runtime);
    this.tuples = new ConditionalTerms(runtime);
    this.integers = new IntegerConstraints(runtime);
  }

  /** Call when all rules are ground. */
  defineIntegerConstraints(): void {
    const { integersAt } = this.runtime.parsed;
    if (integersAt === undefined) return;
    this.runtime.at = integersAt;
    if (this.runtime.domain.steps.length > 0)
      throw new Fault(
        "unsupported",
        "constraint variables ($) are not supported in a program that grows",
        "give it all at once",
      );
    this.integers.define((term, condition) => this.shown.add(term, condition, condition.length));
  }

  /** `conditional`: whether the ground body matters, or only selects the instances. */
  target(directive: Directive, flattener: Flattener, goals: Goal[]): { target: Target; conditional: boolean } {
    const { name } = directive;
    const { at } = flattener;
    let atom = directive.atom && flattener.atom(directive.atom, goals);
    if (name === "project" || name === "heuristic") atom = flattener.match(atom!, goals, true);
    const terms = [...(atom?.args ?? []), ...directive.terms.map((term) => flattener.term(term, goals))];
    if (name === "cost" || name === "minimize") this.costsAt = at;
    const sinks: Record<Directive["name"], () => Sink> = {
      show: () => (args, body, size) => this.shown.add(args[0], body, size),
      minimize: () => this.minimize(terms.length, at),
      cost: () => this.cost(atom, at),
      external: () => this.external(atom!, at),
      heuristic: () => this.heuristic(atom!, at),
      project: () => this.project(atom!),
      edge: () => (args, body, size) =>
        this.runtime.theoryAtoms.addEdge(args[0], args[1], this.conjunction(body, size), at),
      range: () => (args, _, size) =>
        args.subarray(0, size === 0 ? terms.length : 0).forEach((link) => this.integers.narrow(link)),
    };
    const declares = name === "external";
    const target = { terms, sink: sinks[name](), provides: declares ? [atom!] : [] };
    return { target, conditional: !declares && name !== "project" };
  }

  /** Adds the new costs to the program's objectives. Call when a step is ground. */
  writeObjectives(): void {
    const { runtime, costs, totals } = this;
    const { values, parsed, emitter, domain } = runtime;
    const { program } = emitter;
    const add = (priority: number, literal: Literal, weight: number): void => {
      const objective = program.objective(priority);
      if (literal === NEVER || weight === 0) return;
      totals.set(priority, (totals.get(priority) ?? 0) + Math.abs(weight));
      if (literal === ALWAYS) return void (objective.offset += weight);
      objective.literals.push(literal);
      objective.weights.push(weight);
    };
    runtime.at = this.costsAt;
    for (let level = 0; level < parsed.costLevels; level++) program.objective(level);
    this.tuples.forEachNew((number, condition) => {
      const tuple = this.tuples.term(number);
      add(values.numberOf(values.argument(tuple, 1)), condition, values.numberOf(values.argument(tuple, 0)));
    });
    for (let i = 0; i < costs.length; i += 5) {
      const [atom, weight, level, sign, condition] = costs.data.subarray(i, i + 5);
      const truth = atom === 0 ? ALWAYS : domain.predicateOf(atom).literal(runtime.load(atom));
      // lparse charges a negative weight to the opposite literal, so that no cost is negative.
      const number = values.numberOf(weight);
      const literal = number < 0 !== (sign !== 0) ? flip(truth) : truth;
      add(values.numberOf(level), emitter.and([condition, literal]), Math.abs(number));
    }
    costs.length = 0;
    totals.forEach(checkTotalWeight);
  }

  private areIntegers(at: number, ...terms: Value[]): boolean {
    const { runtime } = this;
    const wrong = terms.find((term) => Number.isNaN(runtime.values.numberOf(term)));
    if (wrong === undefined) return true;
    runtime.warn("operation-undefined", at, () => [
      `${runtime.values.text(wrong)} is not an integer, so this instance is ignored`,
      "weights and priorities must be integers",
    ]);
    return false;
  }

  private word<Word extends string>(value: Value, words: readonly Word[], at: number): Word | undefined {
    const text = this.runtime.values.text(value);
    if (words.includes(text as Word)) return text as Word;
    this.runtime.warn("operation-undefined", at, () => [
      `${text} has no meaning here, so this instance is ignored`,
      `write one of ${words.join(", ")}`,
    ]);
    return undefined;
  }

  private conjunction(body: Int32Array, size: number): Literal {
    return size === 0 ? ALWAYS : this.runtime.emitter.and(Array.from(body.subarray(0, size)));
  }

  private minimize(length: number, at: number): Sink {
    return (args, body, size) => {
      if (!this.areIntegers(at, args[0], args[1])) return;
      this.tuples.add(this.runtime.values.make(TUPLE, args, 0, length), body, size);
    };
  }

  /** The atom is looked up at the end, since it counts even if nothing derives it. */
  private cost(atom: Atom | undefined, at: number): Sink {
    const arity = atom?.args.length ?? 0;
    return (args, body, size) => {
      if (!this.areIntegers(at, args[arity])) return;
      this.costs.push(atom ? this.runtime.values.make(atom.predicate.functor, args, 0, arity) : 0);
      for (let i = 0; i < 3; i++) this.costs.push(args[arity + i]);
      this.costs.push(this.conjunction(body, size));
    };
  }

  private external({ predicate }: Atom, at: number): Sink {
    const { domain, emitter } = this.runtime;
    return (args) => {
      const value = this.word(args[predicate.arity], EXTERNAL_VALUES, at);
      const atom = value ? domain.external(predicate, args) : ALWAYS;
      if (atom === ALWAYS) return;
      if (value === "release") emitter.program.externals.delete(atom);
      else emitter.program.externals.set(atom, value!);
    };
  }

  private heuristic({ predicate }: Atom, at: number): Sink {
    const { values, emitter } = this.runtime;
    return (args, body, size) => {
      const atom = predicate.literal(args);
      const [bias, rank, word] = args.subarray(predicate.arity);
      const modifier = this.word(word, MODIFIERS, at);
      if (atom === ALWAYS || !modifier || !this.areIntegers(at, bias, rank)) return;
      const [value, priority] = [values.numberOf(bias), Math.max(0, values.numberOf(rank))];
      emitter.program.heuristics.push({ atom, modifier, value, priority, condition: this.conjunction(body, size) });
    };
  }

  private project({ predicate }: Atom): Sink {
    return (args) => {
      const atom = predicate.literal(args);
      if (atom !== ALWAYS) this.runtime.emitter.program.projection!.push(atom);
    };
  }
}
