import { NEVER } from "../../ground/emitter.js";
import type { Runtime } from "../../ground/runtime.js";
import type { Predicate } from "../../ground/store/predicate.js";
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import type { Session } from "../../solve/session.js";
import { Misuse } from "../interpreter.js";
import { termOf, type Term } from "../terms.js";
import { oddlyNamed, termOfValue, valueOfTerm } from "../values.js";

export type SymbolicAtom = [symbol: Term, literal: Literal, isFact: boolean, isExternal: boolean];
type Signature = [name: string, arity: number, isPositive: boolean];

/** A script gives a literal by its number, or as an atom with a sign. */
export type GivenLiteral = number | [atom: Term, isPositive: boolean];

/** `Control.symbolic_atoms`, and the literals that scripts know atoms by. */
export class Atoms {
  /** Stands for the atoms that grounding has found false, and its negation for the facts. */
  readonly bottom: number;
  /** The external atoms that `cleanup` has taken out. */
  readonly removed = new Set<number>();
  private readonly runtime: Runtime;

  constructor(private readonly session: Session) {
    this.runtime = session.grounder!.runtime;
    this.bottom = session.program.newAtom();
  }

  literal(given: GivenLiteral): Literal {
    if (typeof given !== "number") return (given[1] ? 1 : -1) * this.ofState(this.stateOf(given[0]));
    if (Number.isInteger(given) && given !== 0 && Math.abs(given) <= this.session.program.atomCount) return given;
    throw new Misuse(`the program has no literal ${given}`, "take literals from symbolic_atoms");
  }

  ofState(state: Literal): Literal {
    return state === NEVER ? this.bottom : state === ALWAYS ? -this.bottom : state;
  }

  lookUp(symbol: Term): SymbolicAtom | undefined {
    return this.described(symbol, this.stateOf(symbol));
  }

  /** Those of one signature, or all. */
  list(...signature: Signature | []): SymbolicAtom[] {
    const { parsed, values } = this.runtime;
    const chosen = this.predicates().filter((each) => signature.every((part, i) => part === this.signatureOf(each)[i]));
    return chosen.flatMap((predicate) => {
      const name = values.nameOf(predicate.functor);
      const atoms = Array.from({ length: predicate.count }, (_, row) => {
        const cells = predicate.cells.subarray(predicate.start(row), predicate.start(row) + predicate.arity);
        const args = Array.from(cells, (cell) => termOfValue(cell, parsed));
        return this.described({ name, args }, predicate.state(row));
      });
      return atoms.filter((atom) => atom !== undefined);
    });
  }

  signatures(): Signature[] {
    return this.predicates().map((predicate) => this.signatureOf(predicate));
  }

  /** Gives the terms that the program, as it stands, shows as these texts. */
  reader(): (text: string) => Term {
    const { parsed, values } = this.runtime;
    const terms = new Map<string, Term>();
    if (oddlyNamed.has(parsed)) {
      const { shown } = this.session.grounder!.directives;
      const all = this.list().map(([symbol]) => valueOfTerm(symbol, parsed));
      shown.forEachKnown((number) => all.push(shown.term(number)));
      for (const value of all) terms.set(values.text(value), termOfValue(value, parsed));
    }
    return (text) => terms.get(text) ?? terms.set(text, termOf(text, "gringo")).get(text)!;
  }

  private predicates(): Predicate[] {
    const { domain, values } = this.runtime;
    return domain.predicates.filter(({ functor }) => values.nameOf(functor)[0] !== "#");
  }

  private signatureOf({ functor, arity }: Predicate): Signature {
    return [this.runtime.values.nameOf(functor & ~1), arity, (functor & 1) === 0];
  }

  private stateOf(symbol: Term): Literal {
    const { runtime } = this;
    const { values, domain, parsed } = runtime;
    const atom = valueOfTerm(symbol, parsed);
    const predicate = values.isSymbolic(atom) && domain.existing(values.functorOf(atom), values.arityOf(atom));
    return predicate ? predicate.literal(runtime.load(atom)) : NEVER;
  }

  private described(symbol: Term, state: Literal): SymbolicAtom | undefined {
    const { session } = this;
    const isExternal = session.isExternal(state);
    if (state === NEVER || (this.removed.has(state) && !isExternal && !session.program.hasRule(state)))
      return undefined;
    return [symbol, this.ofState(state), state === ALWAYS, isExternal];
  }
}
