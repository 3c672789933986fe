import type { Place } from "../base/errors.js";
import { Profile, type Totals } from "../ground/profile.js";
import { NOWHERE } from "./provenance/citer.js";

/** Notes, while a program is ground, which source rule each ground rule comes from. */
export class Origins extends Profile {
  /** Pairs of a ground rule's number and the position of the source rule that it and the next ones come from. */
  private spans: number[] = [];
  private ruleCount = (): number => 0;

  override watch(totals: Totals, placeOf: (at: number) => Place): void {
    super.watch(totals, placeOf);
    this.spans = [];
    this.ruleCount = () => totals.rules();
  }

  override enter(at: number): void {
    super.enter(at);
    const { spans } = this;
    if (spans.at(-2) === this.ruleCount()) spans[spans.length - 1] = at;
    else spans.push(this.ruleCount(), at);
  }

  /** For each ground rule. */
  positions(): Int32Array {
    const { spans } = this;
    const positions = new Int32Array(this.ruleCount()).fill(NOWHERE);
    for (let i = 0; i < spans.length; i += 2) positions.fill(spans[i + 1], spans[i], spans[i + 2]);
    return positions;
  }
}
