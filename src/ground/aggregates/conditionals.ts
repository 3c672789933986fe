/** Conditional literals: conjunctions in bodies, and disjunctions in heads. */
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import type { Formula, Meaning, Outlook, Setting } from "./aggregate-statement.js";
import type { Sink } from "../join/clause.js";
import type { Elements } from "./elements.js";
import { HeadStatement } from "./head-statement.js";
import { NEVER } from "../emitter.js";
import { implication, checkConstruct } from "./implication.js";
import type { Predicate } from "../store/predicate.js";
import type { Runtime } from "../runtime.js";
import { END } from "../store/table.js";

export function conditionSink(elements: Elements, source: number): Sink {
  return (args, body, size) => elements.conditions.add(elements.group(args), body, size, source);
}

/** `literal : condition` in a body: in each group, the condition implies one of the consequents. */
export class Conjunctions implements Meaning {
  readonly conditionSources: number[] = [];
  /** By instance, the group at which the last look stopped. */
  private readonly blocked = new Map<number, number>();

  constructor(
    private readonly elements: Elements,
    private readonly runtime: Runtime,
  ) {}

  readonly consequentSink: Sink = (args, body, size) =>
    this.elements.consequents.add(this.elements.group(args), body, size);

  outlook(instance: number): Outlook {
    const { members, conditions, consequents } = this.elements;
    for (let group = this.blocked.get(instance) ?? members.first(instance); group !== END;) {
      if (conditions.isCertain(group) && !consequents.isPossible(group)) {
        this.blocked.set(instance, group);
        return "never";
      }
      group = members.next.data[group];
    }
    if (this.conditionSources.some((source) => this.elements.isRecursiveSource(source))) return "maybe";
    return members.itemsOf(instance).every((group) => consequents.isCertain(group)) ? "always" : "maybe";
  }

  formula(instance: number, { recursive, complement }: Setting): Formula {
    const { elements } = this;
    const { members, conditions, consequents } = elements;
    const { emitter } = this.runtime;
    const conjuncts = (): Literal[] => {
      const groups = members.itemsOf(instance);
      if (groups.some((group) => conditions.isCertain(group) && !consequents.isPossible(group))) return [NEVER];
      return groups.flatMap((group) => {
        const consequent = emitter.anyOf(consequents.of(group));
        const loops = recursive && elements.isRecursive(group);
        if (loops) checkConstruct(this.runtime, "nonConvexRecursion");
        return implication(emitter, conditions.of(group), consequent, loops, complement);
      });
    };
    return { conjuncts };
  }
}

/** A head with conditions. Each group is a disjunct, which holds if its condition and all its atoms do. */
export class DisjunctionStatement extends HeadStatement {
  /** Takes a group's columns, and then the arguments of one of its atoms. */
  atomSink(predicate: Predicate): Sink {
    const { elements } = this;
    return (args) => {
      const atom = this.runtime.domain.possible(predicate, args, elements.groups.arity);
      elements.consequents.add(elements.group(args), [atom], 1);
    };
  }

  run(): void {
    const { instances, members, conditions } = this.elements;
    const { emitter } = this.runtime;
    for (let instance = 0; instance < instances.count; instance++) {
      this.runtime.tick();
      const groups = members.itemsOf(instance);
      if (groups.some((group) => conditions.isCertain(group) && this.atomsOf(group).length === 0)) continue;
      const head = [...new Set(groups.map((group) => this.disjunct(group)))];
      for (const body of this.bodies.of(instance)) emitter.rule(head, body);
    }
  }

  private atomsOf(group: number): number[] {
    return this.elements.consequents
      .of(group)
      .flat()
      .filter((atom) => atom !== ALWAYS);
  }

  private disjunct(group: number): number {
    const { emitter } = this.runtime;
    const atoms = this.atomsOf(group);
    const condition = emitter.anyOf(this.elements.conditions.of(group));
    if (condition === ALWAYS && atoms.length === 1) return atoms[0];
    checkConstruct(this.runtime, "openDisjunct");
    const disjunct = emitter.program.newAtom();
    emitter.rule([disjunct], [...atoms, emitter.not(emitter.not(condition))]);
    for (const atom of atoms) emitter.rule([atom], [disjunct, condition]);
    emitter.rule([], [disjunct, emitter.not(condition)]);
    return disjunct;
  }
}
