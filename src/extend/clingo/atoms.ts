import { NEVER } from "../../ground/emitter.js";
import type { Runtime } from "../../ground/runtime.js";
import type { Predicate } from "../../ground/store/predicate.js";
import { ABSENT } from "../../ground/store/table.js";
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import type { Session } from "../../solve/session.js";
import { Misuse } from "../interpreter.js";
import { termOf, type Term } from "../terms.js";
import { oddlyNamed, termOfValue, valueOfTerm } from "../values.js";
import { LateFacts } from "./late-facts.js";
import { Numbering } from "./numbering.js";

export type SymbolicAtom = [symbol: Term, number: number, isFact: boolean, isExternal: boolean];
type Signature = [name: string, arity: number, isPositive: boolean];

/** A script gives a literal by its number, or as an atom with a sign. */
export type GivenLiteral = number | [atom: Term, isPositive: boolean];

/** `Control.symbolic_atoms`, and the way between a script's literals and the ground program's. */
export class Atoms {
  /** The external atoms that `cleanup` has taken out. */
  readonly removed = new Set<number>();
  private readonly runtime: Runtime;
  private readonly numbering: Numbering;
  private readonly lateFacts: LateFacts;

  constructor(private readonly session: Session) {
    this.runtime = session.grounder!.runtime;
    this.numbering = new Numbering(this.runtime.domain);
    this.lateFacts = new LateFacts(session.grounder!);
  }

  /** Gives a new atom without a symbol, by the script's number for it. */
  newAtom(): number {
    return this.numbering.add(this.session.program.newAtom());
  }

  /** In the script's numbers. An atom that the program lacks gets one that stands for falsity. */
  number(given: GivenLiteral): number {
    if (typeof given === "number") return given;
    const found = this.find(given[0]);
    return (given[1] ? 1 : -1) * (found ? this.numbering.ofRow(...found) : this.numbering.add(NEVER));
  }

  /** In the ground program's numbers. */
  literal(given: GivenLiteral): Literal {
    const { session, runtime } = this;
    if (typeof given !== "number")
      return (given[1] ? 1 : -1) * session.literalOf(session.stateOf(valueOfTerm(given[0], runtime.parsed)));
    const state = this.numbering.stateOf(Math.abs(given));
    if (state !== undefined) return Math.sign(given) * session.literalOf(state);
    throw new Misuse(`the program has no literal ${given}`, "take literals from symbolic_atoms");
  }

  lookUp(symbol: Term): SymbolicAtom | undefined {
    const found = this.find(symbol);
    return found && this.described(symbol, ...found);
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
        return this.described({ name, args }, predicate, row);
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

  /** As in clingo, those that facts have begun come last. */
  private predicates(): Predicate[] {
    const { domain, values } = this.runtime;
    const isGiven = (predicate: Predicate): number => +(predicate.count > 0 && predicate.state(0) === ALWAYS);
    return domain.predicates
      .filter(({ functor }) => values.nameOf(functor)[0] !== "#")
      .sort((a, b) => isGiven(a) - isGiven(b));
  }

  private signatureOf({ functor, arity }: Predicate): Signature {
    return [this.runtime.values.nameOf(functor & ~1), arity, (functor & 1) === 0];
  }

  private find(symbol: Term): [Predicate, row: number] | undefined {
    const { runtime } = this;
    const { values, domain, parsed } = runtime;
    const atom = valueOfTerm(symbol, parsed);
    const predicate = values.isSymbolic(atom) && domain.existing(values.functorOf(atom), values.arityOf(atom));
    const row = predicate ? predicate.find(runtime.load(atom), 0) : ABSENT;
    return predicate && row !== ABSENT ? [predicate, row] : undefined;
  }

  private described(symbol: Term, predicate: Predicate, row: number): SymbolicAtom | undefined {
    const { session } = this;
    const state = predicate.state(row);
    const isExternal = session.isExternal(state);
    if (state === NEVER || (this.removed.has(state) && !isExternal && !session.program.hasRule(state)))
      return undefined;
    return [symbol, this.numbering.ofRow(predicate, row), state === ALWAYS || this.lateFacts.has(state), isExternal];
  }
}
