import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkAnswer } from "../../src/analyse/explain/check.js";
import { explainProgram } from "../../src/analyse/explain/explain.js";
import { headline, inspectionLines } from "../../src/analyse/inspection/wording.js";
import { derivationLines, describeCounterexample, verdictLines } from "../../src/analyse/wording.js";
import { UNLIMITED } from "../../src/base/control.js";
import { marked } from "../support/abstraction.js";
import * as oracle from "./extension-oracles.js";
import { atomOf, check, equivalence, explain, grounded, inspect, nameOf, setOf, trace } from "../support/analyse.js";
import { load } from "../support/ground.js";
import { isTrueIn, stableModels } from "../support/oracle.js";
import { runs } from "../support/random-program.js";
import { solveLoaded } from "../support/solve.js";

const { namesIn, pairOf, SETS } = oracle;
const GRINGO = { dialect: "gringo" };
const property = (count: number, ...rest) => fc.assert(fc.asyncProperty(...rest), runs(count));
const some = (statement, most: number) => fc.array(statement, { minLength: 1, maxLength: most, size: "max" });
const [anySet, anyAtom, anyPoint] = [SETS, [1, 2, 3], oracle.POINTS.filter(({ x, y }) => x * x + y * y < 6)].map(
  (all) => fc.noBias(fc.constantFrom(...all)),
);
const setIn = (atoms: string[]) => setOf(atoms.filter((atom) => atom[0] === "a").map(atomOf));
const sameSets = (a: Iterable<unknown>, b: Iterable<unknown>) =>
  JSON.stringify([...a].sort()) === JSON.stringify([...b].sort());
const factsOf = (set: number) => namesIn(set).map((name) => ({ choice: false, head: [atomOf(name)], body: [] }));

/** Each step has the value of the answer, and comes before those of its causes. */
function expectDerivation({ steps }, isTrue: (atom: string) => boolean | undefined) {
  for (const [i, { atom, value, reasons }] of steps.entries()) {
    expect(value).toBe(isTrue(atom) ?? value);
    const later = steps.slice(i + 1).map((step) => step.atom);
    for (const cause of reasons.flatMap(({ causes }) => causes)) expect(later).toContain(cause);
  }
}
const truthIn = (set: number) => (atom: string) => (/^a\d$/.test(atom) ? isTrueIn(set, atomOf(atom)) : undefined);

