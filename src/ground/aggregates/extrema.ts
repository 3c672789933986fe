import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { MIRRORED, holds, type Relation } from "../../syntax/values/arithmetic.js";
import { INFIMUM, SUPREMUM, type Value } from "../../syntax/values/values.js";
import type { Formula, Guard, Meaning, Outlook, Setting } from "./aggregate-statement.js";
import type { Sink } from "../join/clause.js";
import type { Elements } from "./elements.js";
import { NEVER, type Emitter } from "../emitter.js";
import { implication, checkConstruct } from "./implication.js";
import type { Runtime } from "../runtime.js";

/** Beginning a prefix anew this often costs as much as a literal for every length. */
const MOST_RESTARTS = 3;

/** Gives the literal that holds when one of so many first groups does. Each builds on the last, if that is shorter. */
function prefixes(
  groups: readonly number[],
  literalOf: (group: number) => Literal,
  emitter: Emitter,
): (length: number) => Literal {
  const byLength = [NEVER];
  let last = { length: 0, literal: NEVER };
  let restarts = 0;
  return (length) => {
    if (length < last.length) [last, restarts] = [{ length: 0, literal: NEVER }, restarts + 1];
    if (restarts > MOST_RESTARTS) {
      for (let i = byLength.length - 1; i < length; i++) byLength.push(emitter.or([byLength[i], literalOf(groups[i])]));
      return byLength[length];
    }
    last = { length, literal: emitter.or([last.literal, ...groups.slice(last.length, length).map(literalOf)]) };
    return last.literal;
  };
}

/** The meaning of #max, and of #min as #max in the reverse order. */
export class Extrema implements Meaning {
  /** By instance, the best weight among the certain elements and among all. */
  private readonly certain: Value[] = [];
  private readonly possible: Value[] = [];
  private readonly ofNothing: Value;

  constructor(
    private readonly isMax: boolean,
    private readonly elements: Elements,
    private readonly runtime: Runtime,
  ) {
    this.ofNothing = isMax ? INFIMUM : SUPREMUM;
  }

  sink(source: number): Sink {
    const { elements, certain, possible } = this;
    return (args, body, size) => {
      const group = elements.group(args);
      const instance = elements.groups.state(group);
      const weight = elements.weight(group);
      elements.conditions.add(group, body, size, source);
      while (certain.length <= instance) certain.push((possible[certain.length] = this.ofNothing));
      if (this.compare(weight, possible[instance]) > 0) possible[instance] = weight;
      if (size === 0 && this.compare(weight, certain[instance]) > 0) certain[instance] = weight;
    };
  }

  outlook(instance: number, guards: readonly Guard[]): Outlook {
    let outlook: Outlook = "always";
    for (const guard of guards) {
      const relation = this.relation(guard);
      const low = this.compare(this.floor(instance), guard.value);
      const high = this.compare(this.possible[instance] ?? this.ofNothing, guard.value);
      const mayHold = relation === "=" ? low <= 0 && high >= 0 : holds(relation, low) || holds(relation, high);
      if (!mayHold) return "never";
      if (relation[0] !== ">" || !holds(relation, low)) outlook = "maybe";
    }
    return outlook;
  }

  values(instance: number): Value[] {
    return [...new Set(this.contenders(instance).map((group) => this.elements.weight(group))), this.floor(instance)];
  }

  formula(instance: number, setting: Setting): Formula {
    const { elements } = this;
    const { emitter } = this.runtime;
    const groups = this.contenders(instance);
    const literalOf = (group: number): Literal => emitter.anyOf(elements.conditions.of(group));
    const anyAmongFirst = prefixes(groups, literalOf, emitter);
    const conjuncts = (guard: Guard): Literal[] => {
      const relation = this.relation(guard);
      const floor = this.compare(this.floor(instance), guard.value);
      if (floor > 0) return holds(relation, 1) ? [] : [NEVER];
      const [above, reaching] = [1, 0].map((least) => this.countFrom(groups, guard.value, least));
      const reached = (): Literal => (floor === 0 ? ALWAYS : anyAmongFirst(reaching));
      if (relation === ">=" || relation === "<") return [relation === "<" ? setting.complement(reached()) : reached()];
      const exceeded = anyAmongFirst(above);
      if (relation === ">" || (relation === "!=" && floor === 0)) return [exceeded];
      if (relation === "<=") return [setting.complement(exceeded)];
      if (relation === "=") return [setting.complement(exceeded), reached()];
      return groups.slice(above, reaching).flatMap((group) => {
        const recursive = setting.recursive && elements.isRecursive(group);
        if (recursive) checkConstruct(this.runtime, "nonConvexRecursion");
        return implication(emitter, elements.conditions.of(group), exceeded, recursive, setting.complement);
      });
    };
    return { conjuncts: (guards) => guards.flatMap(conjuncts) };
  }

  private floor(instance: number): Value {
    return this.certain[instance] ?? this.ofNothing;
  }

  /** The groups that beat all certain ones, best first. */
  private contenders(instance: number): number[] {
    const { elements } = this;
    return elements.members
      .itemsOf(instance)
      .filter((group) => this.compare(elements.weight(group), this.floor(instance)) > 0)
      .sort((a, b) => this.compare(elements.weight(b), elements.weight(a)));
  }

  /** How many of the sorted groups compare with the value as `least` or more. */
  private countFrom(groups: readonly number[], value: Value, least: number): number {
    let [low, high] = [0, groups.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.compare(this.elements.weight(groups[middle]), value) >= least) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private relation({ relation }: Guard): Relation {
    return this.isMax ? relation : MIRRORED[relation];
  }

  private compare(a: Value, b: Value): number {
    return Math.sign(this.isMax ? this.runtime.compare(a, b) : this.runtime.compare(b, a));
  }
}
