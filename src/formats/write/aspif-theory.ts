import { isDifference } from "../../program/difference-atoms.js";
import { EDGE, isNamed, symbolTerm, type TheoryAtom, type TheoryTerm } from "../../program/theory-atoms.js";
import { ASPIF_DIFFERENCES, ASPIF_SEQUENCES } from "../read/aspif-theory.js";
import type { StatementSink } from "./byte-writer.js";
import { writeCountedText } from "./writing.js";

/** Writes aspif's statements of types 8 and 9. */
export class TheoryWriter {
  /** The nodes of `#edge` last over all steps. */
  private readonly nodes = new Map<string, number>();
  /** By what their statements say. */
  private readonly terms = new Map<string, number>();
  private readonly elements = new Map<string, number>();
  private readonly atoms = new Map<string, number>();
  private readonly known = new Map<TheoryTerm, number>();

  constructor(private readonly out: StatementSink) {}

  /** A solver forgets terms and elements after each step. */
  writeStep(atoms: readonly TheoryAtom[]): void {
    for (const atom of atoms) {
      if (isNamed(atom, EDGE)) this.edge(atom);
      else this.atom(atom);
    }
    for (const table of [this.terms, this.elements, this.atoms, this.known]) table.clear();
  }

  private edge({ elements: [{ tuple, condition }] }: TheoryAtom): void {
    const { nodes } = this;
    const ends = tuple.map(({ text }) => nodes.get(text) ?? nodes.set(text, nodes.size).size - 1);
    this.statement([8, ...ends, ...counted(condition)]);
  }

  private atom(given: TheoryAtom): void {
    const { atom, occurrence, guard } = given;
    const name = this.term(isDifference(given) ? symbolTerm(ASPIF_DIFFERENCES[occurrence]) : given.name);
    const elements = given.elements.map(({ tuple, condition }) =>
      this.numbered(this.elements, 4, [...counted(tuple.map((term) => this.term(term))), ...counted(condition)]),
    );
    const ending = guard ? [this.symbol(guard.operator), this.term(guard.term)] : [];
    const content = [name, ...counted(elements), ...ending];
    const twin = this.atoms.get(content.join());
    // clingo would keep only one of two atoms that read the same, so a rule ties the second to the first.
    if (twin && atom)
      return this.statement(occurrence === "body" ? [1, 0, 1, atom, 0, 1, twin] : [1, 0, 1, twin, 0, 1, atom]);
    this.atoms.set(content.join(), atom);
    this.statement([9, guard ? 6 : 5, atom, ...content]);
  }

  private term(term: TheoryTerm): number {
    const { kind, name, number, args } = term;
    if (kind === "number") return this.numbered(this.terms, 0, [number]);
    if (kind === "symbol") return this.symbol(name);
    if (!this.known.has(term)) {
      const code = kind === "function" ? this.symbol(name) : -1 - ASPIF_SEQUENCES.indexOf(kind);
      this.known.set(term, this.numbered(this.terms, 2, [code, ...counted(args.map((arg) => this.term(arg)))]));
    }
    return this.known.get(term)!;
  }

  private symbol(name: string): number {
    const { terms, out } = this;
    const key = `1 ${name}`;
    if (!terms.has(key)) {
      out.numbers(9, 1, terms.size);
      writeCountedText(out, name);
      out.endLine();
      terms.set(key, terms.size);
    }
    return terms.get(key)!;
  }

  private numbered(table: Map<string, number>, type: number, content: readonly number[]): number {
    const key = `${type} ${content}`;
    if (!table.has(key)) {
      this.statement([9, type, table.size, ...content]);
      table.set(key, table.size);
    }
    return table.get(key)!;
  }

  private statement(numbers: readonly number[]): void {
    for (const number of numbers) this.out.number(number);
    this.out.endLine();
  }
}

const counted = (items: readonly number[]): number[] => [items.length, ...items];