describe("&diff and #edge", () => {
  const { graphAnswers, graphStatement, graphText } = oracle;
  const listed = async (text: string) =>
    (await solveLoaded(load(text, GRINGO), { answers: 0 })).answers.map(({ atoms }) => atoms.toSorted().join(" "));

  it("check agrees with the definition, with or without values", () =>
    property(120, some(graphStatement, 5), anySet, anyPoint, async (statements, other, point) => {
      const [text, answers] = [graphText(statements), graphAnswers(statements)];
      const set = [...answers.keys()][other % 3] ?? other;
      const verdict = await check(text, namesIn(set).join(" "), GRINGO);
      expect([verdict.isAnswerSet, verdict.flaws.length > 0]).toEqual([answers.has(set), !answers.has(set)]);
      const variables = [
        ...grounded(text, GRINGO).program.theoryAtoms.flatMap(
          ({ elements }) => elements[0].tuple[0].text.match(/[xy]/g) ?? [],
        ),
      ];
      const values = [...new Set(variables)].map((name) => `dl(${name},${point[name]})`);
      const fits = answers.get(set)?.some((each) => variables.every((name) => each[name] === point[name])) ?? false;
      const { isAnswerSet, flaws } = await check(text, [...namesIn(set), ...values].join(" "), GRINGO);
      expect([isAnswerSet, flaws.length > 0]).toEqual([fits, !fits]);
    }));

  it("explain finds a conflict just where there is no answer set, and else derives each atom", () =>
    property(100, some(graphStatement, 6), anyAtom, async (statements, atom) => {
      const answers = graphAnswers(statements);
      const finding = await explain(graphText(statements), nameOf(atom), undefined, GRINGO);
      expect(finding.kind).toBe(answers.size > 0 ? "derivation" : "conflict");
      if (finding.kind === "conflict")
        return void expect([finding.minimal, finding.rules.length > 0]).toEqual([true, true]);
      expect(answers.has(setIn(finding.answer))).toBe(true);
      expectDerivation(finding, truthIn(setIn(finding.answer)));
    }));

  it("inspect claims nothing false, and its kernel has as many answers", () =>
    property(60, some(graphStatement, 5), async (statements) => {
      const text = graphText(statements);
      const inspection = await inspect(text, { kernel: true }, GRINGO);
      const count = (await listed(text)).length;
      if (headline(inspection).startsWith("No answer set")) expect(graphAnswers(statements).size).toBe(0);
      if (headline(inspection).startsWith("One answer set")) expect(count).toBe(1);
      expect(await listed(inspection.kernel)).toHaveLength(count);
    }));

  it("equiv compares the atoms when projected, and else the answers with their values", () =>
    property(100, fc.oneof(pairOf(graphStatement, 4), pairOf(oracle.edgeStatement, 5)), async (pair) => {
      const [first, second] = pair.map(graphText);
      const [mine, theirs] = pair.map((each) => graphAnswers(each).keys());
      expect((await equivalence(first, second, "projected", {}, GRINGO)).equivalent).toBe(sameSets(mine, theirs));
      const lists = [await listed(first), await listed(second)];
      const { equivalent, counterexample } = await equivalence(first, second, "visible", {}, GRINGO);
      expect(equivalent).toBe(sameSets(...lists));
      if (equivalent) return;
      const counts = lists.map(
        (all) => all.filter((each) => each === counterexample.atoms.toSorted().join(" ")).length,
      );
      expect(Math.sign(counts[0] - counts[1])).toBe(counterexample.side === "first" ? 1 : -1);
    }));

  it("strong equivalence needs the same SE-models, each with the same values and paths", () =>
    property(40, pairOf(oracle.convexStatement, 3), async (pair) => {
      const meaning = (statements) =>
        SETS.flatMap((there) => {
          const points = oracle.POINTS.filter((point) => oracle.allows(statements, there, point));
          const isStable = (rules) =>
            stableModels({
              atoms: 3,
              rules: [...statements.filter((each) => "choice" in each), ...rules],
              externals: [],
            }).includes(there);
          const linked = (set: number) =>
            factsOf(set).flatMap(({ head }) => factsOf(set).map((other) => ({ ...other, body: head })));
          const heres = SETS.filter(
            (here) => (here & ~there) === 0 && isStable([...factsOf(here), ...linked(there & ~here)]),
          );
          return points.length * heres.length > 0
            ? JSON.stringify([there, heres, points, [...oracle.pathsIn(statements, there)].sort()])
            : [];
        });
      const texts = pair.map(graphText);
      const { equivalent, counterexample } = await equivalence(...texts, "strong", {}, GRINGO);
      expect(equivalent).toBe(sameSets(...pair.map(meaning)));
      const added = (text: string) => listed([text, ...counterexample.context].join("\n"));
      if (!equivalent) expect(sameSets(await added(texts[0]), await added(texts[1]))).toBe(false);
    }));

  it("check names the values, or the cycle", async () => {
    const text = "{ p }.\n&diff { b - a } >= T :- p, T = 3.\n#edge (1,2).\n#edge (2,1) : not p.";
    expect(verdictLines(await check(text, "p dl(a,1) dl(b,2)")).slice(1)).toEqual([
      "dl(a,1) dl(b,2) violate &diff { a - b } <= -3",
      "  test.lp:2:1: &diff { b - a } >= T :- p, T = 3.  with T=3",
    ]);
    expect((await check(text, "")).flaws).toMatchObject([
      { kind: "cycle", rules: [{ instance: "#edge (1,2)." }, { instance: "#edge (2,1)." }] },
    ]);
    await expect(check(text, "p dl(a,1) dl(a,2)")).rejects.toThrow("gives a two values");
  });

  it("explain derives an atom from a test, and names a constraint that forces a choice", async () => {
    const late = await explain("&diff { a } >= 5. late :- &diff { a } > 3.", "late");
    expect(late.steps).toMatchObject([{ kind: "rule" }, { atom: "&diff { a } > 3", kind: "theory", value: true }]);
    const forced = await explain("{ p }. &diff { a } >= 5. &diff { a } <= 3 :- not p.", "p");
    expect(forced.steps[0].forcedBy).toHaveLength(2);
  });

  it("inspect counts the constraints, and finds a certain cycle", async () => {
    const lines = inspectionLines(await inspect("{ p }. #edge (1,2). #edge (2,1). &diff { a } <= 1 :- p."), false);
    expect(lines[0]).toBe("No answer set: constraints that always apply form a cycle.");
    expect(lines).toContain("Constraints of &diff and #edge: 2 certain, 1 open, on 1 variable and 2 nodes");
  });

  it("equiv proves without enumeration that #edge says what rules do", async () => {
    const graph = "{ e(X,Y) } :- X = 1..4, Y = 1..4. #show e/2.";
    const rules = "r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z). :- r(X,X).";
    const proved = { equivalent: true, method: "translation" };
    expect(await equivalence(`${graph} #edge (X,Y) : e(X,Y).`, graph + rules)).toMatchObject(proved);
    const shop = (rule: string) => `{ on(1..40) }. ${rule} :- on(X).`;
    expect(await equivalence(shop("&diff { s(X) - t } <= -X"), shop("&diff { t - s(X) } >= X"))).toMatchObject(proved);
  });

  it("equiv takes inputs, and rules with variables", async () => {
    const bound = (relation: string) => `&diff { a - b } ${relation} :- gap(N).`;
    expect((await equivalence(bound("<= N"), bound("< N+1"), "strong")).equivalent).toBe(true);
    const inputs = (bound: number) => `#external p. &diff { a } >= ${bound} :- p.`;
    const { counterexample } = await equivalence(inputs(1), inputs(2), "modular");
    expect(counterexample).toMatchObject({ context: ["p."], atoms: ["p", "dl(a,1)"] });
  });
});

