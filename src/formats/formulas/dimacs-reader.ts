import type { Control } from "../../base/control.js";
import type { GroundProgram, Literal } from "../../program/ground-program.js";
import type { Source } from "../../syntax/source.js";
import { FormulaReader, MOST_VARIABLES, type Warn } from "./formula-reader.js";

/** Reads DIMACS CNF, and WCNF with a header or in the form of the MaxSAT Evaluations since 2022. */
export function readDimacs(source: Source, isWeighted: boolean, control: Control, warn: Warn): GroundProgram {
  return new DimacsReader(source, isWeighted, control, warn).read();
}

class DimacsReader extends FormulaReader {
  /** The atom of each variable, from 1 up to the highest so far. */
  private readonly atoms = [0];
  private header: { clauses: number; top: bigint | undefined } | undefined;

  constructor(
    source: Source,
    private readonly isWeighted: boolean,
    control: Control,
    warn: Warn,
  ) {
    super(source, isWeighted ? "WCNF" : "DIMACS", control, /c/y, warn);
  }

  read(): GroundProgram {
    if (this.accept(/p\s+w?cnf/y)) this.readHeader();
    if (this.isWeighted) this.program.objective(0);
    // SATLIB ends its files with a line of "%".
    while (this.nextToken() && this.text[this.at] !== "%") {
      this.countStatement(this.header?.clauses);
      if (/[aex]/.test(this.text[this.at])) {
        const what = this.text[this.at] === "x" ? "XOR constraints" : "the quantifiers of QDIMACS";
        this.refuse("unsupported", `${what} are not supported`, "give plain clauses");
      }
      const weight = this.isWeighted ? this.softWeight() : undefined;
      const falsified = this.negatedClause();
      if (weight === undefined) this.program.addRule(false, [], falsified);
      else if (weight > 0) this.addCost(0, this.conjunction(falsified), weight);
    }
    this.checkCount(this.header?.clauses, "clauses");
    return this.program;
  }

  private readHeader(): void {
    const variables = this.integer("the number of variables", 0, MOST_VARIABLES);
    const clauses = this.integer("the number of clauses", 0);
    const top = this.isWeighted && !this.atLineEnd() ? BigInt(this.digits("the weight of hard clauses")) : undefined;
    this.endLine();
    this.header = { clauses, top };
    this.atomOf(variables);
  }

  private digits(what: string): string {
    return this.accept(/\d+(?!\S)/y) ?? this.expected(what);
  }

  /** Undefined for a hard clause, whose weight may be of any size. */
  private softWeight(): number | undefined {
    if (this.accept(/h(?!\S)/y)) return undefined;
    const digits = this.digits("a weight or 'h'");
    const top = this.header?.top;
    return top !== undefined && BigInt(digits) >= top ? undefined : this.exact(digits);
  }

  /** Only under a header may clauses share a line or span several: without one, a lost 0 would go unnoticed. */
  private negatedClause(): Literal[] {
    const negated: Literal[] = [];
    for (;;) {
      if (this.header) this.nextToken();
      const literal = this.integer("a literal or the closing 0", -MOST_VARIABLES, MOST_VARIABLES);
      if (literal === 0) break;
      if (this.header && Math.abs(literal) >= this.atoms.length) {
        this.fail(`the header declares no variable ${Math.abs(literal)}`, "correct its number of variables");
      }
      negated.push(literal > 0 ? -this.atomOf(literal) : this.atomOf(-literal));
    }
    if (!this.header && !this.atLineEnd() && this.text[this.at] !== "c") this.endLine();
    return negated;
  }

  private atomOf(variable: number): number {
    const { atoms } = this;
    while (atoms.length <= variable) atoms.push(this.newVariable(`x${atoms.length}`));
    return atoms[variable];
  }
}
