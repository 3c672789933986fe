import { holds } from "../../backends/backend.js";
import { Origin, TRUE } from "../../translate/theory.js";
import type { Search } from "../search.js";
import type { SolveSettings } from "../settings.js";

const FIRST_TURN_CONFLICTS = 1000;

/**
 * Finds which of some literals hold in every answer set (Brochenin and Maratea 2015). The brave consequences are
 * the atoms whose negations do not.
 */
export class Backbone {
  /** The literals that are in the backbone, and those that no answer has refuted yet. */
  readonly proven = new Set<number>([TRUE]);
  readonly open: Set<number>;

  constructor(
    private readonly search: Search,
    literals: Iterable<number>,
  ) {
    this.open = new Set(literals);
    this.open.delete(TRUE);
  }

  /** Calls `narrowed` for each answer, which returns whether to go on. Returns whether the search was completed. */
  async find(strategy: SolveSettings["consequenceStrategy"], narrowed: () => boolean): Promise<boolean> {
    const { search, open } = this;
    const { backend } = search;
    this.steer();
    let verdict = await search.next([]);
    if (verdict !== "satisfiable") return verdict === "unsatisfiable";
    let testsAll = strategy !== "under";
    let budget = strategy === "mixed" ? FIRST_TURN_CONFLICTS : Infinity;
    for (;;) {
      if (verdict === "satisfiable") {
        const model = backend.model();
        for (const literal of open) if (!holds(model, literal)) open.delete(literal);
        if (!narrowed()) return open.size === 0;
        this.steer();
      } else if (verdict === "unknown") {
        if (strategy !== "mixed") return false;
        testsAll = !testsAll;
        budget *= 1.5;
      }
      if (open.size === 0) return true;
      // Answers that refute nothing are of no use, now or later.
      if (testsAll) backend.theory.clause([...open].map((literal) => -literal));
      const [first] = open;
      verdict = await search.next(testsAll ? [] : [-first], Math.round(budget));
      if (verdict === "unsatisfiable") for (const literal of testsAll ? open : [first]) this.prove(literal);
    }
  }

  private prove(literal: number): void {
    this.open.delete(literal);
    this.proven.add(literal);
    const { theory } = this.search.backend;
    theory.from(Origin.Consequence, () => theory.clause([literal]));
  }

  /** An answer that refutes many literals at once saves calls, so they are decided before the settled ones. */
  private steer(): void {
    for (const literal of this.open) this.search.backend.hint?.(-literal, true, 1);
  }
}
