/** Decides whether two ground programs show the same answer sets. */
import type { Control } from "../../base/control.js";
import type { Literal } from "../../program/ground-program.js";
import { Prover, type Truth } from "../prover.js";
import { shrunk } from "../shrink.js";
import { costsOf, hasValues } from "../view.js";
import { HiddenPart } from "./hidden-part.js";
import { comparePreferred } from "./preferred.js";
import type { Side } from "./side.js";
import { Tally, type Difference, type Terms } from "./tally.js";
import { differenceProgram } from "./translation.js";

export interface Outcome {
  difference: Difference | undefined;
  method: "translation" | "enumeration";
}

/** Inputs with which one program is likely to have an answer set that the other lacks. */
export interface Lead {
  side: 0 | 1;
  inputs: readonly string[];
}

/** Search finds plainer counterexamples than a lead gives, so it first gets this many conflicts. */
const BEFORE_LEAD = 100;
const FEW_INPUTS = 16;

export async function compareSides(sides: [Side, Side], terms: Terms, control: Control, lead?: Lead): Promise<Outcome> {
  const views = sides.map(({ view }) => view);
  const parts = control.interruptibly(() => views.map((view) => new HiddenPart(view)));
  const judge = new Judge(parts, terms, control);
  const inDetail = async (): Promise<"same" | string[] | undefined> => {
    const wider = control.interruptibly(() => revealed(sides, parts));
    if (!wider.every((part) => part.isDetermined)) return undefined;
    const shown = await new Directions(wider, terms, control, true).difference();
    return shown?.filter((name) => views.some((view) => view.shown.has(name))) ?? "same";
  };
  const translated = (difference?: Difference): Outcome => ({ difference, method: "translation" });
  const hasDetails = sides.some(({ details }) => details.size > 0);
  const suspect = hasDetails ? await inDetail() : undefined;
  if (suspect === "same") return translated();
  if (views.some(({ source }) => source.semantics.kind === "preferred" && source.semantics.rules.length > 0))
    return { difference: await comparePreferred(views, terms, control), method: "enumeration" };
  let difference = suspect && (await judge.differenceAt(suspect));
  if (difference) return translated(difference);
  const shown = await new Directions(parts, terms, control, false).difference(lead);
  if ((difference = shown && (await judge.differenceAt(shown)))) return translated(difference);
  if (parts.every(({ isDetermined, view }) => isDetermined && !hasValues(view.program))) {
    if (shown) throw new Error("the translation gave a false counterexample");
    return translated();
  }
  if (!hasDetails && (await inDetail()) === "same") return translated();
  return { difference: await judge.enumerate(), method: "enumeration" };
}

/** Encodings often share their hidden choices and their details. If they agree with those shown, they agree without. */
function revealed(sides: Side[], parts: HiddenPart[]): HiddenPart[] {
  const names = sides.map((side) => side.names());
  const chosen = new Set(parts.flatMap(({ open }, i) => open.flatMap((atom) => names[i][atom] ?? [])));
  return sides.map(({ view, details }, i) => {
    const shown = new Map([...view.shown, ...details]);
    for (const [atom, name] of names[i].entries())
      if (name !== undefined && chosen.has(name)) shown.set(`#hidden ${name}`, atom);
    // Auxiliary atoms are paired by their order, which is right where both programs have the same aggregates.
    const detailed = new Set(Array.from(details.values(), Math.abs));
    const auxiliary = parts[i].open.filter((atom) => names[i][atom] === undefined && !detailed.has(atom));
    for (const [place, atom] of auxiliary.entries()) shown.set(`#auxiliary ${place}`, atom);
    return new HiddenPart(view.withShown(shown));
  });
}

/** Searches each direction in which the translation is sound. */
class Directions {
  private readonly provers: Prover[] = [];

  /** `showsConstraints`: the parts show which constraints apply. */
  constructor(
    private readonly parts: HiddenPart[],
    private readonly terms: Terms,
    private readonly control: Control,
    private readonly showsConstraints: boolean,
  ) {}

  /** What an answer set shows that the other program lacks. */
  async difference(lead?: Lead): Promise<string[] | undefined> {
    const sides = [0, 1].filter((side) => this.parts[1 - side].isDetermined);
    if (lead && sides.includes(lead.side)) {
      for (const side of sides)
        if ((await this.prover(side).tries([], BEFORE_LEAD)) === "satisfiable") return this.plainest(side);
      const inputs = lead.inputs.map((name) => this.parts[lead.side].view.literalOf(name));
      if (await this.differsWith(lead.side, inputs)) return this.plainest(lead.side);
    }
    for (const side of sides) if (await this.prover(side).allows([])) return this.plainest(side);
    return undefined;
  }

  private prover(side: number): Prover {
    const { parts, terms, control, showsConstraints } = this;
    return (this.provers[side] ??= new Prover(
      control.interruptibly(() =>
        differenceProgram(parts[side].view, parts[1 - side], terms.priorities, showsConstraints),
      ),
      control,
      this.inputs(side),
    ));
  }

  private inputs(side: number): Literal[] {
    return [...this.parts[side].view.shown].filter(([name]) => this.terms.isInput(name)).map(([, literal]) => literal);
  }

  private differsWith(side: number, some: readonly Literal[]): Promise<boolean> {
    const taken = new Set(some);
    return this.prover(side).allows(
      this.inputs(side).map((input) => (taken.has(input) ? input : -input)),
      true,
    );
  }

  /** Leaves inputs out of the difference that the prover holds: first in bulk, then each while the rest may change. */
  private async plainest(side: number): Promise<string[]> {
    const [prover, inputs, { view }] = [this.prover(side), this.inputs(side), this.parts[side]];
    const holds: Truth = (literal) => prover.holds(literal);
    let [shown, used] = [view.shownIn(holds), new Set(inputs.filter(holds))];
    const taken = (differs: boolean): boolean => {
      if (differs) [shown, used] = [view.shownIn(holds), new Set(inputs.filter(holds))];
      return differs;
    };
    if (used.size > FEW_INPUTS) await shrunk([...used], async (rest) => taken(await this.differsWith(side, rest)));
    for (const input of [...used].reverse()) {
      if (!used.has(input)) continue;
      taken(
        await prover.allows(
          inputs.filter((each) => each === input || !used.has(each)).map((each) => -each),
          true,
        ),
      );
    }
    return shown;
  }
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
    const tally = new Tally(shown, terms);
    try {
      for (let round = 0; ; round++) {
        const found = [!(await streams[0].next()).done, !(await streams[1].next()).done];
        for (const [side, prover] of provers.entries()) {
          if (found[side])
            tally.add(
              side,
              prover.values(),
              costsOf(parts[side].view.source, (literal) => prover.holds(literal), terms.priorities),
            );
        }
        if (found[0] !== found[1] && (terms.counts || round === 0)) return tally.difference([found[0] ? 0 : 1]);
        if (!found.includes(true) || (!terms.counts && terms.priorities.length === 0)) return tally.difference();
      }
    } finally {
      for (const stream of streams) await stream.return(undefined);
    }
  }
}
