import { IntList } from "../base/lists.js";
import type { Literal } from "../program/ground-program.js";
import type { Value } from "../syntax/values/values.js";
import { Alternatives } from "./aggregates/elements.js";
import { flip, NEVER } from "./emitter.js";
import type { Runtime } from "./runtime.js";
import { ABSENT, Table } from "./store/table.js";

/** Terms, numbered as they come, each with the bodies under which it holds. */
export class ConditionalTerms {
  /** A row's state is its place in `touched` plus one, or 0. */
  private readonly terms = new Table(1);
  /** The terms that have new bodies, and these by their places. */
  private readonly touched = new IntList();
  private bodies = new Alternatives();
  /** For each term of an earlier step, when it holds. */
  private readonly known = new IntList();
  private readonly key = new Int32Array(1);

  constructor(private readonly runtime: Runtime) {}

  add(term: Value, body: ArrayLike<Literal>, size: number): void {
    const { terms, touched } = this;
    this.key[0] = term;
    const row = terms.insert(this.key, 0);
    if (terms.state(row) === 0) {
      touched.push(row);
      terms.setState(row, touched.length);
    }
    this.bodies.add(terms.state(row) - 1, body, size);
  }

  term(number: number): Value {
    return this.terms.cells[this.terms.start(number)];
  }

  /** The number of a term of an earlier step, or ABSENT. */
  knownNumber(term: Value): number {
    this.key[0] = term;
    const number = this.terms.find(this.key, 0);
    return number < this.known.length ? number : ABSENT;
  }

  /** Ends a step. Each condition excludes those given for its term before, so that the term counts once. */
  forEachNew(visit: (number: number, condition: Literal) => void): void {
    const { touched, known, runtime } = this;
    const { emitter } = runtime;
    for (let place = 0; place < touched.length; place++) {
      if ((place & 63) === 0) runtime.tick();
      const number = touched.data[place];
      const condition = emitter.anyOf(this.bodies.of(place));
      this.terms.setState(number, 0);
      if (number === known.length) {
        known.push(condition);
        visit(number, condition);
      } else if (condition !== known.data[number]) {
        const added = emitter.and([condition, flip(known.data[number])]);
        known.data[number] = emitter.or([condition, known.data[number]]);
        if (added !== NEVER) visit(number, added);
      }
    }
    if (touched.length > 0) this.bodies = new Alternatives();
    touched.length = 0;
  }

  forEachKnown(visit: (number: number, condition: Literal) => void): void {
    this.known.view().forEach((condition, number) => visit(number, condition));
  }
}
