import type { Control } from "../base/control.js";
import type { Solvable } from "./admission.js";
import type { AnswerReader } from "./call.js";
import type { BackendMaker } from "./core-backend.js";
import { Session } from "./session.js";
import type { SolveSettings } from "./settings.js";
import { Summary } from "./summary.js";

/** A session of one query. */
export class Run {
  readonly summary = new Summary();
  private readonly session: Session;

  constructor(
    loaded: Solvable,
    readonly settings: SolveSettings,
    control: Control,
    makeBackend?: BackendMaker,
  ) {
    this.session = new Session(loaded, control, { makeBackend, isSingleUse: true });
    // A refusal then comes before any output.
    this.session.admission.admit(settings, this.summary);
  }

  /** Streams the answers. `onCall` marks the start of search, which an incremental program has for each step. */
  async solve(onAnswer: AnswerReader, onCall?: () => void): Promise<Summary> {
    const { session, settings, summary } = this;
    try {
      await session.solve({ settings, summary, onAnswer, onCall });
    } finally {
      session.dispose();
    }
    return summary;
  }
}
