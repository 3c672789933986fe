import { describe, expect, it } from "vitest";
import { minimalBlocker, omitting } from "../../../src/analyse/explain/blocker.js";
import { UNLIMITED } from "../../../src/base/control.js";
import { Interrupted } from "../../../src/base/errors.js";
import { check, explain } from "../../support/analyse.js";
import { load } from "../../support/ground.js";
import { solveLoaded } from "../../support/solve.js";

/** Each step as "atom kind causes...", with a dash before a false atom. */
async function steps(text: string, atom: string, answer?: string) {
  const brief = ({ atom, value, kind, reasons }) =>
    [(value ? "" : "-") + atom, kind, ...new Set(reasons.flatMap(({ causes }) => causes))].join(" ");
  return (await explain(text, atom, answer)).steps.map(brief).sort();
}

describe("the examples of Pontelli, Son and Elkhatib 2009", () => {
  const LOOPS = "a :- f, not b. b :- e, not a. e. f :- e. d :- c, e.";

  it("assumes one atom of an even loop", async () => {
    expect(await steps("p :- not q. q :- not p.", "p", "p")).toEqual(["-q assumption", "p rule q"]);
  });

  it("assumes nothing for what is well-founded", async () => {
    const text = `${LOOPS} c :- d, f.`;
    expect(await steps(text, "b", "b e f")).toEqual(["-a assumption", "b rule e a", "e fact"]);
    expect((await explain(text, "a", "a e f")).assumptions).toEqual(["b"]);
    expect(await steps(text, "f", "b e f")).toEqual(["e fact", "f rule e"]);
    const {
      steps: [step],
      assumptions,
    } = await explain(text, "c", "b e f");
    expect([step.kind, step.loop.sort(), assumptions]).toEqual(["unfounded", ["c", "d"], []]);
  });

  it("follows an assumption through positive rules", async () => {
    const text = "p :- not q. q :- not p. r :- p, s. t :- q, u. s.";
    expect((await explain(text, "r", "p r s")).assumptions).toEqual(["q"]);
    expect(await steps(text, "t", "p r s")).toEqual(["-t unsupported u", "-u unsupported"]);
  });

  it("leaves out an assumption that follows from another", async () => {
    const text = `${LOOPS} c :- d, f, not k. k :- a. g :- b, not k.`;
    expect((await explain(text, "g", "b e f g")).assumptions).toEqual(["a"]);
  });

  it("refutes the guess that leads to a conflict", async () => {
    const text = "p :- not q. q :- not p. r :- not p. p :- r.";
    expect((await explain(text, "p")).answer).toEqual(["p"]);
    expect((await check(text, "q r")).flaws).toMatchObject([{ kind: "violated", rules: [{ rule: "p :- r." }] }]);
  });
});

