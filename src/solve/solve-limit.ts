import type { Backend, Verdict } from "../backends/backend.js";

/** With a limit on restarts, search is asked for their number after this many conflicts. */
const CONFLICTS_PER_LOOK = 8;
/** While optimising, a budget counts effort, of which one unit may be several conflicts. */
const CAUTION = 32;

export class LimitReached extends Error {}

/** The conflicts and restarts that one task may spend. */
export class SolveLimit {
  private readonly end: { conflicts: number; restarts: number };

  constructor(
    private readonly backend: Backend,
    { conflicts, restarts }: { conflicts: number; restarts: number },
  ) {
    const { Conflicts, Restarts } = backend.statistics();
    this.end = { conflicts: Conflicts + conflicts, restarts: Restarts + restarts };
  }

  /** As `Backend.solve`. It throws at the limit, since an optimisation takes "unknown" for the end of a turn. */
  async solve(assumptions: readonly number[], budget = Infinity): Promise<Verdict> {
    const { backend, end } = this;
    for (let left = budget; left > 0;) {
      const { Conflicts, Restarts } = backend.statistics();
      if (Conflicts >= end.conflicts || Restarts >= end.restarts) throw new LimitReached();
      const safe = Math.ceil((end.conflicts - Conflicts) / CAUTION);
      const share = Math.min(left, safe, end.restarts < Infinity ? CONFLICTS_PER_LOOK : Infinity);
      const verdict = await backend.solve(assumptions, share);
      if (verdict !== "unknown") return verdict;
      left -= share;
    }
    return "unknown";
  }
}
