import type { Place } from "../base/errors.js";

export interface RuleCost {
  /** Where the source rule begins. */
  at: number;
  rules: number;
  atoms: number;
  milliseconds: number;
}

/** Running totals of the grounder's output. */
export interface Totals {
  rules(): number;
  atoms(): number;
}

/**
 * Which source rule is being ground and, if asked, what each has cost. The caller owns it,
 * so that it can be read after grounding has been cut short.
 */
export class Profile {
  /** The position of the rule being ground; negative outside any rule. */
  current = -1;
  /** Whether a grounder has begun to report here. */
  started = false;
  private readonly costs = new Map<number, RuleCost>();
  private mark = { rules: 0, atoms: 0, time: 0 };
  private totals: Totals = { rules: () => 0, atoms: () => 0 };
  placeOf: (at: number) => Place | undefined = () => undefined;

  constructor(private readonly measuring = false) {}

  watch(totals: Totals, placeOf: (at: number) => Place): void {
    this.started = true;
    this.totals = totals;
    this.placeOf = placeOf;
  }

  get currentPlace(): Place | undefined {
    return this.current < 0 ? undefined : this.placeOf(this.current);
  }

  enter(at: number): void {
    if (this.measuring && at !== this.current) this.charge();
    this.current = at;
  }

  /** The source rules, those with the most output first. */
  ranking(): RuleCost[] {
    this.charge();
    return [...this.costs.values()].sort((a, b) => b.rules + b.atoms - a.rules - a.atoms || a.at - b.at);
  }

  private charge(): void {
    const now = { rules: this.totals.rules(), atoms: this.totals.atoms(), time: performance.now() };
    if (this.current >= 0) {
      const cost = this.costs.get(this.current) ?? { at: this.current, rules: 0, atoms: 0, milliseconds: 0 };
      this.costs.set(this.current, cost);
      cost.rules += now.rules - this.mark.rules;
      cost.atoms += now.atoms - this.mark.atoms;
      cost.milliseconds += now.time - this.mark.time;
    }
    this.mark = now;
  }
}
