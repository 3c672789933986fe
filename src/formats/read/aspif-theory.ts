import type { Literal } from "../../program/ground-program.js";
import { compoundTerm, numberTerm, symbolTerm } from "../../program/theory-atoms.js";
import type { TheoryAtom, TheoryElement, TheoryTerm } from "../../program/theory-atoms.js";
import { addTheoryAtoms } from "../../program/theory-step.js";
import { Fault } from "../../syntax/limits.js";
import { DIFFERENCE } from "../../syntax/theories.js";
import type { NumericReader } from "./numeric.js";

/** Their codes count down from -1. */
export const ASPIF_SEQUENCES = ["tuple", "set", "list"] as const;

/** clingo-dl's names for `&diff`, which tell where it stood. */
export const ASPIF_DIFFERENCES = { head: "__diff_h", directive: "__diff_h", body: "__diff_b" };

/** Reads aspif's statements of type 9. */
export class TheoryReader {
  /** Those of the current step. */
  private readonly atoms: TheoryAtom[] = [];
  private readonly terms = new Map<number, TheoryTerm>();
  private readonly elements = new Map<number, TheoryElement>();

  constructor(private readonly reader: NumericReader) {}

  read(): void {
    const { reader, terms } = this;
    const type = reader.integer("a type of theory statement", 0, 6);
    if (type === 3) reader.fail("3 is no type of theory statement");
    const id = reader.integer(type < 5 ? "an identifier" : "an atom", 0);
    if (type === 0) terms.set(id, numberTerm(reader.integer("a number")));
    else if (type === 1) terms.set(id, symbolTerm(reader.countedText()));
    else if (type === 2) this.reporting(() => terms.set(id, this.compound()));
    else if (type === 4)
      this.elements.set(id, {
        tuple: this.list(() => this.term()),
        condition: this.list<Literal>(() => reader.literal()),
      });
    else this.atom(id && reader.atomNumbered(id), type === 6);
  }

  /** Only now is it known which atoms stand in heads. */
  endStep(): void {
    const { program } = this.reader;
    const atoms = this.atoms.splice(0).map((each): TheoryAtom => {
      const { atom, name } = each;
      const marked = (["head", "body"] as const).find((occurrence) => ASPIF_DIFFERENCES[occurrence] === name.text);
      const isDefined = program.hasRule(atom) || program.externals.has(atom);
      const occurrence = atom === 0 ? "directive" : (marked ?? (isDefined ? "head" : "body"));
      return { ...each, occurrence, name: marked ? symbolTerm(DIFFERENCE) : name };
    });
    this.reporting(() => addTheoryAtoms(program, atoms));
  }

  private reporting(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof Fault) this.reader.fail(error.message, error.hint, error.code);
      throw error;
    }
  }

  private compound(): TheoryTerm {
    const code = this.reader.integer("a function or a kind of brackets", -ASPIF_SEQUENCES.length);
    const name = code < 0 ? "" : this.defined(this.terms, code, "term").text;
    return compoundTerm(
      ASPIF_SEQUENCES[-1 - code] ?? "function",
      name,
      this.list(() => this.term()),
    );
  }

  private atom(atom: number, hasGuard: boolean): void {
    const name = this.term();
    const elements = this.list(() => this.defined(this.elements, this.reader.integer("an element", 0), "element"));
    const guard = hasGuard ? { operator: this.term().text, term: this.term() } : undefined;
    if (name.text.startsWith("#")) this.reader.fail(`${name.text.slice(0, 40)} is no name of a theory atom`);
    this.atoms.push({ atom, occurrence: "head", name, elements, guard, at: -1 });
  }

  private term(): TheoryTerm {
    return this.defined(this.terms, this.reader.integer("a term", 0), "term");
  }

  private defined<T>(known: ReadonlyMap<number, T>, id: number, what: string): T {
    return known.get(id) ?? this.reader.fail(`no earlier line defines the theory ${what} ${id}`);
  }

  private list<T>(item: () => T): T[] {
    const items: T[] = [];
    for (let n = this.reader.count(); n > 0; n--) items.push(item());
    return items;
  }
}