describe("the examples of Alviano et al. 2024", () => {
  it("excludes an atom by the bound of a choice", async () => {
    const text = `edge(a,b). edge(a,d). edge(d,c). source(a). source(b). sink(c). threshold(0).
      1 { arc(X,Y); arc(Y,X) } 1 :- edge(X,Y).
      reach(X,X) :- source(X).
      reach(X,Y) :- reach(X,Z), arc(Z,Y).
      fail(X,Y) :- source(X), sink(Y), not reach(X,Y).
      :- threshold(T), #sum { 1,X,Y : fail(X,Y) } > T.`;
    expect(await steps(text, "arc(a,b)")).toEqual([
      "-arc(a,b) constraint edge(a,b) arc(b,a)",
      "arc(b,a) choice edge(a,b)",
      "edge(a,b) fact",
    ]);
    const [{ reasons }] = (await explain(text, "arc(a,b)")).steps;
    expect(reasons[0].rule).toMatchObject({
      place: { line: 2 },
      variables: { X: "a", Y: "b" },
      instance: "1 { arc(a,b); arc(b,a) } 1 :- edge(a,b).",
    });
  });

  it("avoids assuming the atom that is asked about", async () => {
    const text = "a :- not b. a :- b, c. b :- not a. c :- a, b.";
    expect(await steps(text, "c", "b")).toEqual(["-a assumption", "-c unsupported a"]);
  });

  it("needs no cycle for a positive loop", async () =>
    expect(await steps("a :- b. b :- a.", "a")).toEqual(["-a unfounded"]));

  it("mentions facts and undefined atoms", async () => {
    expect(await steps("a. b :- a, not c.", "b")).toEqual(["-c unsupported", "a fact", "b rule a c"]);
  });

  const REST = "query :- direct. indirect :- fact, not missing. fact.";

  it("explains a chosen atom by its choice, and lists the constraint apart", async () => {
    const text = `${REST} :- indirect, not direct. { direct }.`;
    expect(await steps(text, "query")).toEqual(["direct choice", "query rule direct"]);
    expect((await explain(text, "direct")).steps[0].constraints).toMatchObject([{ satisfiedBy: ["direct"] }]);
  });

  it("reasons back from a constraint", async () => {
    const text = `${REST} :- indirect, direct'. direct :- not direct'. direct' :- not direct.`;
    const expected = [
      "-direct' constraint indirect",
      "-missing unsupported",
      "direct rule direct'",
      "fact fact",
      "indirect rule fact missing",
      "query rule direct",
    ];
    expect(await steps(text, "query")).toEqual(expected);
  });
});

it("explains the example of Trieu, Son and Balduccini 2021", async () => {
  const text = "a :- not b, not c. b :- c, a. c :- not a. :- b, m(1). 1 { m(X) : n(X) } 1 :- c. n(1..2).";
  const answer = "n(1) n(2) c m(1)";
  expect(await steps(text, "m(1)", answer)).toEqual(["-a assumption", "c rule a", "m(1) choice c n(1)", "n(1) fact"]);
  const { steps: all } = await explain(text, "m(1)", answer);
  const constraints = (atom: string) => all.find((step) => step.atom === atom).constraints;
  expect(constraints("m(1)")).toContainEqual({
    rule: expect.objectContaining({ rule: ":- b, m(1)." }),
    satisfiedBy: ["b"],
  });
  expect(constraints("c")).toMatchObject([{ rule: { rule: "1 { m(X) : n(X) } 1 :- c." } }]);
  expect((await explain(text, "m(2)", answer)).steps[0]).toMatchObject({ value: false, kind: "constraint" });
  expect(await steps(text, "b", answer)).toEqual(["-a assumption", "-b unsupported a"]);
  expect(await steps("{ a; b } :- c. c.", "a", "c")).toEqual(["-a choice c", "c fact"]);
});

