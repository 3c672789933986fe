import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UNLIMITED } from "../../../src/base/control.js";
import { InputError, type Diagnostic } from "../../../src/base/errors.js";
import { readDimacs } from "../../../src/formats/formulas/dimacs-reader.js";
import { readOpb } from "../../../src/formats/formulas/opb-reader.js";
import { formulaFormat } from "../../../src/formats/formulas/recognise.js";
import { errorsOf } from "../../support/front-end.js";
import { load } from "../../support/ground.js";
import { runs } from "../../support/random-program.js";
import { solveLoaded } from "../../support/solve.js";

const VARIABLES = [1, 2, 3, 4];
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

/** Each model as its true variables and its cost. */
async function modelsOf(text) {
  const { answers } = await solveLoaded(load(text), { answers: 0, optMode: "enum" });
  return answers.map(({ atoms, costs }) => `${atoms.join(" ")}: ${costs ?? "none"}`).sort();
}

/** `costOf` gives undefined for an assignment that is no model. */
function bruteForce(costOf: (isTrue: (literal: number) => boolean) => number | "none" | undefined) {
  const models = Array.from({ length: 2 ** VARIABLES.length }, (_, bits) => {
    const isTrue = (literal) => ((bits >> (Math.abs(literal) - 1)) & 1) === Number(literal > 0);
    const cost = costOf(isTrue);
    const names = VARIABLES.filter(isTrue).map((variable) => `x${variable}`);
    return cost === undefined ? [] : [`${names.join(" ")}: ${cost}`];
  });
  return models.flat().sort();
}

const literal = fc.constantFrom(...VARIABLES, ...VARIABLES.map((variable) => -variable));

describe("clauses", () => {
  const clauses = fc.array(
    fc.record({ literals: fc.array(literal, { maxLength: 4 }), weight: fc.integer({ min: 0, max: 12 }) }),
    { maxLength: 6 },
  );
  const falseOnes = (all, isTrue) => all.filter(({ literals }) => !literals.some(isTrue));

  it("have the models of their definition", () =>
    fc.assert(
      fc.asyncProperty(clauses, fc.constantFrom(" ", "\n", "\nc note\n"), async (all, gap) => {
        const text = `c a\np cnf 4 ${all.length}\n${all.flatMap(({ literals }) => [...literals, 0]).join(gap)}`;
        expect(await modelsOf(text)).toEqual(bruteForce((isTrue) => (falseOnes(all, isTrue)[0] ? undefined : "none")));
      }),
      runs(60),
    ));

  it.each([
    ["a top", 10, (count) => `p wcnf 4 ${count} 10\n`, String],
    ["no top", Infinity, (count) => `p wcnf 4 ${count}\n`, String],
    ["no header", 10, () => "1 4 -4 0\n", (weight) => (weight < 10 ? weight : "h")],
  ])("cost their weights, with %s", (_, top, header, written) =>
    fc.assert(
      fc.asyncProperty(clauses, async (all) => {
        const lines = all.map(({ literals, weight }) => [written(weight), ...literals, 0].join(" "));
        const expected = bruteForce((isTrue) => {
          const weights = falseOnes(all, isTrue).map(({ weight }) => weight);
          return weights.some((weight) => weight >= top) ? undefined : sum(weights);
        });
        expect(await modelsOf(header(all.length) + lines.join("\n"))).toEqual(expected);
      }),
      runs(60),
    ),
  );
});

describe("pseudo-Boolean constraints", () => {
  const RELATIONS = {
    ">=": (a, b) => a >= b,
    "<=": (a, b) => a <= b,
    "=": (a, b) => a === b,
    ">": (a, b) => a > b,
    "<": (a, b) => a < b,
    "!=": (a, b) => a !== b,
    "≥": (a, b) => a >= b,
    "≤": (a, b) => a <= b,
    "≠": (a, b) => a !== b,
  };
  const number = fc.tuple(fc.integer({ min: -4, max: 4 }), fc.constantFrom(1, 1, 1, 2 ** 48)).map(([a, b]) => a * b);
  const terms = fc.array(fc.tuple(number, fc.array(literal, { minLength: 1, maxLength: 2 })), { maxLength: 5 });
  const constraints = fc.array(
    fc.record({ terms, relation: fc.constantFrom(...Object.keys(RELATIONS)), bound: number, cost: fc.nat(4) }),
    { maxLength: 3 },
  );
  const name = (each) => (each > 0 ? `x${each}` : `~x${-each}`);
  const sumText = (all) => all.map(([weight, factors]) => `${weight} ${factors.map(name).join(" ")}`).join(" ");
  const line = ({ terms, relation, bound }) => `${sumText(terms)} ${relation} ${bound};\n`;
  const valueOf = (all, isTrue) => sum(all.map(([weight, factors]) => (factors.every(isTrue) ? weight : 0)));
  const violated = (all, isTrue) =>
    all.filter(({ terms, relation, bound }) => !RELATIONS[relation](valueOf(terms, isTrue), bound));

  it("have the models and costs of their definition", () =>
    fc.assert(
      fc.asyncProperty(constraints, terms, fc.constantFrom("min", "max"), async (all, objective, goal) => {
        const text = `* #variable= 4 #constraint= ${all.length}\n${goal}: ${sumText(objective)};\n${all.map(line).join("")}`;
        const sign = goal === "min" ? 1 : -1;
        expect(await modelsOf(text)).toEqual(
          bruteForce((isTrue) => (violated(all, isTrue)[0] ? undefined : sign * valueOf(objective, isTrue))),
        );
      }),
      runs(200),
    ));

  it("may be soft", () =>
    fc.assert(
      fc.asyncProperty(constraints, fc.option(fc.nat(8)), async (all, top) => {
        const lines = all.map((each) => (each.cost ? `[${each.cost}] ` : "") + line(each));
        const expected = bruteForce((isTrue) => {
          const costs = violated(all, isTrue).map(({ cost }) => cost);
          return costs.includes(0) || sum(costs) >= (top ?? Infinity) ? undefined : sum(costs);
        });
        expect(await modelsOf(`* #variable= 4\nsoft: ${top ?? ""};\n${lines.join("")}`)).toEqual(expected);
      }),
      runs(150),
    ));
});

