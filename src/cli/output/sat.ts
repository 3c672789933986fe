/** clasp's output for DIMACS, WCNF and OPB files, which is that of the SAT and Pseudo-Boolean Competitions. */
import type { FormulaFormat } from "../../formats/formulas/recognise.js";
import type { GroundProgram } from "../../program/ground-program.js";
import type { Answer, Result } from "../../solve/summary.js";
import { stdout } from "./stdout.js";
import { TextPrinter, type TextStyle } from "./text.js";

/** A `v` line ends with the literal that reaches this, if spaces part them. */
const LINE_WIDTH = 70;

/** The formula that is solved. Its parts become known as it is read. */
export class ShownFormula {
  format: FormulaFormat | undefined;
  /** In the order of printing. */
  private names: string[] = [];
  /** Only OPB has other names than x1, x2 and so on. */
  isNumbered = true;

  listVariables(program: GroundProgram): void {
    this.names = [...new Set(program.outputName.view())].map((name) => program.nameOf(name));
    if (this.format !== "opb") return;
    this.isNumbered = this.names.every((name) => /^x[1-9]\d{0,14}$/.test(name));
    if (this.isNumbered) this.names.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  }

  /** Each variable, with `-` before it if it is false. Consequences are no assignment, so they have only the true ones. */
  literals(answer: Answer, write: (nameOrNumber: string) => string = String): string[] {
    const trueOnes = new Set(answer.atoms());
    const names = answer.consequences ? this.names.filter((name) => trueOnes.has(name)) : this.names;
    return names.map((name) => (trueOnes.has(name) ? "" : "-") + write(this.isNumbered ? name.slice(1) : name));
  }

  /** As JSON has them. */
  values(answer: Answer): string[] | number[] {
    return this.isNumbered ? this.literals(answer).map(Number) : this.literals(answer);
  }
}

export class SatPrinter extends TextPrinter {
  protected override readonly comment = "c ";
  protected override readonly costLabel = "o";

  constructor(
    style: TextStyle,
    private readonly formula: ShownFormula,
  ) {
    super(style);
  }

  protected override printAtoms(answer: Answer): void {
    const { format, isNumbered } = this.formula;
    const { around = [format === "opb" && isNumbered ? "x" : "", ""], separator = " " } = this.style;
    const between = separator === "\n" ? "\nv " : separator;
    let line = "";
    for (const literal of this.formula.literals(answer, (variable) => around.join(variable))) {
      const isFull = separator === " " && line.length >= LINE_WIDTH;
      if (isFull) stdout.write(`v ${line}\n`);
      line = line === "" || isFull ? literal : line + between + literal;
    }
    stdout.write(`v ${line}${format === "opb" ? "" : `${between}0`}\n`);
  }

  protected override printResult(result: Result): void {
    stdout.write(`s ${result}\n`);
  }
}
