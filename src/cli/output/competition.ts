import type { Answer, Result } from "../../solve/summary.js";
import { stdout } from "./stdout.js";
import { TextPrinter, type TextStyle } from "./text.js";

const RESULTS: Record<Result, string> = {
  SATISFIABLE: "",
  UNSATISFIABLE: "INCONSISTENT\n",
  "OPTIMUM FOUND": "OPTIMUM\n",
  UNKNOWN: "UNKNOWN\n",
};

/** The layout of the ASP Competition, in which all but answers, costs and the result is a comment. */
export class CompetitionPrinter extends TextPrinter {
  protected override readonly comment = "% ";
  protected override readonly costLabel = "COST";

  constructor(style: TextStyle) {
    super({ ...style, around: style.around ?? ["", "."] });
  }

  protected override printAtoms(answer: Answer): void {
    stdout.write("ANSWER\n");
    super.printAtoms(answer);
  }

  protected override printResult(result: Result): void {
    stdout.write(RESULTS[result]);
  }
}
