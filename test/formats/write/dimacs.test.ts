import { expect, it } from "vitest";
import { UNLIMITED } from "../../../src/base/control.js";
import { dimacsLines } from "../../../src/formats/write/dimacs.js";
import { Formula } from "../../../src/translate/formula.js";
import { Lowering } from "../../../src/translate/lowering.js";
import { Theory } from "../../../src/translate/theory.js";

function dimacs(build: (theory: Theory) => void, extras = {}) {
  const [theory, formula] = [new Theory(), new Formula()];
  build(theory);
  const lowering = new Lowering(formula.target("dimacs"), UNLIMITED);
  lowering.read(theory);
  return [...dimacsLines({ formula, variableCount: lowering.circuit.variableCount, ...extras })].join("");
}

it("writes definitions as clauses, and counts the units in the header", () => {
  const text = dimacs((t) => t.and(t.newVariable(), [t.newVariable(), -t.newVariable()]), { units: [-3] });
  expect(text).toBe("p cnf 4 5\n1 0\n-2 3 0\n-2 -4 0\n2 -3 4 0\n-3 0\n");
});

it("writes the empty clause as a contradiction", () =>
  expect(dimacs((theory) => theory.clause([]))).toBe("p cnf 1 2\n1 0\n-1 0\n"));

it("keeps a comment with line breaks on its line", () =>
  expect(dimacs(() => undefined, { comments: ["a\n-1 0\r"] })).toBe("c a\\n-1 0\\r\np cnf 1 1\n1 0\n"));
