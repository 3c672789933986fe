import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { groundText } from "../../src/load/write.js";
import { ENGINES } from "../support/engines.js";
import { answers, errorsOf } from "../support/front-end.js";
import { load } from "../support/ground.js";
import { needProgram } from "../support/processes/installed.js";
import { runs } from "../support/random-program.js";
import { solveLoaded } from "../support/solve.js";
import { atom, ATOMS, dialect, list, literalTexts, name, ruleText, upTo } from "../support/small-sets.js";

const [FALSE, UNDEFINED, TRUE] = [0, 1, 2];
const INTERPRETATIONS = upTo(3 ** ATOMS).map((code) => upTo(ATOMS).map((a) => Math.floor(code / 3 ** a) % 3));

const sum = fc.record({
  terms: list(fc.record({ atom, negated: fc.boolean(), weight: fc.integer({ min: 1, max: 3 }) }), 1, 3),
  lower: fc.nat(3),
  upper: fc.option(fc.nat(4), { freq: 2, nil: undefined }),
});
const rule = fc
  .record({
    head: fc.oneof(list(atom, 1, 1), list(atom, 1, 1), list(atom, 0, 3)),
    choice: fc.constantFrom(false, false, false, true),
    positive: list(atom, 0, 2),
    negative: list(atom, 0, 2),
    sums: fc.oneof(fc.constant([]), list(sum, 0, 1)),
  })
  .filter(({ head, negative, choice }) => head.length > 0 || (negative.length > 0 && !choice));
const programs = fc.record({ rules: list(rule, 1, 7), dialect });

function textFor({ rules, dialect }) {
  const sumText = ({ terms, lower, upper = "" }) => {
    const literals = terms.map(({ atom, negated }) => (negated ? "not " : "") + name(atom));
    if (dialect === "lparse") return `${lower} [${terms.map(({ weight }, i) => `${literals[i]}=${weight}`)}] ${upper}`;
    return `${lower} #sum {${terms.map(({ weight }, i) => `${weight},${i} : ${literals[i]}`).join("; ")}} ${upper}`;
  };
  const headText = ({ head, choice }) =>
    choice ? `{${head.map(name).join(dialect === "lparse" ? "," : ";")}}` : head.map(name).join(" | ");
  return rules.map((rule) => ruleText(headText(rule), [...literalTexts(rule), ...rule.sums.map(sumText)])).join("\n");
}

/** Przymusinski 1991: whether `values` is a model of the reduct, in which `not` has its value under `candidate`. */
function satisfiesReduct({ head, choice, positive, negative, sums }, candidate: number[], values: number[]) {
  const reaches = (terms, bound: number, atoms: number[]) => {
    const valueOf = ({ atom, negated }) => (negated ? TRUE - candidate[atom] : atoms[atom]);
    const weight = (least: number) => terms.reduce((all, term) => all + (valueOf(term) >= least ? term.weight : 0), 0);
    return weight(TRUE) >= bound ? TRUE : weight(UNDEFINED) >= bound ? UNDEFINED : FALSE;
  };
  const body = Math.min(
    TRUE,
    ...positive.map((a) => values[a]),
    ...negative.map((a) => TRUE - candidate[a]),
    ...sums.map(({ terms, lower, upper = Infinity }) => (lower > upper ? FALSE : reaches(terms, lower, values))),
    ...sums.map(({ terms, upper = Infinity }) => TRUE - reaches(terms, upper + 1, candidate)),
  );
  if (choice) return head.every((a) => values[a] >= Math.min(body, candidate[a]));
  return Math.max(FALSE, ...head.map((a) => values[a])) >= body;
}

function partialModels({ rules }) {
  return INTERPRETATIONS.filter((candidate) => {
    const isModel = (values) => rules.every((rule) => satisfiesReduct(rule, candidate, values));
    const isBelow = (values) => values !== candidate && values.every((value, a) => value <= candidate[a]);
    return isModel(candidate) && !INTERPRETATIONS.some((values) => isBelow(values) && isModel(values));
  });
}

const having = (values: number[], value: number) => upTo(ATOMS).flatMap((a) => (values[a] === value ? name(a) : []));
const described = (models) => models.map((values) => `${having(values, TRUE)} ? ${having(values, UNDEFINED)}`).sort();
async function found(text: string, options = {}, settings = {}) {
  const { answers } = await solveLoaded(load(text, { partial: "all", ...options }), { answers: 0, ...settings });
  return answers.map(({ atoms, details }) => `${atoms} ? ${details.undefined.sort()}`);
}

