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

/** Decides which answers of a search are verified, and verifies them. */
export class Verification {
  private readonly started = now();
  private verifier: Verifier | undefined;
  private seen = 0;

  constructor(
    private readonly program: GroundProgram,
    private readonly search: Search,
    private readonly settings: SolveSettings,
    private readonly summary: Summary,
    private readonly control: Control,
  ) {}

  /** Call for each answer, while the back end holds it. */
  see(): void {
    if (this.isDue()) this.verify();
    this.seen++;
  }

  /** The answers of all steps count together, since each check reads the whole program. */
  private isDue(): boolean {
    const { settings, summary } = this;
    if (settings.verify !== undefined || !usesCore(settings)) return settings.verify !== false;
    if ((summary.counters["Verified answers"] ?? 0) < ALWAYS_VERIFIED) return true;
    if (this.seen % ANSWERS_PER_CLOCK_READING !== 0) return false;
    return summary.seconds.verify <= VERIFYING_SHARE * (summary.seconds.search + now() - this.started);
  }

  private verify(): void {
    const { search, summary } = this;
    this.control.checkpoint();
    const before = now();
    if (this.verifier?.ruleCount !== this.program.ruleCount)
      this.verifier = new Verifier(this.program, search.literalOf);
    const flaw = this.verifier.flaw(search.backend.model()) ?? (search instanceof LazySearch && search.violation());
    if (flaw) throw new Error(`search gave a model that is no answer set: ${flaw}`);
    summary.counters["Verified answers"] = (summary.counters["Verified answers"] ?? 0) + 1;
    summary.seconds.verify += now() - before;
  }
}
