import type { Literal } from "../../program/ground-program.js";
import type { Session } from "../../solve/session.js";
import type { Answer } from "../../solve/summary.js";
import type { Term } from "../terms.js";
import { termOfValue, valueOfTerm } from "../values.js";
import type { Atoms } from "./atoms.js";

export type Selection = "shown" | "atoms" | "terms";

/** An answer as a script sees it. It is copied, since search goes on a little before it waits. */
export class Model {
  private readonly answer: Answer;
  private readonly truth: Uint8Array;
  private readonly extension: Term[] = [];

  constructor(
    answer: Answer,
    readonly isOptimal: boolean,
    private readonly session: Session,
    private readonly atoms: Atoms,
    private readonly termOf: (text: string) => Term,
  ) {
    this.answer = answer.retained();
    const truth = (this.truth = new Uint8Array(session.program.atomCount + 1));
    if (!answer.consequences) for (let atom = 1; atom < truth.length; atom++) truth[atom] = +answer.holds(atom);
    else for (const symbol of this.shown()) truth[Math.max(0, atoms.literal([symbol, true]))] = 1;
    truth[session.bottom] = 0;
  }

  get number(): number {
    return this.answer.number;
  }

  get costs(): number[] {
    return this.answer.costs ?? [];
  }

  holds(literal: Literal): boolean {
    return (this.truth[Math.abs(literal)] === 1) === literal > 0;
  }

  /** `complement` gives the false ones instead. */
  symbols(selection: Selection, complement: boolean): Term[] {
    const { atoms, session } = this;
    const grounder = session.grounder!;
    const { parsed } = grounder.runtime;
    const { program, directives } = grounder;
    const isWanted = (literal: Literal): boolean => this.holds(literal) !== complement;
    if (selection === "atoms")
      return atoms.list().flatMap(([symbol, number]) => (isWanted(atoms.literal(number)) ? [symbol] : []));
    if (selection === "shown") {
      if (!complement) return this.shown();
      const texts = new Set(Array.from(program.outputName.view(), (name) => program.nameOf(name)));
      for (const text of this.answer.atoms()) texts.delete(text);
      return [...texts].map(this.termOf);
    }
    const terms: Term[] = [];
    directives.shown.forEachKnown((number, condition) => {
      if (isWanted(session.literalOf(condition))) terms.push(termOfValue(directives.shown.term(number), parsed));
    });
    return terms;
  }

  extend(symbols: Term[]): void {
    for (const symbol of symbols) this.extension.push(symbol);
  }

  added(): Term[] {
    return this.extension;
  }

  /** With the symbols that the script has added. */
  printed(): Answer {
    const { parsed, values } = this.session.grounder!.runtime;
    const { answer } = this;
    const atoms = [...answer.atoms(), ...this.extension.map((symbol) => values.text(valueOfTerm(symbol, parsed)))];
    const extended: Answer = {
      number: answer.number,
      costs: answer.costs,
      consequences: answer.consequences,
      atoms: () => atoms,
      details: () => answer.details(),
      holds: (atom) => this.holds(atom),
      retained: () => extended,
    };
    return extended;
  }

  private shown(): Term[] {
    return this.answer.atoms().map(this.termOf);
  }
}