describe("agrees with the definition", () => {
  for (const { name, engine, count, needs } of ENGINES) {
    it(`on ${name}`, async (context) => {
      if (needs) needProgram(context, needs);
      const property = fc.asyncProperty(programs, engine, async (program, settings) => {
        const models = await found(textFor(program), { dialect: program.dialect }, settings);
        expect(models.sort()).toEqual(described(partialModels(program)));
      });
      await fc.assert(property, runs(Math.ceil(count / 5)));
    });
  }

  it("in the models with fewest undefined atoms, and with none", () =>
    fc.assert(
      fc.asyncProperty(programs, async (program) => {
        const [text, { dialect }, models] = [textFor(program), program, partialModels(program)];
        const withCount = (count: number) =>
          described(models.filter((each) => having(each, UNDEFINED).length === count));
        const fewest = withCount(Math.min(...models.map((values) => having(values, UNDEFINED).length)));
        const optima = await found(text, { dialect, partial: "fewest" }, { optMode: "optN" });
        expect(optima.slice(-fewest.length).sort()).toEqual(fewest);
        expect((await found(text, { dialect, partial: "total" })).sort()).toEqual(withCount(0));
      }),
      runs(100),
    ));

  it("in what ground writes", () =>
    fc.assert(
      fc.asyncProperty(programs, fc.constantFrom("text", "smodels", "aspif"), async (program, format) => {
        const written = groundText(
          load(textFor(program), { dialect: program.dialect, partial: "all" }),
          format,
          () => {},
        );
        const twins = (values) => upTo(ATOMS).flatMap((a) => (values[a] === FALSE ? [] : `p'(${a})`));
        const expected = partialModels(program).map((values) =>
          [...having(values, TRUE), ...twins(values)].sort().join(" "),
        );
        expect(await answers(written, { dialect: program.dialect })).toEqual(expected.sort());
      }),
      runs(100),
    ));
});

it("leaves an odd loop undefined", async () => expect(await found("a. p :- a, not p. q :- p.")).toEqual(["a ? p,q"]));

it("points at an odd loop that is hidden", async () =>
  expect((await found("{a}. p :- not p. #show a/0. :- not a.", { partial: "fewest" })).at(-1)).toBe("a ? p"));

it("keeps a twin apart from an atom with a prime", async () =>
  expect(await found("a :- not a. a' :- a, b. {b}. :- b.")).toEqual([" ? a"]));

it("gives an input two values", async () =>
  expect((await found("#external e. [free] p :- e, not p.", { dialect: "gringo" })).sort()).toEqual([" ? ", "e ? p"]));

it("shows a term whose condition is undefined as undefined", async () =>
  expect(await found("p :- not p. #show. #show 1 : not p. #show 2.")).toEqual(["2 ? 1"]));

it("reads a ground file", async () =>
  expect(await found(groundText(load("p :- not p."), "aspif", () => undefined))).toEqual([" ? p"]));

it("lets an atom be true without its twin under -r 1", async () =>
  expect(await answers("#option -r 1\np :- not p.")).toEqual(["p", "p'"]));

it.each([
  ["a x b.", { preference: "pareto" }, "--preference"],
  ["#include <incmode>.", {}, "an incremental program"],
  ["a.", { work: "session" }, "a session"],
  ["1 $<= $x $<= 2.", {}, "constraint variables"],
  ["&diff { a - b } <= 1.", {}, "&diff"],
  ["a :- #catom({a}; {}).", {}, "constraint atoms"],
  ["{c}. a : c | b.", {}, "a disjunct that"],
  ["{b}. a :- b. b :- a : b.", {}, "recursion through a condition"],
  ["{a;b}. a :- #sum { 1 : a; -1 : b } >= 0. b :- a.", {}, "recursion through a condition, or through an aggregate"],
])("refuses %s", (text, options, feature) =>
  expect(errorsOf(text, { partial: "all", dialect: "gringo", ...options })[0]).toContain(
    `--partial is not supported with ${feature}`,
  ),
);

it("gives each atom its highest or lowest value in any partial model as its consequence", () =>
  fc.assert(
    fc.asyncProperty(programs, fc.constantFrom("brave", "cautious"), async (program, enumMode) => {
      const models = partialModels(program);
      const pick = enumMode === "brave" ? Math.max : Math.min;
      const expected = models.length === 0 ? [] : [upTo(ATOMS).map((a) => pick(...models.map((values) => values[a])))];
      const options = { dialect: program.dialect, disjunction: program.dialect === "lparse" };
      expect((await found(textFor(program), options, { enumMode })).slice(-1)).toEqual(described(expected));
    }),
    runs(60),
  ));
