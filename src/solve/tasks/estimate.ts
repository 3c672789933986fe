import type { GroundProgram } from "../../program/ground-program.js";
import type { ConsequenceCount } from "../summary.js";
import type { Backbone } from "./consequences.js";
import { originalsOf } from "./details.js";

enum Standing {
  Open,
  Proven,
  Refuted,
}

/** What is known so far of the shown atoms' being consequences. Each look costs only as much as is still open. */
export class Estimate {
  private readonly standings: Uint8Array;
  /** Those that the counts take in, which leaves out the twins of a partial model. */
  private readonly isCounted: Uint8Array;
  private open: number[];
  private readonly counts: ConsequenceCount;

  /** `shown` has each name with the literal that the backbone tests for it. */
  constructor(
    private readonly program: GroundProgram,
    private readonly shown: readonly [name: number, tested: number][],
    private readonly backbone: Backbone,
    private readonly isBrave: boolean,
  ) {
    const twins = originalsOf(program);
    this.standings = new Uint8Array(shown.length);
    this.isCounted = Uint8Array.from(shown, ([name]) => +!twins?.has(program.nameOf(name)));
    this.open = shown.map((_, i) => i);
    this.counts = { proven: 0, open: this.isCounted.reduce((sum, each) => sum + each, 0) };
  }

  count(): ConsequenceCount {
    const { backbone, counts } = this;
    this.open = this.open.filter((i) => {
      const tested = this.shown[i][1];
      if (backbone.open.has(tested)) return true;
      const isProven = backbone.proven.has(tested) !== this.isBrave;
      this.standings[i] = isProven ? Standing.Proven : Standing.Refuted;
      counts.open -= this.isCounted[i];
      if (isProven) counts.proven += this.isCounted[i];
      return false;
    });
    return { ...counts };
  }

  /** The union or the intersection of the answers so far, twins included. */
  atoms(): string[] {
    return this.isBrave ? this.texts(Standing.Proven) : [...this.texts(Standing.Proven), ...this.texts(Standing.Open)];
  }

  counted(which: keyof ConsequenceCount): string[] {
    return this.texts(which === "open" ? Standing.Open : Standing.Proven, this.isCounted);
  }

  private texts(standing: Standing, among?: Uint8Array): string[] {
    const texts: string[] = [];
    for (let i = 0; i < this.shown.length; i++)
      if (this.standings[i] === standing && among?.[i] !== 0) texts.push(this.program.nameOf(this.shown[i][0]));
    return texts;
  }
}