describe("the examples of Saribatur and Eiter 2021", () => {
  async function abstractAnswers(text: string, omitted: string[]) {
    const { program, grounder } = load(text);
    const names = grounder!.atomNames();
    const abstract = omitting(program, (atom) => !omitted.includes(names[atom]!));
    Object.assign(abstract, {
      outputName: program.outputName,
      outputCondition: program.outputCondition,
      nameOf: program.nameOf,
    });
    return (await solveLoaded({ program: abstract }, { answers: 0 })).answers.map(({ atoms }) => atoms.join("")).sort();
  }

  it("omits atoms", async () => {
    const text = "c :- not d. d :- not c. a :- not b, c. b :- d.";
    expect(await abstractAnswers(text, ["b", "d"])).toEqual(["", "ac", "c"]);
    expect(await abstractAnswers(`${text} :- c, b.`, ["b", "d"])).toEqual(["", "ac", "c"]);
    expect(await abstractAnswers(text, ["b"])).toEqual(["ac", "c", "d"]);
    expect(await abstractAnswers(text, ["a", "c"])).toEqual(["", "bd"]);
  });

  it.each([
    ["c :- not d. d :- not c. a :- not b, c. b :- not b.", ["b"]],
    ["a :- b. b :- not a, c. c.", ["a", "b", "c"]],
  ])("finds the blocker of %s", async (text, blocker) =>
    expect(await explain(text)).toMatchObject({ kind: "conflict", blocker, minimal: true }),
  );

  const COLOURING = `node(1..9). edge(1,2). edge(1,3). edge(2,3). color(red). color(green).
    { chosen(N,C) } :- node(N), color(C).
    colored(N) :- chosen(N,C).
    :- not colored(N), node(N).
    :- chosen(N,C1), chosen(N,C2), C1 != C2.
    :- chosen(N1,C), chosen(N2,C), edge(N1,N2).`;

  it("blocks a colouring by its triangle", async () => {
    const { program, grounder } = load(COLOURING);
    const names = grounder!.atomNames();
    let blocker = [...names.keys()].slice(1);
    await minimalBlocker(
      program,
      blocker,
      () => true,
      new Set(),
      UNLIMITED,
      (atoms) => (blocker = atoms),
    );
    const expected = [1, 2, 3].flatMap((n) => [`chosen(${n},red)`, `chosen(${n},green)`, `colored(${n})`]);
    expect(blocker.map((atom) => names[atom]).sort()).toEqual(expected.sort());
  });

  it("gives that triangle as the conflict, without the rules that play no part", async () => {
    const { rules, definitions, blocker } = await explain(COLOURING);
    const facts = rules.filter(({ place }) => place.line === 1).map(({ instance }) => instance);
    expect(facts.join(" ")).toBe("node(1). node(2). node(3). edge(1,2). edge(1,3). edge(2,3).");
    expect(new Set(rules.map(({ place }) => place.line))).toEqual(new Set([1, 4, 6]));
    expect([definitions.map(({ place }) => place.line), blocker]).toEqual([[2, 3], undefined]);
  });

  it("gives the best conflict so far when time runs out", async () => {
    const sizes = new Set();
    for (let patience = 1; ; patience++) {
      let pauses = 0;
      const pause = async () => {
        if (++pauses > patience) throw new Interrupted("time limit");
      };
      const { minimal, rules } = await explain(COLOURING, undefined, undefined, {}, { ...UNLIMITED, pause });
      sizes.add(rules.length);
      if (minimal) break;
    }
    expect(sizes.size).toBeGreaterThan(1);
  });
});

