/** What omission and domain abstraction have in common. */
import type { Control } from "../../base/control.js";
import type { Provenance } from "../provenance/provenance.js";
import type { GroundProgram, Literal } from "../../program/ground-program.js";
import { Prover } from "../prover.js";
import { View } from "../view.js";
import type { Abstraction, Refinement } from "./results.js";

/** An omitted atom, or a clustered element. */
export type Detail = number;

/** One abstract program. */
export interface Level {
  program: GroundProgram;
  /** By atom. */
  names(): (string | undefined)[];
  /** What becomes of a text that the original shows; undefined if it is omitted. */
  image(shown: string): string | undefined;
  isLost(detail: Detail): boolean;
  describe(): Pick<Abstraction, "omitted" | "clusters" | "sort" | "size" | "grid">;
}

export type Cause = { needed: Detail[] } & Pick<Refinement, "facts" | "involved">;

/** The abstractions between the one that was asked for and the program itself. */
export interface Family {
  readonly omits: boolean;
  /** Those that the coarsest has lost. */
  readonly details: readonly Detail[];
  readonly original: GroundProgram;
  readonly provenance: Provenance;
  level(restored: readonly Detail[]): Level;
  nameOf(detail: Detail): string;
  /** The details that a named atom of the provenance is about. */
  detailsOf(atom: number): Detail[];
  /** Whether the abstractions take an atom of the provenance as it is, so that its rules are beyond doubt. */
  isGiven(atom: number): boolean;
  /** Pre: the level has no answer set, and needs each of these. Gives what a reader should look at. */
  cause(restored: readonly Detail[]): Promise<Cause>;
}

/** A copy of a finer program that shows what the level would. */
export function seenAt(level: Level, program: GroundProgram): View {
  const view = new View(program);
  const shown = new Map<string, Literal>();
  for (const [text, literal] of view.shown) {
    const image = level.image(text);
    if (image === undefined) continue;
    if (!shown.has(image)) shown.set(image, view.program.newAtom());
    view.program.addRule(false, [shown.get(image)!], [literal]);
  }
  return view.withShown(shown);
}

/** Tells of answers of the level whether the finer program has an answer set that comes to them. */
export function realiser(
  level: Level,
  program: GroundProgram,
  control: Control,
): (answer: readonly string[]) => Promise<boolean> {
  const view = control.interruptibly(() => seenAt(level, program));
  const prover = new Prover(view.program, control);
  return (answer) => prover.allows(view.showing(new Set(answer)));
}

/** Each set of shown atoms comes once. */
export async function* answersOf(program: GroundProgram, control: Control): AsyncGenerator<string[]> {
  const view = control.interruptibly(() => new View(program));
  const prover = new Prover(view.program, control);
  const found = prover.projections([...view.shown.values()]);
  while (!(await found.next()).done) yield view.shownIn((literal) => prover.holds(literal));
}

export async function isSatisfiable(program: GroundProgram, control: Control): Promise<boolean> {
  return !(await answersOf(program, control).next()).done;
}
