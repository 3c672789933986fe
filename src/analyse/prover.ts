import { holds, type Verdict } from "../backends/backend.js";
import type { Control } from "../base/control.js";
import type { GroundProgram, Literal } from "../program/ground-program.js";
import type { Search } from "../solve/search.js";
import { Session, type Inquiry } from "../solve/session.js";
import { DEFAULT_SETTINGS } from "../solve/settings.js";
import { translated } from "../translate/completion.js";
import { TRUE } from "../translate/theory.js";

export type Truth = (literal: Literal) => boolean;

const EASY_CONFLICTS = 5000;

/** Asks a session many questions about one ground program, in the program's own literals. */
export class Prover {
  private inquiry: Inquiry | undefined;
  private guard = TRUE;

  /** `kept`, if given, has all the atoms that will be assumed; the solver may then eliminate the others. */
  constructor(
    private readonly program: GroundProgram,
    private readonly control: Control,
    private readonly kept?: readonly Literal[],
  ) {}

  /** The effort of all questions so far. */
  get ticks(): number {
    return this.inquiry?.search.statistics().Ticks ?? 0;
  }

  /** Whether an answer set has all these literals. `ifEasy` makes it give false rather than search for long. */
  async allows(assumptions: readonly Literal[], ifEasy = false): Promise<boolean> {
    return (await this.tries(assumptions, ifEasy ? EASY_CONFLICTS : Infinity)) === "satisfiable";
  }

  /** As `allows`, but tells a refutation from a search that it has given up. */
  async tries(assumptions: readonly Literal[], conflicts = EASY_CONFLICTS): Promise<Verdict> {
    const inquiry = this.inquiry ?? (await this.open());
    return inquiry.next([...this.inTheory(assumptions), ...(this.guard === TRUE ? [] : [this.guard])], conflicts);
  }

  /** After `allows` gave true: the values of `&diff`, as answers show them. */
  values(): string[] {
    return this.search.differences?.shown(this.search.backend.model()) ?? [];
  }

  /** After `allows` gave true. */
  holds(literal: Literal): boolean {
    return holds(this.search.backend.model(), translated(this.search.literalOf, literal));
  }

  /** After `allows` gave false: those of its assumptions that were needed. */
  needed(assumptions: readonly Literal[]): Literal[] {
    const core = new Set(this.search.backend.failedAssumptions());
    return assumptions.filter((literal) => core.has(translated(this.search.literalOf, literal)));
  }

  /** The answer sets with these literals that differ on `atoms`. `holds` reads each. Other questions may follow. */
  async *variants(assumptions: readonly Literal[], atoms: readonly number[]): AsyncGenerator<void> {
    const { theory } = (this.inquiry ?? (await this.open())).search.backend;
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
    const inquiry = this.inquiry ?? (await this.open());
    const variables = Int32Array.from(new Set(this.inTheory(literals).map(Math.abs))).filter((each) => each !== TRUE);
    while ((await inquiry.next([])) === "satisfiable") {
      yield;
      this.search.backend.excludeModel({ variables, determinesAll: false });
    }
  }

  private async open(): Promise<Inquiry> {
    const { program, control, kept } = this;
    this.inquiry = await new Session({ program }, control, { isSingleUse: true }).inquire(DEFAULT_SETTINGS);
    if (kept) this.search.backend.keep?.(this.inTheory(kept));
    return this.inquiry;
  }

  /** Pre: a question has been asked. */
  private get search(): Search {
    return this.inquiry!.search;
  }

  private inTheory(literals: readonly Literal[]): number[] {
    return literals.map((literal) => translated(this.search.literalOf, literal));
  }
}

/** For each atom, 1 if it holds. */
export function modelOf(atomCount: number, holds: (atom: number) => boolean): Uint8Array {
  return Uint8Array.from({ length: atomCount + 1 }, (_, atom) => +(atom > 0 && holds(atom)));
}

export function truthIn(model: Uint8Array): Truth {
  return (literal) => model[Math.abs(literal)] === +(literal > 0);
}
