import { holds, type Verdict } from "../backends/backend.js";
import { CoreBackend } from "../backends/core/core.js";
import type { Control } from "../base/control.js";
import type { GroundProgram, Literal } from "../program/ground-program.js";
import { Search } from "../solve/search.js";
import { DEFAULT_SETTINGS } from "../solve/settings.js";
import { translated } from "../translate/completion.js";
import { TRUE } from "../translate/theory.js";

const EASY_CONFLICTS = 5000;

/** Answers questions about one ground program on the core, in the program's own literals. */
export class Prover {
  private readonly search: Search;
  private guard = TRUE;

  /** `kept`, if given, has all the atoms that will be assumed; the solver may then eliminate the others. */
  constructor(program: GroundProgram, control: Control, kept?: readonly Literal[]) {
    const backend = new CoreBackend({}, control);
    this.search = control.interruptibly(() => new Search(program, backend, DEFAULT_SETTINGS, control));
    if (kept) backend.keep(this.inTheory(kept));
  }

  /** The effort of all questions so far. */
  get ticks(): number {
    return this.search.statistics().Ticks;
  }

  /** Whether an answer set has all these literals. `ifEasy` makes it give false rather than search for long. */
  async allows(assumptions: readonly Literal[], ifEasy = false): Promise<boolean> {
    return (await this.tries(assumptions, ifEasy ? EASY_CONFLICTS : Infinity)) === "satisfiable";
  }

  /** As `allows`, but tells a refutation from a search that it has given up. */
  tries(assumptions: readonly Literal[], conflicts = EASY_CONFLICTS): Promise<Verdict> {
    return this.search.next([...this.inTheory(assumptions), ...(this.guard === TRUE ? [] : [this.guard])], conflicts);
  }

  /** After `allows` gave true. */
  holds(literal: Literal): boolean {
    return holds(this.search.backend.model(), translated(this.search.literalOf, literal));
  }

  /** After `allows` gave false: those of its assumptions that were needed. */
  needed(assumptions: readonly Literal[]): Literal[] {
    const core = new Set(this.search.backend.core());
    return assumptions.filter((literal) => core.has(translated(this.search.literalOf, literal)));
  }

  /** The answer sets with these literals that differ on `atoms`. `holds` reads each. Other questions may follow. */
  async *variants(assumptions: readonly Literal[], atoms: readonly number[]): AsyncGenerator<void> {
    const { theory } = this.search.backend;
    if (atoms.length > 0) this.guard = theory.newVariable();
    try {
      while (await this.allows(assumptions)) {
        yield;
        if (atoms.length === 0) return;
        theory.clause([-this.guard, ...this.inTheory(atoms.map((atom) => (this.holds(atom) ? -atom : atom)))]);
      }
    } finally {
      if (this.guard !== TRUE) theory.clause([-this.guard]);
      this.guard = TRUE;
    }
  }

  /** As `variants` without assumptions, in constant memory. No other question may follow. */
  async *projections(literals: readonly Literal[]): AsyncGenerator<void> {
    const variables = Int32Array.from(new Set(this.inTheory(literals).map(Math.abs))).filter((each) => each !== TRUE);
    while ((await this.search.next([])) === "satisfiable") {
      yield;
      this.search.backend.excludeModel({ variables, determinesAll: false });
    }
  }

  private inTheory(literals: readonly Literal[]): number[] {
    return literals.map((literal) => translated(this.search.literalOf, literal));
  }
}

/** For each atom, 1 if it holds. */
export function modelOf(atomCount: number, holds: (atom: number) => boolean): Uint8Array {
  return Uint8Array.from({ length: atomCount + 1 }, (_, atom) => +(atom > 0 && holds(atom)));
}