describe("ordered disjunction", () => {
  const { orderedAnswers, orderedStatement, orderedText } = oracle;
  const anyOrder = fc.constantFrom("pareto", "inclusion", "cardinality");

  it("check accepts the preferred answer sets, and explain derives the atoms of any", () =>
    property(
      120,
      some(orderedStatement, 5),
      anyOrder,
      anySet,
      anyAtom,
      fc.boolean(),
      async (statements, preference, other, atom, hides) => {
        const { all, preferred } = orderedAnswers(statements, preference);
        const shown = hides ? 2 : 14;
        const [text, options] = [orderedText(statements) + (hides ? " #show a1/0." : ""), { ...GRINGO, preference }];
        const set = (all[other % 3] ?? other) & shown;
        const [isPreferred, isAnswer] = [preferred, all].map((sets) => sets.some((each) => (each & shown) === set));
        const { isAnswerSet, flaws } = await check(text, namesIn(set).join(" "), options);
        expect([isAnswerSet, flaws.length > 0, flaws[0]?.kind === "beaten"]).toEqual([
          isPreferred,
          !isPreferred,
          isAnswer && !isPreferred,
        ]);
        const finding = await explain(text, nameOf(atom), isAnswer ? namesIn(set).join(" ") : undefined, options);
        expect(finding.kind).toBe(all.length > 0 ? "derivation" : "conflict");
        if (all.length === 0 || hides) return;
        expect(isAnswer ? [set] : preferred).toContain(setIn(finding.answer));
        expectDerivation(finding, truthIn(setIn(finding.answer)));
      },
    ));

  it("equiv compares the preferred answer sets, also under any facts", () =>
    property(50, pairOf(orderedStatement, 3), anyOrder, async (pair, preference) => {
      const agree = (facts: number) =>
        sameSets(...pair.map((each) => orderedAnswers([...each, ...factsOf(facts)], preference).preferred));
      const verdict = async (notion: string) =>
        (await equivalence(...pair.map(orderedText), notion, {}, { ...GRINGO, preference })).equivalent;
      expect([await verdict("visible"), await verdict("uniform")]).toEqual([agree(0), SETS.every(agree)]);
    }));

  const DRINK = "tea x coffee.\nmilk x sugar :- coffee.";
  const PARETO = { preference: "pareto" };

  it("says which rule fares better, and derives an option from the failure of those before it", async () => {
    expect(verdictLines(await check(DRINK, "coffee milk", PARETO))).toEqual([
      "Not a preferred answer set.",
      "tea x coffee fares better in this one:",
      "  tea",
    ]);
    expect((await check(DRINK, "coffee", PARETO)).flaws).toMatchObject([
      { kind: "violated", rules: [{ place: { line: 2 } }] },
    ]);
    const { steps } = await explain(`${DRINK} :- tea.`, "milk", undefined, PARETO);
    expect(steps.map(({ atom, kind }) => `${atom} ${kind}`)).toEqual(["milk choice", "coffee rule", "tea constraint"]);
  });

  it("is inspected, traced and abstracted by its answer sets", async () => {
    expect((await inspect(DRINK, {}, PARETO)).wellFounded).toEqual({ true: 0, false: 0, open: 4 });
    expect(await trace(DRINK, [], PARETO)).toMatchObject({ answer: ["tea"], ignoresCosts: true });
    expect(await marked(DRINK, { omit: "milk sugar" }, PARETO)).toEqual(["coffee", "tea"]);
    await expect(inspect(DRINK, { kernel: true }, PARETO)).rejects.toThrow("is not supported with --kernel");
    await expect(equivalence(DRINK, DRINK, "strong", {}, PARETO)).rejects.toThrow(
      "is not supported with strong equivalence",
    );
  });
});

