import { GroundProgram, type Literal } from "../../program/ground-program.js";

/** The first atom is a fact. */
export const TRUE = 1;
export const FALSE = -1;

/** Builds an acyclic ground program. Constants are folded, so what cannot happen yet gets no atom. */
export class Rules {
  readonly program = new GroundProgram();

  constructor() {
    this.program.addRule(false, [this.program.newAtom()], []);
  }

  /** An atom that may hold where the body does. */
  choice(body: readonly Literal[] = []): Literal {
    return this.define(true, [body]);
  }

  /** An atom that holds just where one of the bodies does. */
  atom(bodies: readonly (readonly Literal[])[]): Literal {
    return this.define(false, bodies);
  }

  and(literals: readonly Literal[]): Literal {
    const open = withoutTrue(literals);
    return open.length <= 1 ? (open[0] ?? TRUE) : this.atom([open]);
  }

  or(literals: readonly Literal[]): Literal {
    const open = withoutFalse(literals);
    if (open.includes(TRUE)) return TRUE;
    return open.length === 1 ? open[0] : this.atom(open.map((literal) => [literal]));
  }

  atLeastTwo(literals: readonly Literal[]): Literal {
    if (withoutFalse(literals).length < 2) return FALSE;
    const atom = this.program.newAtom();
    this.addAtLeastTwo([atom], literals);
    return atom;
  }

  atMostOne(literals: readonly Literal[]): void {
    this.addAtLeastTwo([], literals);
  }

  /** No answer set has all these literals. */
  forbid(literals: readonly Literal[]): void {
    if (!literals.includes(FALSE)) this.program.addRule(false, [], withoutTrue(literals));
  }

  private addAtLeastTwo(head: number[], literals: readonly Literal[]): void {
    const open = withoutFalse(literals);
    if (open.length >= 2) this.program.addWeightRule(false, head, 2, open, new Array(open.length).fill(1));
  }

  private define(isChoice: boolean, bodies: readonly (readonly Literal[])[]): Literal {
    const possible = bodies.filter((body) => !body.includes(FALSE));
    if (possible.length === 0) return FALSE;
    const atom = this.program.newAtom();
    for (const body of possible) this.program.addRule(isChoice, [atom], withoutTrue(body));
    return atom;
  }
}

const withoutTrue = (literals: readonly Literal[]): Literal[] => literals.filter((literal) => literal !== TRUE);
const withoutFalse = (literals: readonly Literal[]): Literal[] => literals.filter((literal) => literal !== FALSE);