describe("explain", () => {
  it("says why a rule has no instance", async () => {
    const text = "e(1,2). ok(X) :- e(X,Y). ok(X) :- big(X). big(X) :- e(X,_), X > 5. r(X) :- n(X), X < 2. n(3).";
    const [ok, big] = (await explain(text, "ok(2)")).steps;
    expect(ok.reasons).toMatchObject([
      { obstacle: "nothing derives an atom of the form e(2,Y)" },
      { causes: ["big(2)"] },
    ]);
    expect(big).toMatchObject({ atom: "big(2)", value: false });
    expect((await explain(text, "r(3)")).steps[0].reasons[0].obstacle).toBe("3 < 2 is false");
  });

  it("keeps a rule that a fact switches off", async () => {
    expect(await steps("d(1). b(1). a(X) :- d(X), not b(X). c(X) :- a(X).", "c(1)")).toEqual([
      "-a(1) unsupported b(1)",
      "-c(1) unsupported a(1)",
      "b(1) fact",
    ]);
  });

  it("ends where only a fact stops the recursion", async () => {
    expect(await steps("p(0). stop(2). p(X+1) :- p(X), not stop(X).", "p(3)")).toEqual([
      "-p(3) unsupported stop(2)",
      "stop(2) fact",
    ]);
  });

  it("ends where only facts keep an assignment small", async () => {
    const [step] = (await explain("w(1..40). t(S) :- S = #sum { 2**X : w(X) }. big :- t(S), S > 5.", "big")).steps;
    expect(step.reasons[0].causes).toEqual([`t(${2 ** 41 - 2})`]);
  });

  it("reads lparse's weight constraints", async () => {
    const text = "d(1..3). weight in(X) = X. 2 { in(X) : d(X) } 2. heavy :- 5 [ in(X) : d(X) ]. hide d(X).";
    expect(await steps(text, "heavy", "in(2) in(3) heavy")).toEqual([
      "d(2) fact",
      "d(3) fact",
      "heavy rule d(2) in(2) d(3) in(3)",
      "in(2) choice d(2)",
      "in(3) choice d(3)",
    ]);
  });

  it("keeps the support that a negative weight gives in lparse's reading", async () => {
    const text = "d(1). a(X) :- 0 [ not a(Y) : d(Y) = -1 ], d(X). hide d(X).";
    expect((await explain(text, "a(1)")).steps[0]).toMatchObject({ value: false, kind: "unfounded" });
  });

  it("explains an optimal answer set", async () => {
    expect((await explain("{ a; b }. :- not a, not b. #minimize { 1 : a; 2 : b }.", "a")).answer).toEqual(["a"]);
  });

  it("blames classical negation", async () => {
    expect((await explain("p. -p. q.")).rules.map(({ rule }) => rule)).toEqual(["p.", "-p.", ":- -p, p."]);
  });

  it("cites an external atom's declaration", async () => {
    const [step] = (await explain("#external e(1..2). [true]", "e(2)")).steps;
    expect(step.reasons[0].rule.rule).toBe("#external e(1..2).");
  });

  it("explains a ground file", async () => {
    const aspif = "asp 1 0 0\n1 1 1 1 0 0\n1 0 1 2 0 1 1\n4 1 a 1 1\n4 1 b 1 2\n0\n";
    expect(await steps(aspif, "b", "a b")).toEqual(["a choice", "b rule a"]);
  });

  it.each([
    ["p(1).", "p(X)", /no ground atom/],
    ["p(1).", "p(1) p(2)", /not one atom/],
    ["p(1).", "p(1,2)", /no predicate p\/2/],
  ])("refuses %s with %s", (text, atom, message) => expect(async () => explain(text, atom)).rejects.toThrow(message));
});

describe("check", () => {
  const kinds = async (text: string, answer: string) =>
    (await check(text, answer)).flaws.map(({ kind, atoms }) => [kind, ...atoms.sort()].join(" "));

  it.each([
    ["a :- b. b :- a.", "a b", ["unfounded a b"]],
    ["e(1,2). e(2,1). r(Y) :- r(X), e(X,Y). #show r/1.", "r(1) r(2)", ["unfounded r(1) r(2)"]],
    ["{ b }. a :- b. c :- a.", "a c", ["unsupported a"]],
    ["{ b }. a :- b.", "b", ["violated a"]],
    ["1 { a; b } 1.", "a b", ["violated"]],
    ["a | b.", "a b", [expect.stringMatching(/^unsupported [ab]$/)]],
    ["{ h; b }. a :- h. :- b. #show a/0. #show b/0.", "a b", ["violated"]],
    ["e. { a }. :- a, e. #show a/0.", "a", ["violated"]],
    ["{ a }. f :- a, not f. #show a/0.", "a", ["violated f"]],
    ["h. #show.", "h", ["shown h"]],
    ["{ a }. #show 1 : a.", "a", ["shown 1"]],
  ])("finds what is wrong in %s with %s", async (text, answer, expected) =>
    expect(await kinds(text, answer)).toEqual(expected),
  );

  it("takes atoms in the forms that people write", async () => {
    for (const answer of ['p(1, "a b") -q', '{ -q, p(1,"a b") }', 'p(1,"a b").\n-q.'])
      expect((await check('p(1,"a b"). -q.', answer)).isAnswerSet).toBe(true);
  });

  it("gives the costs, and what would complete an answer", async () => {
    expect((await check("{ a }. #minimize { 3@2 : a; 1@1 : not a }.", "a")).costs).toEqual([3, 0]);
    expect((await check("d. { a }.", "a")).missing).toEqual(["d"]);
  });
});
