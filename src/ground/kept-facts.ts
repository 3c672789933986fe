import type { Value, Values } from "../syntax/values/values.js";
import type { Emitter } from "./emitter.js";
import type { Domain } from "./store/domain.js";
import type { Predicate } from "./store/predicate.js";

/** Leaves the facts in the bodies of ground rules. Grounding still knows them as facts, and makes the same instances. */
export class KeptFacts {
  private readonly atoms = new Map<Value, number>();
  /** The atoms of the facts in the current instance's body. */
  private met: number[] = [];

  constructor(private readonly runtime: { values: Values; emitter: Emitter; domain: Domain; body: Int32Array }) {}

  /** Call for each positive literal of an instance that is about to be written. */
  note(predicate: Predicate, args: Int32Array): void {
    if (!predicate.internal && predicate.isFact(args, 0)) this.met.push(this.atomOf(predicate, args, []));
  }

  /** Adds them to the `size` literals of the runtime's body, and gives its new size. `head` is that of a normal rule. */
  complete(size: number, head: Predicate | undefined, args: Int32Array): number {
    const { met } = this;
    this.met = [];
    this.runtime.body.set(met, size);
    if (size > 0) return size + met.length;
    // The body must stay empty for the head to become a fact, so the rule is written here.
    if (head && !head.internal && met.length > 0 && !head.isFact(args, 0)) this.atomOf(head, args, met);
    return 0;
  }

  private atomOf({ functor, arity }: Predicate, args: Int32Array, body: number[]): number {
    const { values, emitter, domain } = this.runtime;
    const term = values.make(functor, args, 0, arity);
    if (!this.atoms.has(term)) {
      const atom = emitter.program.newAtom();
      this.atoms.set(term, atom);
      domain.retired.set(atom, term);
      emitter.rule([atom], body);
    }
    return this.atoms.get(term)!;
  }
}
