/** Decides whether two ground programs show the same answer sets. */
import type { Control } from "../../base/control.js";
import type { Literal } from "../../program/ground-program.js";
import { Prover } from "../prover.js";
import { shrunk } from "../shrink.js";
import type { View } from "../view.js";
import { HiddenPart } from "./hidden-part.js";
import { differenceProgram } from "./translation.js";

export interface Side {
  view: View;
  /** For each atom, its name if it has one, shown or not. */
  names(): readonly (string | undefined)[];
}

export interface Terms {
  /** Whether answer sets that show the same must be equally many. */
  counts: boolean;
  /** Where costs are compared. */
  priorities: readonly number[];
  /** Shown texts of which a counterexample should have few. */
  isInput(name: string): boolean;
  /** Inputs with which one program is likely to have an answer set that the other lacks. */
  lead?: { side: 0 | 1; inputs: readonly string[] };
}

export interface Difference {
  shown: string[];
  /** The program that has what the other lacks. */
  side: 0 | 1;
  /** If the other has such answer sets too: how many. */
  others?: number;
  /** If the difference is in the costs: one that only `side` has, or has more often. */
  costs?: number[];
}

export interface Outcome {
  difference: Difference | undefined;
  method: "translation" | "enumeration";
}

export async function compareSides(sides: [Side, Side], terms: Terms, control: Control): Promise<Outcome> {
  const parts = control.interruptibly(() => sides.map(({ view }) => new HiddenPart(view)));
  const judge = new Judge(parts, terms, control);
  const shown = await translatedDifference(parts, terms, control);
  const difference = shown && (await judge.differenceAt(shown));
  if (difference) return { difference, method: "translation" };
  if (parts.every((part) => part.isDetermined)) {
    if (shown) throw new Error("the translation gave a false counterexample");
    return { difference, method: "translation" };
  }
  if (await agreeOnHiddenChoices(sides, parts, terms, control)) return { difference, method: "translation" };
  return { difference: await judge.enumerate(), method: "enumeration" };
}

/** Tries each direction in which the translation is sound. */
async function translatedDifference(
  parts: HiddenPart[],
  terms: Terms,
  control: Control,
): Promise<string[] | undefined> {
  const { lead } = terms;
  for (const i of lead?.side === 1 ? [1, 0] : [0, 1]) {
    if (!parts[1 - i].isDetermined) continue;
    const { view } = parts[i];
    const inputs = [...view.shown].filter(([name]) => terms.isInput(name)).map(([, literal]) => literal);
    const program = control.interruptibly(() => differenceProgram(view, parts[1 - i], terms.priorities));
    const prover = new Prover(program, control, inputs);
    const just = (some: readonly Literal[], taken = new Set(some)): Literal[] =>
      inputs.map((input) => (taken.has(input) ? input : -input));
    const suffices = (some: readonly Literal[]): Promise<boolean> => prover.allows(just(some), true);
    const likely = lead?.side === i ? lead.inputs.map((name) => view.literalOf(name)) : undefined;
    const start = likely && (await suffices(likely)) ? just(await shrunk(likely, suffices)) : [];
    if (!(await prover.allows(start))) continue;
    const holds = (literal: Literal): boolean => prover.holds(literal);
    let [shown, used] = [view.shownIn(holds), new Set(inputs.filter(holds))];
    for (const input of [...used].reverse()) {
      if (!used.has(input)) continue;
      const without = inputs.filter((each) => each === input || !used.has(each)).map((each) => -each);
      if (await prover.allows(without, true)) [shown, used] = [view.shownIn(holds), new Set(inputs.filter(holds))];
    }
    return shown;
  }
  return undefined;
}

/** Encodings often share their hidden choices. If they agree with those shown, they agree all the more without. */
async function agreeOnHiddenChoices(
  sides: Side[],
  parts: HiddenPart[],
  terms: Terms,
  control: Control,
): Promise<boolean> {
  const names = sides.map((side) => side.names());
  const revealed = new Set(parts.flatMap(({ open }, i) => open.flatMap((atom) => names[i][atom] ?? [])));
  const wider = sides.map(({ view }, i) => {
    const shown = new Map(view.shown);
    for (const [atom, name] of names[i].entries())
      if (name !== undefined && revealed.has(name)) shown.set(`#hidden ${name}`, atom);
    return new HiddenPart(view.withShown(shown));
  });
  if (!wider.every((part) => part.isDetermined)) return false;
  return !(await translatedDifference(wider, { ...terms, isInput: () => false }, control));
}

/** Compares by solving each program by itself, which is right whatever is hidden. */
class Judge {
  private provers: Prover[] | undefined;

  constructor(
    private readonly parts: HiddenPart[],
    private readonly terms: Terms,
    private readonly control: Control,
  ) {}

  async enumerate(): Promise<Difference | undefined> {
    for (const { view } of this.parts) {
      const prover = new Prover(view.program, this.control);
      for (const projections = prover.projections([...view.shown.values()]); !(await projections.next()).done;) {
        const difference = await this.differenceAt(view.shownIn((literal) => prover.holds(literal)));
        if (difference) return difference;
      }
    }
    return undefined;
  }

  /** Takes the answer sets that show these texts from both programs by turns, so that it can stop at the fewer. */
  async differenceAt(shown: string[]): Promise<Difference | undefined> {
    const { parts, terms } = this;
    const provers = (this.provers ??= parts.map(({ view }) => new Prover(view.program, this.control)));
    const streams = parts.map(({ view, open }, i) => provers[i].variants(view.showing(new Set(shown)), open));
    const tallies = parts.map(() => new Map<string, number>());
    try {
      for (let round = 0; ; round++) {
        const found = [!(await streams[0].next()).done, !(await streams[1].next()).done];
        if (found[0] !== found[1] && (terms.counts || round === 0))
          return { shown, side: found[0] ? 0 : 1, ...(round > 0 && { others: round }) };
        if (!found.includes(true) || (!terms.counts && terms.priorities.length === 0)) break;
        for (const [i, { view }] of parts.entries()) {
          if (!found[i]) continue;
          const costs = view.costsIn((literal) => provers[i].holds(literal), terms.priorities).join();
          tallies[i].set(costs, terms.counts ? (tallies[i].get(costs) ?? 0) + 1 : 1);
        }
      }
    } finally {
      for (const stream of streams) await stream.return(undefined);
    }
    for (const side of [0, 1] as const) {
      const extra = [...tallies[side]].find(([costs, count]) => count > (tallies[1 - side].get(costs) ?? 0));
      if (extra) return { shown, side, costs: extra[0].split(",").map(Number) };
    }
    return undefined;
  }
}
