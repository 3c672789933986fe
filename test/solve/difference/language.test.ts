import { describe, expect, it } from "vitest";
import { explainProgram } from "../../../src/analyse/explain/explain.js";
import { Subject } from "../../../src/analyse/subject.js";
import { conflictLines } from "../../../src/analyse/wording.js";
import { UNLIMITED } from "../../../src/base/control.js";
import { Session } from "../../../src/solve/session.js";
import { DEFAULT_SETTINGS } from "../../../src/solve/settings.js";
import { Summary } from "../../../src/solve/summary.js";
import { Verifier } from "../../../src/solve/check/verify.js";
import { warningsOf } from "../../support/front-end.js";
import { load } from "../../support/ground.js";
import { answerSets, solveLoaded } from "../../support/solve.js";

const answers = async (text: string) => (await answerSets(text)).map((atoms) => atoms.join(" "));
const explained = (text: string, atom?: string) =>
  explainProgram(new Subject(load(text), UNLIMITED), { atom }, UNLIMITED);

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
    ["&diff { start - 10 } >= 0. &diff { start } <= 5.", []],
    ["&diff { (a - b) } <= -3.", ["dl(a,0) dl(b,3)"]],
    ['&diff { 2*(a + 1) - a } >= b + "20".', ["dl(a,18) dl(b,0)"]],
    ["&diff { 3 } <= 2 :- p. { p }.", [""]],
    ["&diff { a }<=-1. &diff { b(|-2|) } >= 7\\4.", ["dl(a,-1) dl(b(2),3)"]],
    ["&diff { a } > 0 :- p. q :- &diff { a } > 0. { p }. #show q/0.", ["dl(a,0)", "dl(a,1) q", "dl(a,1) q"]],
    ["{ p }. #edge (a,b; b,c). #edge (c,a) : p.", [""]],
    ["#edge (a,a).", []],
    ["#edge (a,b). &diff { b - a } < 0.", ["dl(a,1) dl(b,0)"]],
    ["asp 1 0 0\n1 1 1 1 0 0\n8 0 1 0\n8 1 0 1 -1\n4 1 p 1 1\n0\n", ["p"]],
  ])("solves %s", async (text, expected) => expect(await answers(text)).toEqual(expected));

  it.each([
    ['&diff { a } <= "1.5".', 'the real number "1.5" is not supported'],
    ['d("1.5"). p :- &diff { a } <= -D, d(D).', 'the real number "1.5" is not supported'],
    ["&diff { a } <= 1/X :- X = 0.", "this term of &diff has no integer value"],
    ["&diff { a/2 } <= 1.", "this term of &diff has no integer value"],
    ["&diff { a } <= 2**52 * 4.", "exceeds 2^53"],
    ["&diff { a - b } <= c.", "&diff { a-b } <= c is no difference of two variables"],
    ["&diff { 2*a } <= 2.", "is no difference"],
    ["&diff { a*b } <= 2.", "is no difference"],
    ["&diff { a : p } <= 2.", "&diff takes one term"],
    ["{ &diff { a } <= 2 }.", "a theory atom cannot stand here"],
    ["p(X) :- &diff { X } <= 2.", "variable X"],
    ["&diff { a - b } <= 2**52. &diff { b - c } <= 2**52.", "more than 2^52"],
    ["#edge (a,b,c).", "an edge is a pair of terms"],
  ])("refuses %s", (text, message) => expect(() => load(text, { dialect: "gringo" })).toThrow(message));

  it("minimise only a variable that they have", async () => {
    const loaded = load("{ p }. &diff { a } > 1 :- p.");
    await expect(solveLoaded(loaded, { minimizeVariable: "b" })).rejects.toThrow(
      "no &diff constraint has the variable b",
    );
  });

  it("keep numbers as variables where a constraint relates two, and warn", async () => {
    const text = "&diff { X } >= 1 :- X = 1..2. &diff { Y - (Y+1) } <= -2 :- Y = 1. &diff { end - 2 } >= 4.";
    expect(await answers(text)).toEqual(["dl(1,1) dl(2,3) dl(end,7)"]);
    expect(warningsOf(text)).toEqual([expect.stringMatching(/^1:31 .* relates two numbers.* v\(X\) - v\(Y\)/)]);
    expect(warningsOf("&diff { 3 - 0 } >= 1. &diff { 3 - 1 } <= x.")).toEqual([]);
  });

  it.each([
    ["{ a }. &diff { x } >= -6. &diff { x } <= -1 :- a.", -6],
    ["&diff { s } >= -6. &diff { x - s } >= 10.", 4],
    ["{ a }. &diff { s } >= -6 :- a. &diff { s } >= -3 :- not a. &diff { x } >= s.", -6],
    ["&diff { s } >= 0. &diff { late } >= s - 8. &diff { x } >= late.", -8],
    ["&diff { x - s } >= 10. &diff { x } <= 99.", 10],
    ["&diff { s } >= 2. &diff { x - s } >= 3. &diff { x - t } >= 10.", 10],
  ])("minimise x in %s", async (text, optimum) => {
    const { answers, summary } = await solveLoaded(load(text), { minimizeVariable: "x" });
    expect([summary.result, summary.optimisation!.costs]).toEqual(["OPTIMUM FOUND", [optimum]]);
    expect(answers.at(-1)!.atoms).toContain(`dl(x,${optimum})`);
    const within = (most: number) => solveLoaded(load(text), { minimizeVariable: "x", optBound: [most] });
    expect((await within(optimum + 2)).summary.optimisation!.costs).toEqual([optimum]);
    expect((await within(optimum - 1)).summary.result).toBe("UNSATISFIABLE");
  });

  it("say when the variable has no least value", async () => {
    const loaded = load("{ a }. &diff { x } >= -6 :- a. &diff { x } <= -1.");
    await expect(solveLoaded(loaded, { minimizeVariable: "x" })).rejects.toThrow("x has no least value");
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

  it("read earlier steps anew when a later one shows that numbers name variables", async () => {
    const text =
      "#include <incmode>. &diff { 1 } >= 5. #program step(k). &diff { (k+1) - k } >= 2. #program check(k). :- query(k), k < 2.";
    expect((await solveLoaded(load(text))).answers[0].atoms).toEqual(["dl(1,5)", "dl(2,7)", "dl(3,9)", "query(2)"]);
  });

  it("are verified", () => {
    const { program } = load("{ p }. #edge (a,a) : p.");
    expect(new Verifier(program).flaw(Uint8Array.of(0, 1, 1), Int32Array.of(1, 2))).toContain("#edge (a,a)");
  });

  it.each([undefined, "model"] as const)("grow with a session, and leave no bound behind (%s)", async (check) => {
    const loaded = load(
      "&diff { t(0) } >= 1. #program s(k). { fast(k) }. &diff { t(k) - t(k-1) } >= 2. &diff { t(k) - t(k-1) } >= 5 :- not fast(k).",
      { work: "session" },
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
      const finding = await explainProgram(new Subject(load(text), UNLIMITED), { atom: "p", answer }, UNLIMITED);
      expect(finding).toMatchObject({ steps: { 0: { atom: "p", value } } });
    }
    await expect(explained(text, "dl(a,1)")).rejects.toThrow("no rule derives the values");
  });

  it("explains several cycles, other conflicts, and atoms", async () => {
    const either = await explained("1 { p; q } 1. #edge (a,b). #edge (b,a) : p. #edge (c,c) : q. #edge (c,d).");
    expect(either).toMatchObject({ cycles: "several", minimal: true, rules: { length: 3 } });
    expect(await explained("p. :- p. &diff { a } > 0.")).not.toHaveProperty("cycles");
    expect(await explained("p. q :- p. &diff { a } > 0 :- q.", "q")).toMatchObject({ kind: "derivation" });
  });
});
