import { IntList } from "../../base/lists.js";
import type { Domain } from "../../ground/store/domain.js";
import type { Predicate } from "../../ground/store/predicate.js";
import { ALWAYS, type Literal } from "../../program/ground-program.js";

/** The numbers that scripts know atoms by. Each has its own for good, even a fact, which the ground program leaves out. */
export class Numbering {
  /** The state that each number stands for, from 1. */
  private readonly states = new IntList();
  private readonly rows = new Map<Predicate, IntList>();

  constructor(private readonly domain: Domain) {}

  /** For an atom without a symbol. */
  add(state: Literal): number {
    this.states.push(state);
    return this.states.length;
  }

  stateOf(number: number): Literal | undefined {
    return this.states.view()[number - 1];
  }

  ofRow(predicate: Predicate, row: number): number {
    if (row >= (this.rows.get(predicate)?.length ?? 0)) this.addNewRows();
    return this.rows.get(predicate)!.data[row];
  }

  /** Facts come first, as in clingo. */
  private addNewRows(): void {
    const open: [numbers: IntList, row: number, state: Literal][] = [];
    for (const predicate of this.domain.predicates) {
      const numbers = this.rows.get(predicate) ?? this.rows.set(predicate, new IntList()).get(predicate)!;
      for (let row = numbers.length; row < predicate.count; row++) {
        const state = predicate.state(row);
        numbers.push(state === ALWAYS ? this.add(state) : 0);
        if (state !== ALWAYS) open.push([numbers, row, state]);
      }
    }
    for (const [numbers, row, state] of open) numbers.data[row] = this.add(state);
  }
}
