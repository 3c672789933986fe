import type { Control } from "../../base/control.js";
import type { GroundProgram } from "../../program/ground-program.js";
import { LazySearch } from "../lazy/lazy-search.js";
import type { Search } from "../search.js";
import { usesCore, type SolveSettings } from "../settings.js";
import type { Summary } from "../summary.js";
import { Verifier } from "./verify.js";

/** By default the core's answers are all checked up to this many, and then within this share of the time. */
export const ALWAYS_VERIFIED = 16;
const VERIFYING_SHARE = 0.02;
export const ANSWERS_PER_CLOCK_READING = 16;

export const now = (): number => performance.now() / 1000;

/** Decides which answers of a session are verified, and verifies them. */
export class Verification {
  private readonly verifier: Verifier;
  private seen = 0;
  /** The answers of all steps and queries count together, since each check reads the whole program. */
  private verified = 0;

  constructor(
    program: GroundProgram,
    private readonly control: Control,
  ) {
    this.verifier = new Verifier(program);
  }

  /** Gives what to call for each answer of a search that begins now, while the back end holds it. */
  watch(search: Search, settings: SolveSettings, summary: Summary): () => void {
    const started = now();
    const always = settings.verify ?? (usesCore(settings) ? undefined : true);
    const isDue = (): boolean => {
      if (this.verified < ALWAYS_VERIFIED || summary.verifiedAnswers === 0) return true;
      if (++this.seen % ANSWERS_PER_CLOCK_READING !== 0) return false;
      return summary.seconds.verify <= VERIFYING_SHARE * (summary.seconds.search + now() - started);
    };
    return () => void ((always ?? isDue()) && this.verify(search, summary));
  }

  private verify(search: Search, summary: Summary): void {
    this.control.checkpoint();
    const before = now();
    const flaw =
      this.verifier.flaw(search.backend.model(), search.literalOf) ??
      (search instanceof LazySearch && search.violation());
    if (flaw) throw new Error(`search gave a model that is no answer set: ${flaw}`);
    this.verified++;
    summary.verifiedAnswers++;
    summary.seconds.verify += now() - before;
  }
}
