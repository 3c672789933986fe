import { describe, expect, it } from "vitest";
import { explainProgram } from "../../../src/analyse/explain/explain.js";
import { checkAnswer } from "../../../src/analyse/explain/check.js";
import { groundingOf } from "../../../src/analyse/subject.js";
import { conflictLines } from "../../../src/analyse/wording.js";
import { UNLIMITED } from "../../../src/base/control.js";
import { groundText } from "../../../src/load/write.js";
import { wellFoundedModel } from "../../../src/program/deduction.js";
import { Session } from "../../../src/solve/session.js";
import { DEFAULT_SETTINGS } from "../../../src/solve/settings.js";
import { Summary } from "../../../src/solve/summary.js";
import { Verifier } from "../../../src/solve/check/verify.js";
import { load } from "../../support/ground.js";
import { answerSets, solveLoaded } from "../../support/solve.js";

const answers = async (text: string) => (await answerSets(text)).map((atoms) => atoms.join(" "));
const explained = (text: string, atom?: string) =>
  explainProgram(groundingOf(load(text), UNLIMITED), { atom }, UNLIMITED);

describe("&diff and #edge", () => {
  it.each([
    ["&diff { a } >= 3. #show.", ["dl(a,3)"]],
    ["&diff { -a } <= -3.", ["dl(a,3)"]],
    ["&diff { a } <= -5. &diff { b - a } >= 1.", ["dl(a,-5) dl(b,0)"]],
    ["&diff { a } >= 2**50+1.", ["dl(a,1125899906842625)"]],
    ['&diff { "a b" - (1,f(X)) } <= -X :- X = 2.', ['dl("a b",0) dl((1,f(2)),2)']],
    ["#const n = 2. &diff { t(1..n) } > n.", ["dl(t(1),3) dl(t(2),3)"]],
    ["{ p }. &diff { a } > 1 :- p.", ["", "dl(a,2) p"]],
    ["p(1..3). q(2). r :- p(X), &diff { t(X) } > 4, q(X). #show r/0.", ["dl(t(2),0)", "dl(t(2),5) r"]],
    ["p :- &diff { a } > 4, q. #defined q/0.", [""]],
    [":- not &diff { a } = 4.", ["dl(a,4)"]],
    ["&diff { a } = 1. #show big : &diff { a } > 0.", ["big dl(a,1)"]],
    ["#theory dl { t { - : 1, binary, left }; &diff/0 : t, {<=}, t, any }. &diff { a } > 0.", ["dl(a,1)"]],
    ["{ p }. #edge (a,b; b,c). #edge (c,a) : p.", [""]],
    ["#edge (a,a).", []],
    ["#edge (a,b). &diff { b - a } < 0.", ["dl(a,1) dl(b,0)"]],
    ["asp 1 0 0\n1 1 1 1 0 0\n8 0 1 0\n8 1 0 1 -1\n4 1 p 1 1\n0\n", ["p"]],
  ])("solves %s", async (text, expected) => expect(await answers(text)).toEqual(expected));

  it.each([
    ['&diff { a } <= "1.5".', 'the real-valued bound "1.5" is not supported'],
    ['&diff { a } <= -"1.5".', "this bound of &diff has no integer value"],
    ['d("1.5"). &diff { a } <= 1-D :- d(D).', "this bound of &diff has no integer value"],
    ['d("1.5"). p :- &diff { a } <= -D, d(D).', "this bound of &diff has no integer value"],
    ["&diff { a } <= b.", "the bound b of &diff is not an integer"],
    ["&diff { a + 1 } <= 2.", "&diff takes one variable, or the difference of two"],
    ["&sum { a } <= 2.", "the theory atom &sum is not supported"],
    ["#theory csp { t { }; &sum/0 : t, any }.", "the theory csp is not supported"],
    ["{ &diff { a } <= 2 }.", "theory atoms in this place are not supported"],
    ["p(X) :- &diff { X } <= 2.", "variable X"],
    ["&diff { a - b } <= 2**52. &diff { b - c } <= 2**52.", "more than 2^52"],
    ["#edge (a,b,c).", "an edge is a pair of terms"],
  ])("refuses %s", (text, message) => expect(() => load(text, { dialect: "gringo" })).toThrow(message));

  it("are refused by all that cannot obey them", async () => {
    const loaded = load("{ p }. &diff { a } > 1 :- p.");
    for (const format of ["text", "smodels", "aspif"] as const)
      expect(() => groundText(loaded, format, () => undefined)).toThrow("cannot take &diff");
    expect(() => wellFoundedModel(load("#edge (a,b).").program, UNLIMITED)).toThrow("cannot take #edge");
    await expect(checkAnswer(groundingOf(loaded, UNLIMITED), "p", UNLIMITED)).rejects.toThrow("cannot take &diff");
    await expect(solveLoaded(loaded, { minimizeVariable: "b" })).rejects.toThrow(
      "no &diff constraint has the variable b",
    );
  });

  it("bind consequences and projection", async () => {
    const text = "{ p; q; r }. &diff { a } > 1. &diff { a } < 1 :- p. #show p/0. #show q/0.";
    expect((await solveLoaded(load(text), { enumMode: "brave" })).answers.at(-1)!.atoms).toEqual(["q"]);
    expect(await answerSets(text, {}, { project: "auto" })).toEqual([["dl(a,2)"], ["dl(a,2)", "q"]]);
  });

  it("take a chain in linear effort, whichever way it is written", async () => {
    for (const step of ["t(I+1) - t(I)", "t(3001-I) - t(3000-I)"]) {
      const { answers, summary } = await solveLoaded(
        load(`&diff { t(3000) } <= 3000. &diff { ${step} } > 0 :- I = 1..2999.`),
      );
      expect(answers[0].atoms).toContain("dl(t(3000),2999)");
      expect(summary.counters.Ticks).toBeLessThan(100 * 3000);
    }
  });

  it("minimise a variable that only a later step brings", async () => {
    const text = "#include <incmode>. #program step(k). &diff { e } >= k. #program check(k). :- query(k), k < 2.";
    const { summary } = await solveLoaded(load(text), { minimizeVariable: "e" });
    expect([summary.result, summary.optimisation!.costs]).toEqual(["OPTIMUM FOUND", [2]]);
  });

  it("are verified", () => {
    const { program } = load("{ p }. #edge (a,a) : p.");
    expect(new Verifier(program, Int32Array.of(1, 2)).flaw(Uint8Array.of(0, 1, 1))).toContain("#edge (a,a)");
  });

  it.each([undefined, "model"] as const)("grow with a session, and leave no bound behind (%s)", async (check) => {
    const loaded = load(
      "&diff { t(0) } >= 1. #program s(k). { fast(k) }. &diff { t(k) - t(k-1) } >= 2. &diff { t(k) - t(k-1) } >= 5 :- not fast(k).",
      { growsOnRequest: true },
    );
    const session = new Session(loaded, UNLIMITED);
    const ask = async (more) => {
      const summary = new Summary();
      const settings = { ...DEFAULT_SETTINGS, check, answers: 0, ...more };
      await session.solve({ settings, summary, onAnswer: () => undefined });
      return summary;
    };
    for (const step of [1, 2, 3]) {
      session.ground([["s", loaded.grounder!.runtime.values.integer(step)]]);
      expect((await ask({ minimizeVariable: `t(${step})` })).optimisation!.costs).toEqual([1 + 2 * step]);
      expect((await ask({})).answers).toBe(2 ** step);
    }
  });

  it("explains a cycle, in its order and with its lines", async () => {
    const text =
      "&diff { a - b } <= -2.\n&diff { c - a } <= 2.\n&diff { d - a } <= 2.\n&diff { b - c } <= -X :- X = 1.";
    const lines = conflictLines((await explained(text)) as never);
    const cited = lines.join().match(/(?<=test.lp:)\d/g)!;
    expect(lines).toContain("  &diff { b - c } <= -1.");
    expect(cited).toEqual(["1", "4", "2"]);
  });

  it("explains an atom of the answer set that has the given values", async () => {
    const text = "1 { p; q } 1. &diff { a } = 1 :- p. &diff { a } = 2 :- q. #show.";
    for (const [answer, value] of [
      ["dl(a,1)", true],
      ["dl(a,2)", false],
    ] as const) {
      const finding = await explainProgram(groundingOf(load(text), UNLIMITED), { atom: "p", answer }, UNLIMITED);
      expect(finding).toMatchObject({ steps: { 0: { atom: "p", value } } });
    }
    await expect(explained(text, "dl(a,1)")).rejects.toThrow("no rule derives the values");
  });

  it("explains several cycles, other conflicts, and atoms", async () => {
    const either = await explained("1 { p; q } 1. #edge (a,b). #edge (b,a) : p. #edge (c,c) : q. #edge (c,d).");
    expect(either).toMatchObject({ cycles: "several", minimal: true, rules: { length: 3 } });
    expect(await explained("p. :- p. &diff { a } > 0.")).not.toHaveProperty("cycles");
    expect(await explained("p. q :- p. &diff { a } > 0 :- q.", "q")).toMatchObject({ kind: "derivation" });
    await expect(explained("p :- &diff { a } > 0.", "p")).rejects.toThrow("cannot take &diff in a body");
  });
});
