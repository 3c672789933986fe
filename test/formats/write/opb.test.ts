import fc from "fast-check";
import { expect, it } from "vitest";
import { UNLIMITED } from "../../../src/base/control.js";
import { opbLines } from "../../../src/formats/write/opb.js";
import { Formula } from "../../../src/translate/formula.js";
import { Lowering } from "../../../src/translate/lowering.js";
import { Theory } from "../../../src/translate/theory.js";
import { addRound, modelsOf, randomTheory } from "../../support/backend-contract.js";

function opb(theory: Theory, objective?) {
  const formula = new Formula();
  new Lowering(formula.target("opb"), UNLIMITED).read(theory);
  return [...opbLines({ formula, variableCount: theory.variableCount }, objective, true)];
}

function parsed(line: string) {
  const [, left, bound] = /^((?:[+-]\d+ x\d+ )+)>= (-?\d+) ;\n$/.exec(line)!;
  const terms = [...left.matchAll(/(\S+) x(\d+)/g)].map(([, weight, name]) => [BigInt(weight), +name] as const);
  expect(new Set(terms.map(([, variable]) => variable)).size).toBe(terms.length);
  return (model: number[]) => terms.reduce((sum, [w, x]) => sum + w * BigInt(model[x]), 0n) >= BigInt(bound);
}

it("has exactly the theory's models", () => {
  const property = fc.property(randomTheory(), (rounds) => {
    const theory = new Theory();
    for (const round of rounds) addRound(theory, round);
    const [header, ...lines] = opb(theory);
    const magnitudes = lines.map((line) => line.match(/(?<![x\d])\d+/g)!.reduce((sum, n) => sum + BigInt(n), 0n));
    const bits = Math.max(...magnitudes.map((magnitude) => magnitude.toString(2).length));
    expect(header).toBe(
      `* #variable= ${theory.variableCount} #constraint= ${lines.length} #equal= 0 intsize= ${bits}\n`,
    );
    const constraints = lines.map(parsed);
    const models = Array.from({ length: 2 ** theory.variableCount }, (_, bits) =>
      Array.from({ length: theory.variableCount + 1 }, (_, variable) => ((2 * bits) >> variable) & 1),
    ).filter((model) => constraints.every((holds) => holds(model)));
    expect(models.map(String)).toEqual(modelsOf(rounds).map(String));
  });
  fc.assert(property, { numRuns: 200, seed: 1 });
});

it("is exact when the weights total more than 2^53", () => {
  const theory = new Theory();
  const [guard, a, b] = [theory.newVariable(), theory.newVariable(), theory.newVariable()];
  theory.tighterBound(guard, { literals: [-a, -b], weights: [2 ** 52, 2 ** 52 - 1], bound: 2 ** 53 - 2 });
  expect(opb(theory)[2]).toBe(
    "-4503599627370496 x3 -4503599627370495 x4 -9007199254740990 x2 >= -9007199254740991 ;\n",
  );
});

it("puts the objective before the constraints", () =>
  expect(opb(new Theory(), { literals: [-1], weights: [5] })).toEqual([
    "* #variable= 1 #constraint= 1 #equal= 0 intsize= 3\n",
    "min: -5 x1 ;\n",
    "+1 x1 >= 1 ;\n",
  ]));
