import { describe, expect, it } from "vitest";
import { abstract, keyOf, marked } from "../../support/abstraction.js";
import { answerSets } from "../../support/solve.js";

const GRINGO = { dialect: "gringo" };
const COLOURING = `edge(1,2). edge(1,3). edge(2,3).
{ chosenColor(N,C) } :- node(N), color(C).
colored(N) :- chosenColor(N,C).
:- not colored(N), node(N).
:- chosenColor(N,C1), chosenColor(N,C2), C1 != C2.
:- chosenColor(N1,C), chosenColor(N2,C), edge(N1,N2).`;

const rulesOf = async (text: string, request) =>
  (await abstract(text, { ...request, program: true }, GRINGO)).program!.match(/^[^#\n].*/gm);

async function judged(text: string, request, atoms: string) {
  const { answers } = await abstract(text, { ...request, maxAnswers: 0, why: true }, GRINGO);
  return answers.find((answer) => keyOf(answer.atoms) === atoms)!;
}

describe("Saribatur and Eiter 2021", () => {
  const FIRST = "c :- not d. d :- not c. a :- not b, c. b :- d.";

  it.each([
    ["b d", ["{ c }.", "{ a } :- c."], ["", "!c", "a c"]],
    ["b", ["c :- not d.", "d :- not c.", "{ a } :- c."], ["!c", "a c", "d"]],
    ["a c", ["{ d }.", "b :- d."], ["", "b d"]],
  ])("examples 1 to 8, without %s", async (omit, rules, answers) => {
    expect(await rulesOf(FIRST, { omit })).toEqual(rules);
    expect(await marked(FIRST, { omit })).toEqual(answers);
    expect((await abstract(FIRST, { omit, maxAnswers: 0 })).faithful).toBe(omit === "a c");
  });

  it("example 4: a constraint goes whole", async () => {
    expect(await rulesOf(`${FIRST} :- c, b.`, { omit: "b d" })).toEqual(["{ c }.", "{ a } :- c."]);
    expect((await judged(FIRST, { omit: "b d" }, "c")).putBack).toEqual(["b", "d"]);
  });

  it("examples 12 and 13: blocker sets", async () => {
    const text = "c :- not d. d :- not c. a :- not b, c. b :- not b.";
    for (const omit of ["d", "a c"]) expect(await marked(text, { omit })).toEqual([]);
    expect((await abstract(text, { refine: true })).refinement).toMatchObject({ needed: ["b"], minimal: true });
  });

  it("examples 9 and 11: omission hides a loop", async () => {
    const unfounded = "a :- b. b :- not c, a.";
    expect(await rulesOf(unfounded, { omit: "a" })).toEqual([expect.stringMatching(/^\{ b \}( :- not c)?\.$/)]);
    expect((await judged(unfounded, { omit: "a" }, "b")).liberties).toMatchObject([{ kind: "loop", hiddenBy: ["a"] }]);
    const odd = await judged("a :- b. b :- not a, c. c.", { omit: "a b" }, "c");
    expect(odd.liberties!.map(({ kind, hiddenBy }) => [kind, keyOf(hiddenBy)])).toEqual([["loop", "a b"]]);
  });

  it("examples 10 and 17: an unsupported atom, and one that takes two rounds", async () => {
    const text = "c :- not d. d :- not c. a :- not d, c. b :- a.";
    expect(await rulesOf(text, { omit: "a d" })).toEqual(["{ c }.", "{ b }."]);
    expect((await judged(text, { omit: "a d" }, "b")).liberties).toEqual([
      { kind: "unsupported", atom: "b", hiddenBy: ["a"] },
    ]);
    const chain = "b :- d. d :- c, a. a :- c. c.";
    expect(await marked(chain, { omit: "a" })).toContain("!c");
    expect((await judged(chain, { omit: "a d" }, "c")).putBack).toEqual(["a", "d"]);
  });

  it("example 14: the triangle's atoms are the blocker", async () => {
    const text = `node(1..9). color(red). color(green). ${COLOURING}`;
    const { answers, refinement } = await abstract(text, { omit: "chosenColor/2 colored/1", refine: true });
    const about = (n: number) => [`chosenColor(${n},red)`, `chosenColor(${n},green)`, `colored(${n})`];
    expect([answers, keyOf(refinement!.needed)]).toEqual([[], keyOf([1, 2, 3].flatMap(about))]);
    const rules = await rulesOf(text, { omitAbout: "4..9" });
    expect(
      new Set(rules!.filter((rule) => rule.includes(":-")).map((rule) => keyOf(rule.split(/[,.]? |\.$/)))).size,
    ).toBe(24);
    expect(await marked(text, { omitAbout: "4..9" })).toEqual([]);
  });

  it("examples 15 and 16: a predicate, or some of its atoms", async () => {
    const text = "int(1..5). b(2). a(X,Y) :- c(X), b(Y). d(X,Y) :- a(X,Y), X <= Y.";
    expect((await marked(text, { omit: "c/1" }, GRINGO)).length).toBe(32);
    expect((await marked(text, { omit: "c(1) c(2)" }, GRINGO)).length).toBe(4);
  });
});

describe("Saribatur, Eiter and Schüller 2021", () => {
  const RULES = "dom(1..5). a(1). a(3). e(X) :- c(X), a(Y), X != Y. :- b(X,Y), e(X).";
  const B = "b(X,Y) :- a(X), d(Y).";
  const GUESS = `${RULES} ${B} c(X) :- not d(X), dom(X). d(X) :- not c(X), dom(X).`;
  const ONE = { clusters: [["k", "1..5"]] };
  const concrete = async (text: string, request) =>
    (await marked(text, { sort: "dom/1", ...request }, GRINGO)).filter((answer) => answer[0] !== "!");

  it("examples 3.1 and 3.4: renaming constants is not enough", async () => {
    const text = `${RULES} ${B} c(2). d(5).`;
    const rest = ["k2", "4,5"];
    expect(await concrete(text, { clusters: [["k1", "2,3"], rest] })).toEqual([
      "a(1) a(k1) b(1,k2) b(k1,k2) c(k1) d(k2) dom(1) dom(k1) dom(k2) e(k1)",
    ]);
    expect(await concrete(text, { clusters: [["k1", "1..3"], rest] })).toEqual([
      "a(k1) b(k1,k2) c(k1) d(k2) dom(k1) dom(k2) e(k1)",
    ]);
  });

  it("examples 3.18 to 3.22: five answers, of which two are spurious", async () => {
    expect((await answerSets(GUESS, GRINGO)).length).toBe(9);
    const answers = (await marked(GUESS, ONE, GRINGO)).map((answer) => answer.replace(/\(.*?\)|dom| /g, ""));
    expect(answers.sort()).toEqual(["!abcd", "!ac", "abcde", "abd", "ace"]);
  });

  it("examples 4.1 to 4.5: the costs of debugging, and the splits that help", async () => {
    expect((await judged(GUESS, ONE, "a(k) c(k) dom(k)")).liberties!.length).toBe(5);
    expect((await judged(GUESS, ONE, "a(k) b(k,k) c(k) d(k) dom(k)")).liberties!.length).toBe(1);
    const shapes = async (...clusters) =>
      (await marked(GUESS, { clusters }, GRINGO)).map((answer) => keyOf(answer.match(/\b[a-e](?=\()/g)!));
    expect(await shapes(["k1", "2,3"], ["k2", "4,5"])).not.toContain("a c");
    expect(await shapes(["k", "2..5"])).not.toContain("a b c d");
  });

  it("example 3.31: the loose nodes as one", async () => {
    const text = `node(1..6). color(red). color(green). color(blue). ${COLOURING}`;
    expect((await answerSets(text)).length).toBe(162);
    const { answers, faithful } = await abstract(text, { clusters: [["k", "4,5,6"]], maxAnswers: 0 });
    expect([answers.length, faithful]).toEqual([42, true]);
  });

  it("example B.1: a program that their debugging cannot repair", async () => {
    const text = "dom(1..3). a(X) :- not a(X), dom(X). a(X) :- a(X).";
    expect(await marked(text, { clusters: [["k", "1..3"]] }, GRINGO)).toEqual(["!a(k) dom(k)"]);
    expect((await abstract(text, { sort: "dom/1", refine: true }, GRINGO)).answers).toEqual([]);
  });

  it("examples 3.25 and 3.26: a cluster can meet a lower bound alone", async () => {
    const text = `${RULES} c(2). d(4). d(5). 2 { b(X,Y) : d(Y) } 4 :- a(X).`;
    expect(await concrete(text, ONE)).toEqual(["a(k) b(k,k) c(k) d(k) dom(k) e(k)"]);
  });

  it("lifts the upper bound that definition 3.12 keeps", async () => {
    const text = "a(1;2). d(3;4). 1 { b(X,Y) : d(Y) } 1 :- a(X). #show b/2.";
    expect(await marked(text, { clusters: [["k", "1,2"]] })).toEqual(["b(k,3)", "b(k,3) b(k,4)", "b(k,4)"]);
  });

  it("keeps the answer set of a cycle with one negative edge", async () =>
    expect(await concrete("dom(1..2). p(X) :- dom(X), not q(X). q(2) :- p(1).", {})).toEqual([
      "dom(other) p(other) q(other)",
    ]));
});