it.each([
  ["+1 x1 +1 x2 = 2;", "x1 x2: none"],
  ["min: -2 x1 ; * why\n1 x1>=1;", "x1: -2"],
  ["* #variable= 2 #constraint= 1\n+3*open_1 -2*Shut = 3;", "open_1: none"],
  ["p cnf 1 1\n1 0\n%\n0\n", "x1: none"],
  ["p wcnf 1 2 18446744073709551615\n18446744073709551615 1 0\n3 -1 0", "x1: 3"],
  ["c{\nc}\nh 1 0 c why\n5 0", "x1: 5"],
])("reads %j", async (text, model) => expect(await modelsOf(text)).toEqual([model]));

it.each([
  ["p cnf 2 2\n1 2 0\n", "3:1", "ends after 1 of the 2 clauses"],
  ["p cnf 2 1\n1 2", "2:4", "ends where a literal or the closing 0 should follow"],
  ["p cnf 2 1\n1 -3 0", "2:3", "declares no variable 3"],
  ["p cnf 99999999999 1\n", "1:7", "out of range for the number of variables"],
  ["p cnf 2 1\ne 1 0\n1 0", "2:1", "QDIMACS are not supported"],
  ["p cnf 2 1\nx1 2 0", "2:1", "XOR constraints are not supported"],
  ["h 1 0\n3 1 2\n4 1 0", "2:6", "line ends where a literal"],
  ["h 1 0\n1.5 1 0", "2:1", "expected a weight or 'h'"],
  ["h 1 0\n9007199254740992 1 0", "2:1", "beyond 2^53 - 1"],
  ["+1 x1 +9007199254740993 x2 >= 1;", "1:7", "beyond 2^53 - 1"],
  ["+9007199254740991 x1 -1 x2 >= 1;", "1:31", "add up to more than 2^53 - 1"],
  ["+1 x1 >= 1\n+1 x2 >= 1;", "2:1", "expected ';'"],
  ["+1 x1*x2 >= 1;\n+1 x3 >= 1;", "1:6", "expected a coefficient"],
  ["+1 x1 +0.5 x2 >= 1;", "1:7", "expected a coefficient"],
  ["[2] +1 x1 >= 1;", "1:1", "only a WBO file"],
  ["* #variable= 1 #constraint= 2\n+1 x1 >= 1;\n", "3:1", "ends after 1 of the 2 constraints"],
])("refuses %j", (text, place, cause) => {
  const [error] = errorsOf(text);
  expect(error).toContain(place);
  expect(error).toContain(cause);
});

it.each([
  "* #variable= 12 #constraint= 2 #equal= 0 intsize= 2\n* note\nmin: +1 x1 ;\n+1 x1 +1 x12 != 1 ;\n+1 x2 >= 1 ;",
  "* #variable= 2 #constraint= 1 #soft= 1\nsoft: 20 ;\n[10] +1 x1 >= 1 ;",
  "c note\np cnf 12 2\n1 -12 0\n10 0",
  "p wcnf 2 2 10\n10 1 2 0\n3 -1 0",
])("refuses every beginning of %j", (text) => {
  expect(load(text).program.outputName.length).toBeGreaterThan(0);
  for (let end = 1; end < text.length; end++) expect(() => load(text.slice(0, end)), `${end}`).toThrow(InputError);
});

it.each([
  ["p cnf 2 1\n1 2 0\n0\n", "3:1", /clauses .* 2 for 1 .* lone 0/],
  ["p cnf 2 1\n1 2 0 -1 0\n2 0", "2:7", /3 for 1 .* count too/],
  ["p wcnf 1 0 5\n2 1 0\n", "2:1", /1 for 0/],
  ["* #variable= 1 #constraint= 1\n+1 x1 >= 0;\n+1 x1 >= 1;\n", "3:1", /constraints .* 2 for 1/],
])("warns of what the header of %j does not count", (text, where, words) => {
  const warnings: Diagnostic[] = [];
  const [source, warn] = [{ name: "f", text }, (warning) => warnings.push(warning)];
  if (text[0] === "*") readOpb(source, UNLIMITED, warn);
  else readDimacs(source, text.includes("wcnf"), UNLIMITED, warn);
  expect(warnings.map(({ code, place }) => `${code} ${place!.line}:${place!.column}`)).toEqual([
    `header-mismatch ${where}`,
  ]);
  expect(`${warnings[0].message} ${warnings[0].hint}`).toMatch(words);
});

it.each([
  "c.\np :- c.",
  "c :- h.\nh.",
  "c. %*\np cnf 1 1\n*%",
  "c. %*\nh 1 0\n*%",
  "min:-x1.",
  "min: x1; b.",
  "1 { x1 }.",
  "2*x1 { a }.",
  "1 -1\n{ a }.",
  "* a stray star\na.",
  "1 2 0 0\n",
  "91 2 0\n0\n0\nB+\n0\nB-\n0\n1\n",
  "asp 1 0 0\n0\n",
  "",
])("takes %j for no formula", (text) => expect(formulaFormat(text)).toBeUndefined());