describe("partial models", () => {
  const { normalStatement, normalText, partialAnswers } = oracle;
  const PARTIAL = { ...GRINGO, partial: "all" };

  it("check and explain agree with the definition", () =>
    property(120, some(normalStatement, 5), anySet, anySet, anyAtom, async (rules, first, second, atom) => {
      const models = partialAnswers(rules);
      const [certain, possible] = models[second % 3] ?? [first, first | second];
      const isModel = models.some(([a, b]) => a === certain && b === possible);
      const given = { answer: namesIn(certain).join(" "), undefined: namesIn(possible & ~certain).join(" ") };
      const subject = grounded(normalText(rules), PARTIAL);
      const { isAnswerSet, flaws } = await checkAnswer(subject, given, UNLIMITED);
      expect([isAnswerSet, flaws.length > 0]).toEqual([isModel, !isModel]);
      const finding = await explainProgram(subject, { atom: nameOf(atom), ...(isModel && given) }, UNLIMITED);
      expect(finding.kind).toBe(models.length > 0 ? "derivation" : "conflict");
      if (models.length === 0) return;
      const found = [setIn(finding.answer), setIn([...finding.answer, ...finding.undefined])];
      expect(isModel ? [[certain, possible]] : models).toContainEqual(found);
      const isTrue = (name: string) => isTrueIn(found[+name.endsWith("'")], atomOf(name.slice(0, 2)));
      expectDerivation(finding, isTrue);
      expect(finding.twin === undefined).toBe(isTrue(nameOf(atom)));
      if (finding.twin) expectDerivation(finding.twin, isTrue);
    }));

  it("equiv compares them, also under any facts", () =>
    property(50, pairOf(normalStatement, 3), async (pair) => {
      const agree = (facts: number) => sameSets(...pair.map((each) => partialAnswers([...each, ...factsOf(facts)])));
      const verdict = async (notion: string) =>
        (await equivalence(...pair.map(normalText), notion, {}, PARTIAL)).equivalent;
      expect([await verdict("visible"), await verdict("uniform")]).toEqual([agree(0), SETS.every(agree)]);
    }));

  it("says that an atom is undefined", async () => {
    expect(derivationLines(await explain("p :- not p.", "p", undefined, PARTIAL), false)[0]).toMatch(/^p is undefined/);
    const { counterexample } = await equivalence("p :- not p. #show p/0.", "#show p/0.", "visible", {}, PARTIAL);
    expect(describeCounterexample(counterexample, ["A", "B"]).slice(1)).toEqual(["  (no atoms)", "  Undefined: p"]);
    await expect(checkAnswer(grounded("p."), { answer: "", undefined: "p" }, UNLIMITED)).rejects.toThrow(
      "no undefined atoms",
    );
  });

  it("are inspected, traced and abstracted with their twins", async () => {
    const text = "p :- not p. q :- p.";
    expect(await inspect(text, {}, PARTIAL)).toMatchObject({ oddCycles: { length: 1 }, backdoor: ["p", "p'"] });
    expect((await trace(text, [], PARTIAL)).answer).toEqual(["p'", "q'"]);
    expect(await marked(text, { omit: "q" }, PARTIAL)).toEqual(["p'"]);
  });
});
