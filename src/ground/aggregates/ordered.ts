/** Ordered disjunction: the generator of Brewka, Niemelä and Syrjänen 2004, with one answer set for each of theirs. */
import type { Preferred } from "../../program/semantics.js";
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { Fault } from "../../syntax/limits.js";
import type { Value } from "../../syntax/values/values.js";
import { NEVER } from "../emitter.js";
import type { Sink } from "../join/clause.js";
import type { Predicate } from "../store/predicate.js";
import { HeadStatement } from "./head-statement.js";

/** Each group is an option: its tag is its place in the head, and its tuple is its atom. */
export class OrderedStatement extends HeadStatement {
  private readonly literals = new Map<Value, Literal>();

  /** Takes a group's columns, and then the arguments of its atom. */
  optionSink(predicate: Predicate): Sink {
    const { elements, runtime } = this;
    const width = elements.groups.arity;
    return (args, body, size) => {
      this.literals.set(args[width - 1], runtime.domain.possible(predicate, args, width));
      elements.conditions.add(elements.group(args), body, size);
    };
  }

  run(): void {
    const { emitter, values } = this.runtime;
    for (let instance = 0; instance < this.elements.instances.count; instance++) {
      this.runtime.tick();
      const options = this.optionsOf(instance);
      let unmet = emitter.anyOf(this.bodies.of(instance));
      const worseThan: Literal[] = [];
      for (const option of options.slice(0, -1)) {
        const atom = this.literals.get(option)!;
        if (unmet === NEVER) break;
        if (atom !== ALWAYS) emitter.program.addRule(true, [atom], unmet === ALWAYS ? [] : [unmet]);
        unmet = emitter.and([unmet, emitter.not(atom)]);
        if (unmet !== NEVER) worseThan.push(unmet);
      }
      const last = options.slice(-1).map((option) => this.literals.get(option)!);
      if (last[0] !== ALWAYS) emitter.rule(last, [unmet]);
      (emitter.program.semantics as Preferred).rules.push({
        worseThan,
        text: () => options.map((atom) => values.text(atom)).join(" x "),
      });
    }
  }

  /** The atoms of one conditional literal come in the order of terms. */
  private optionsOf(instance: number): Value[] {
    const { elements } = this;
    const { values } = this.runtime;
    const groups = elements.members.itemsOf(instance);
    if (!groups.every((group) => elements.conditions.isCertain(group))) {
      const message = "a condition in this ordered disjunction is not decided by grounding";
      throw new Fault("invalid-statement", message, "use only facts in it, and move the rest to the body", this.at);
    }
    return groups
      .map((group) => elements.columns(group))
      .sort((a, b) => values.compare(a[0], b[0]) || values.compare(a[1], b[1]))
      .map(([, atom]) => atom);
  }
}
