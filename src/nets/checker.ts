import type { Control } from "../base/control.js";
import { inputError } from "../base/errors.js";
import type { Literal } from "../program/ground-program.js";
import type { BackendMaker } from "../solve/core-backend.js";
import { Session } from "../solve/session.js";
import type { SolveSettings } from "../solve/settings.js";
import { Summary } from "../solve/summary.js";
import type { Question, Run } from "./question.js";
import { confirmed, confirmedUnsafe, type ReplayedRun } from "./replay.js";
import { findInvariants } from "./unroll/invariants.js";
import { FALSE } from "./unroll/rules.js";
import { Unrolling } from "./unroll/unrolling.js";

/** The run leaves more than one token in the place. */
export interface Unsafe {
  kind: "unsafe";
  run: ReplayedRun;
  place: number;
}

export type Finding = { kind: "none" } | { kind: "found"; run: ReplayedRun } | Unsafe;

export function unsafeStart(question: Question): Unsafe | undefined {
  const isUnsafe = question.net.places.some(({ tokens }) => tokens > 1);
  return isUnsafe ? { kind: "unsafe", ...confirmedUnsafe(question, []) } : undefined;
}

/** Seeks the shortest run that answers a question, by raising the bound on one session. */
export class Checker {
  /** No run of up to this many steps answers it. This and `summary` hold after an interruption too. */
  cleared = -1;
  readonly summary = new Summary();

  constructor(
    private readonly question: Question,
    private readonly settings: SolveSettings,
    private readonly makeBackend?: BackendMaker,
  ) {}

  async search(bound: number, control: Control): Promise<Finding> {
    const { question, makeBackend } = this;
    const unsafe = unsafeStart(question);
    if (unsafe) return unsafe;
    const unrolling = new Unrolling(question, await findInvariants(question.net, control));
    const session = new Session({ program: unrolling.rules.program }, control, { makeBackend });
    try {
      for (;;) {
        const run = await this.runWith(unrolling.succeeds, unrolling, session);
        if (run) return { kind: "found", run: confirmed(question, run) };
        if (++this.cleared === bound) return { kind: "none" };
        await control.pause(() => "unrolling");
        const { moves, overflows } = unrolling.addStep();
        // The shorter runs are ruled out, so no step needs to be idle.
        unrolling.rules.forbid([-moves]);
        const overflow = await this.runWith(overflows, unrolling, session);
        if (overflow) return { kind: "unsafe", ...confirmedUnsafe(question, overflow.steps) };
      }
    } finally {
      session.dispose();
    }
  }

  private async runWith(literal: Literal, unrolling: Unrolling, session: Session): Promise<Run | undefined> {
    if (literal === FALSE) return undefined;
    const { settings, summary } = this;
    let run: Run | undefined;
    summary.forgetCall();
    await session.solve({
      settings,
      summary,
      assumptions: () => [literal],
      onAnswer: (answer) => void (run = unrolling.runIn((atom) => answer.holds(atom))),
    });
    if (!run && !summary.exhausted)
      throw inputError("solver-failed", "the back end gave up", "use one that can prove there is no run");
    if (!run) unrolling.rules.forbid([literal]);
    return run;
  }
}
