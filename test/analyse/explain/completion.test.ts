import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkAnswer } from "../../../src/analyse/explain/check.js";
import { explainProgram } from "../../../src/analyse/explain/explain.js";
import { Subject } from "../../../src/analyse/subject.js";
import { derivationLines } from "../../../src/analyse/wording.js";
import { UNLIMITED } from "../../../src/base/control.js";
import { loadProgram } from "../../../src/load/load.js";
import { groundText } from "../../../src/load/write.js";
import {
  atomsIn,
  check,
  equivalence,
  explain,
  grounded,
  inspect,
  nameOf,
  plainProgram,
  sourceOf,
} from "../../support/analyse.js";
import { marked } from "../../support/abstraction.js";
import { load } from "../../support/ground.js";
import { costsIn, isTrueIn, stableModels } from "../../support/oracle.js";
import { runs } from "../../support/random-program.js";

const GRINGO = { dialect: "gringo" };
const names = (set: number) => atomsIn(set).map(nameOf).join(" ");
const ask = (text: string, question) => explainProgram(grounded(text, GRINGO), question, UNLIMITED);

describe("the hidden atoms of a given answer", () => {
  const TRIP = "1{bus;taxi}1. arrive :- bus. arrive :- taxi. #minimize{2:bus; 30:taxi}. #show arrive/0.";
  const means = async (question) => (await ask(TRIP, { atom: "arrive", answer: "arrive", ...question })).steps[1].atom;

  it("are the cheapest, and it is said that there are others", async () => {
    expect([await means({}), (await check(TRIP, "arrive")).costs]).toEqual(["bus", [2]]);
    const [remark] = derivationLines(await explain(TRIP, "arrive", "arrive"), false);
    expect(remark).toMatch(/^Several answer sets show these atoms.*: bus$/);
    expect(await explain("{ a }. b :- a. #show b/0.", "b", "b")).not.toHaveProperty("several");
  });

  it("are those that the caller names, or that have its costs", async () => {
    expect([await means({ hidden: "taxi" }), await means({ costs: [30] })]).toEqual(["taxi", "taxi"]);
    await expect(means({ costs: [3] })).rejects.toThrow("other hidden atoms, or other costs");
    await expect(means({ hidden: "train" })).rejects.toThrow("no predicate train/0");
  });

  it("agree with the definition", () =>
    fc.assert(
      fc.asyncProperty(
        plainProgram(5),
        fc.nat(),
        fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 5 }),
        async (plain, pick, weights) => {
          const atoms = Array.from({ length: plain.atoms }, (_, i) => i + 1);
          const program = {
            ...plain,
            costs: atoms.map((literal, i) => ({ priority: 0, literal, weight: weights[i] })),
          };
          const models = stableModels(program);
          if (models.length === 0) return;
          const [text, model] = [sourceOf(program, [1]), models[pick % models.length]];
          const rivals = models.filter((other) => (other & 2) === (model & 2));
          const answer = names(model & 2);
          expect((await check(text, answer, GRINGO)).costs ?? [0]).toEqual([
            Math.min(...rivals.map((each) => costsIn(program, each)[0])),
          ]);
          const atom = nameOf(atoms[pick % atoms.length]);
          expect("several" in (await ask(text, { answer }))).toBe(rivals.length > 1);
          const finding = await ask(text, { atom, answer, hidden: names(model & ~2) });
          expect(finding).not.toHaveProperty("several");
          for (const step of finding.steps) expect(step.value).toBe(isTrueIn(model, Number(step.atom.slice(1))));
        },
      ),
      runs(80),
    ));
});

describe("rules that came ground", () => {
  const aspif = (text: string) => groundText(load(text, GRINGO), "aspif", () => undefined);

  it("are checked and explained as the definition says", () =>
    fc.assert(
      fc.asyncProperty(plainProgram(4), fc.nat(), async (program, pick) => {
        const [text, models] = [aspif(sourceOf(program)), stableModels(program)];
        const set = models[pick % 3] ?? 2 * (pick % 2 ** program.atoms);
        const { isAnswerSet, flaws } = await check(text, names(set));
        expect([isAnswerSet, flaws.length > 0]).toEqual([models.includes(set), !models.includes(set)]);
        const [atom] = isAnswerSet ? atomsIn(set).map(nameOf) : [];
        const finding = await explain(text, atom, atom && names(set));
        expect(finding.kind).toBe(atom ? "derivation" : models.length > 0 ? "satisfiable" : "conflict");
        const lines = groundText(load(text), "text", () => undefined).split("\n");
        const cited = finding.rules ?? finding.steps?.flatMap(({ reasons }) => reasons.map(({ rule }) => rule)) ?? [];
        for (const { place, rule } of cited) expect(lines[place.line - 1]).toBe(rule);
      }),
      runs(80),
    ));

  it("count beside a source", async () => {
    const files = [aspif("{ a }. b :- a."), "d :- b, f. f. :- not d. #show d/0."].map((content, i) => ({
      name: `${i}`,
      content,
    }));
    const subject = new Subject(loadProgram(files), UNLIMITED);
    const { steps } = await explainProgram(subject, { atom: "d" }, UNLIMITED);
    expect(steps.map(({ atom }) => atom)).toEqual(["d", "b", "a"]);
    expect((await explainProgram(subject, { atom: "f" }, UNLIMITED)).steps).toMatchObject([{ kind: "fact" }]);
    expect((await checkAnswer(subject, { answer: "" }, UNLIMITED)).flaws).not.toEqual([]);
  });

  it("have their constraints, inputs and sorts", async () => {
    const cycle = aspif("{ p }. :- not p. &diff { a - b } <= -1 :- p. &diff { b - a } <= 0.");
    expect(await explain(cycle)).toMatchObject({ cycles: "one", rules: { length: 2 } });
    expect((await inspect(cycle)).constraints).toMatchObject({ certain: 1, open: 1 });
    const module = "#external i. o :- i.";
    expect((await equivalence(aspif(module), module, "modular")).equivalent).toBe(true);
    expect((await equivalence(aspif(module), "#external i. o :- not i.", "modular")).equivalent).toBe(false);
    const sorted = "n(1..2). { p(X) } :- n(X). :- 2 { p(X) : n(X) }.";
    expect(await marked(aspif(sorted), { sort: "n/1" })).toEqual(["n(other)", "n(other) p(other)"]);
  });
});

it("explains constraint atoms and integer variables by the rules that they become", async () => {
  const table = "{ a; b }. c :- #catom({a,b}; {a}).";
  expect((await explain(table, "c", "a c")).steps.map(({ atom }) => atom)).toEqual(
    expect.arrayContaining(["a", "b", "c"]),
  );
  expect((await check(table, "a")).flaws).toMatchObject([{ kind: "violated", atoms: ["c"] }]);
  expect(await explain("1 $<= $x $<= 3. :- $x $<= 5.")).toMatchObject({ kind: "conflict", minimal: true });
});
