export interface Terms {
  /** Whether answer sets that show the same must be equally many, and show the same values of `&diff`. */
  counts: boolean;
  /** Where costs are compared. */
  priorities: readonly number[];
  /** Shown texts of which a counterexample should have few. */
  isInput(name: string): boolean;
}

export interface Difference {
  shown: string[];
  /** Of `&diff`, if they are compared. */
  values: string[];
  /** The program that has what the other lacks. */
  side: 0 | 1;
  /** If the other has such answer sets too: how many. */
  others?: number;
  /** If the difference is in the costs: one that only `side` has, or has more often. */
  costs?: number[];
  /** If it is in the values: some that the other has. */
  otherValues?: string[];
}

interface Entry {
  values: string[];
  costs: number[];
  /** By side. */
  counts: [number, number];
}

/** The answer sets of both programs that show the same texts. */
export class Tally {
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly shown: string[],
    private readonly terms: Terms,
  ) {}

  add(side: number, shownValues: string[], costs: number[]): void {
    const values = this.terms.counts ? shownValues : [];
    const key = JSON.stringify([values.toSorted(), costs]);
    if (!this.entries.has(key)) this.entries.set(key, { values, costs, counts: [0, 0] });
    const { counts } = this.entries.get(key)!;
    counts[side] = this.terms.counts ? counts[side] + 1 : 1;
  }

  /** It is real if all answer sets have been added, or all of the side that has fewer. */
  difference(sides: readonly (0 | 1)[] = [0, 1]): Difference | undefined {
    const { shown, terms } = this;
    const entries = [...this.entries.values()];
    const total = (some: Entry[], side: number): number => some.reduce((sum, { counts }) => sum + counts[side], 0);
    const keyOf = ({ values }: Entry): string => values.toSorted().join(" ");
    for (const isAboutCosts of [false, true]) {
      for (const side of sides) {
        for (const entry of entries.filter(({ counts }) => counts[side] > counts[1 - side])) {
          const { values, costs } = entry;
          if (isAboutCosts) return { shown, values, side, costs };
          const alike = entries.filter((other) => keyOf(other) === keyOf(entry));
          const others = total(alike, 1 - side);
          const otherValues = entries.find(({ counts }) => counts[1 - side] > 0)?.values;
          if (others === 0) return { shown, values, side, ...(otherValues && { otherValues }) };
          if (terms.counts && total(alike, side) > others) return { shown, values, side, others };
        }
      }
    }
    return undefined;
  }
}
