import { describe, expect, it } from "vitest";
import { abstractProgram } from "../../../src/analyse/abstraction/abstract.js";
import { abstractionLines } from "../../../src/analyse/abstraction/wording.js";
import { Random } from "../../../src/backends/random.js";
import { UNLIMITED } from "../../../src/base/control.js";
import { Interrupted } from "../../../src/base/errors.js";
import { groundText } from "../../../src/load/write.js";
import { abstract, marked } from "../../support/abstraction.js";
import { workspace } from "../../support/processes/batch-cli.js";
import { load } from "../../support/ground.js";

const GUESS = "1 { col(N,C) : colour(C) } 1 :- node(N).";
const CLASH = ":- edge(X,Y), col(X,C), col(Y,C).";
const NODES = { sort: "node/1", refine: true };
const finding = async (text: string, request) => abstractionLines(await abstract(text, request)).join("\n");

/** Three colours would do but for the clique. */
function planted(clique: number[]) {
  const random = new Random(clique[0]);
  const pairs = Array.from({ length: 120 }, () => [1 + random.below(50), 1 + random.below(50)]);
  const edges = [
    ...pairs.filter(([x, y]) => x % 3 !== y % 3),
    ...clique.flatMap((x, i) => clique.slice(i + 1).map((y) => [x, y])),
  ];
  return `node(1..50). colour(1..3). ${edges.map((edge) => `edge(${edge}).`).join(" ")}`;
}

describe("refinement", () => {
  it.each([
    [GUESS, [3, 18, 27, 44]],
    ["col(N,C) :- node(N), colour(C), not other(N,C). other(N,C) :- col(N,D), colour(C), C != D.", [1, 2, 49, 50]],
  ])("finds the planted clique under %s", async (guess, clique) => {
    const { refinement } = await abstract(`${planted(clique)} ${guess} ${CLASH}`, NODES);
    expect(refinement).toMatchObject({ needed: clique.map(String), minimal: true, involved: [] });
  });

  it.each([
    [
      "row/1,column/1",
      `row(1..8). column(1..8). d(0,1; 1,0; 0,-1; -1,0). wall(5,4; 7,4; 6,3; 6,5; 2,2). reach(1,1).
       reach(X+A,Y+B) :- reach(X,Y), d(A,B), row(X+A), column(Y+B), not wall(X+A,Y+B). :- not reach(6,4).`,
    ],
    [
      "cell/1",
      `cell((1..8,1..8)). wall((5,4); (7,4); (6,3); (6,5); (2,2)). reach((1,1)).
       next((X,Y),(U,V)) :- cell((X,Y)), cell((U,V)), |X-U| + |Y-V| = 1.
       reach(D) :- reach(C), next(C,D), not wall(D). :- cell(C), not wall(C), not reach(C).`,
    ],
  ])("finds the walled-off cell of the grid %s", async (grid, text) =>
    expect((await abstract(text, { grid })).refinement!.needed).toEqual(["(5,4)", "(6,3)", "(6,4)", "(6,5)", "(7,4)"]),
  );

  it.each([
    ["node(1..3).", NODES, "nodes 1, 2 and 3 conflict.\n"],
    ["node(1..4). edge(3,4).", NODES, "nodes 1, 2 and 3 conflict; the other 1 can be omitted.\n"],
    ["node(1..9).", { clusters: [["far", "8,9"]], refine: true }, "and 3 conflict; the other 6 can be treated as one."],
  ])("does not blame a node that is alone by accident, with %s", async (nodes, request, said) =>
    expect(await finding(`${nodes} colour(r;g). edge(1,2; 2,3; 1,3). ${GUESS} ${CLASH}`, request)).toContain(said),
  );

  it.each([
    ["n(1..3). e(1,2; 2,3). :- e(X,Y), e(Y,Z), n(X).", { sort: "n/1", refine: true }, ["1", "2", "3"]],
    ["n(1). :- n(X).", { sort: "n/1", refine: true }, ["1"]],
    ["c(1..2,1..2). bad(2,2). :- bad(X,Y), c(X,Y).", { grid: "c/2" }, ["(2,2)"]],
  ])("blames just the elements whose facts conflict in %s", async (text, request, needed) =>
    expect((await abstract(text, request)).refinement!.needed).toEqual(needed),
  );

  it("says when the cluster takes part", async () =>
    expect(
      await finding("node(1..9). { in(N) } :- node(N). :- not in(1). :- in(N), N > 1. in(2) :- in(1).", NODES),
    ).toMatch(/^No answer set: node 1 conflicts with the other 8, even when those are treated as one/));

  it("names the regions that take part, with their facts", async () => {
    const text = `n(1..4). cell(X,Y) :- n(X), n(Y). given(1,1,1; 2,1,2; 3,1,3; 4,4,4; 1,3,2). digit(1..4).
      v(X,Y,D) :- given(X,Y,D). 1 { v(X,Y,D) : digit(D) } 1 :- cell(X,Y).
      :- v(X,Y,D), v(U,Y,D), X < U. :- v(X,Y,D), v(X,V,D), Y < V.`;
    const { refinement } = await abstract(text, { grid: "cell/2" });
    expect(refinement!.facts).toEqual(["given(1,1,1)", "given(2,1,2)", "given(3,1,3)", "given(4,4,4)"]);
    const forced = "cell(1..4,1..4). { p(X,Y) } :- cell(X,Y). p(1,1). :- p(X,Y), X < 3, not p(4,4). :- p(4,4).";
    expect(await finding(forced, { grid: "cell/2" })).toMatch(
      /^No answer set: cell \(4,4\) conflicts with region a\.\n.*p\(1,1\)/,
    );
  });

  it("gives a conflict that may not be minimal when time runs out", async () => {
    const text = `node(1..9). colour(r;g). edge(1,2; 2,3; 1,3). ${GUESS} ${CLASH}`;
    const stoppingAt = (last: number) => {
      const control = { ...UNLIMITED, calls: 0 };
      control.interruptibly = (work) => {
        if (++control.calls >= last) throw new Interrupted("time limit");
        return work();
      };
      return control;
    };
    const counting = stoppingAt(Infinity);
    await abstract(text, NODES, {}, counting);
    const result = await abstract(text, NODES, {}, stoppingAt(counting.calls));
    expect(abstractionLines(result)[1]).toBe("Time ran out, so fewer may be enough.");
  });
});

describe("clusters", () => {
  const GRAPH = `node(1..3). colour(1..2). edge(1,2). ${GUESS} ${CLASH} #show col/2.`;

  it("do not take colour 1 for node 1, nor does omission with a sort", async () => {
    expect(await marked(GRAPH, { sort: "node/1" })).toEqual([
      "!col(other,1)",
      "!col(other,2)",
      "col(other,1) col(other,2)",
    ]);
    expect((await abstract(GRAPH, { omitAbout: "1", sort: "node/1" })).omitted).toEqual([
      "node(1)",
      "col(1,1)",
      "col(1,2)",
      "edge(1,2)",
    ]);
    expect((await abstract(GRAPH, { omitAbout: "1" })).omitted).toContain("col(3,1)");
  });

  it("need no grounding of the program to show that it has no answer set", async () => {
    const text = `node(1..2000). colour(1..2). edge(1,2; 2,3; 1,3). ${GUESS} ${CLASH} far(X,Y,Z) :- col(X,1), col(Y,1), col(Z,1).`;
    const loaded = load(text, { readsOnly: true });
    const result = await abstractProgram(loaded, { clusters: [["rest", "4..2000"]] }, UNLIMITED);
    expect([result.answers, result.faithful, loaded.program.ruleCount]).toEqual([[], true, 0]);
  });

  it("end where only the steps in a cluster bound a counter", async () => {
    const text = "t(1..3). { go(T) } :- t(T). at(0,1). at(N+1,T+1) :- at(N,T), go(T), t(T+1). #show at/2.";
    expect(await marked(text, { sort: "t/1" })).toEqual([
      "at(0,other)",
      "at(0,other) at(1,other)",
      "at(0,other) at(1,other) at(2,other)",
    ]);
  });

  it("take lparse's weights", async () => {
    const text = "item(1..3). 4 [ in(X) : item(X) = X ] 5. hide item(X).";
    const answers = await marked(text, { clusters: [["small", "1,2"]] }, { dialect: "lparse" });
    expect(answers.filter((answer) => answer[0] !== "!")).toEqual(["in(3) in(small)"]);
  });

  it.each([
    "p(1/(X-X)); q(Y) : d(Y) :- d(X).",
    "q(1/(Y-1)) : d(Y).",
    "{ p(X) } :- d(X). q(1) :- not p(1/(Y-1)) : d(Y).",
  ])("treat the undefined operation in %s as grounding does", async (rules) =>
    expect(await marked(`d(1..2). ${rules} #show q/1.`, { sort: "d/1" })).toContain(""),
  );

  it("leave no trace of their making in the program", async () => {
    const { program } = await abstract("d(1..2). p(X) :- d(X), not q(X). q(X) :- d(X), not p(X).", {
      sort: "d/1",
      program: true,
    });
    expect(program).toContain("p(other) :- not q(other).\n{ p(other) }.\n");
  });
});

it("omits from a ground file", async () => {
  const aspif = groundText(load("{ a }. b :- a. c :- not a."), "aspif", () => undefined);
  expect(await marked(aspif, { omit: "a" })).toEqual(["!", "!b c", "b", "c"]);
});

describe("refusals", () => {
  const START = "d(1..3). { p(X) } :- d(X).\n";
  const [SORT, OMIT] = [{ sort: "d/1" }, { omit: "p/1" }];
  const refusal = (rule: string, request, options = {}) =>
    abstract(START + rule, request, { dialect: "gringo", ...options }).then(
      () => "none",
      ({ diagnostics: [{ place, message }] }) => `${place?.line ?? "-"}: ${message}`,
    );

  it.each([
    ["&diff { a - b } <= 3 :- p(1).", /^2: .*&diff/],
    ["#edge (X,X) : p(X).", /^2: .*#edge/],
    ["#include <incmode>.", /^2: an incremental/],
    [":- not #catom({p(1)}; {p(1)}).", /^2: constraint atoms/],
    ["$x $<= 3. $x $>= 1.", /^2: constraint variables/],
  ])("both kinds refuse %s", async (rule, said) => {
    for (const request of [SORT, OMIT]) expect(await refusal(rule, request)).toMatch(said);
  });

  it.each([
    ["a x b.", /--preference/, { preference: "pareto" }],
    ["", /--partial/, { partial: "all" }],
    ["&diff { a } <= 3 :- never.", /^2: .*&diff/, {}],
  ])("clusters refuse %s", async (rule, said, options) => expect(await refusal(rule, SORT, options)).toMatch(said));

  it.each([
    ["n(N) :- N = #count { X : p(X) }.", SORT, /^2: .*a value from an aggregate/],
    ["#show X : p(X).", SORT, /^2: .*shown term/],
    ["#external x. [true]", SORT, /^2: .*external atom/],
    ["a :- p(1..2) : d(1).", SORT, /^2: .*several values/],
    ["", { sort: "p/1" }, /^1: .*depends on choices/],
    ["", { sort: "e/1" }, /no predicate e\/1/],
    ["", { grid: "d/1" }, /two coordinates/],
    ["", { sort: "d/1", clusters: [["k", "3,4"]] }, /4 is not of the sort/],
    [
      "",
      {
        clusters: [
          ["k", "1,2"],
          ["l", "2,3"],
        ],
      },
      /2 is in both k and l/,
    ],
    ["d(k).", { clusters: [["k", "1,2"]] }, /k is an element already/],
    ["", { clusters: [["k). x(", "1,2"]] }, /cannot name a cluster/],
    ["", { omit: "q" }, /no predicate q\/0/],
    ["", { omitAbout: "7" }, /no atom is about 7/],
  ])("%s with %j", async (rule, request, said) => expect(await refusal(rule, request)).toMatch(said));
});

it("the command prints JSON, exits with 0, and refuses what does not fit", async () => {
  const { run } = workspace({
    "p.lp": "c :- not d. d :- not c. a :- not b, c. b :- d.",
    "main.lp": "#script (lua) function main(prg) end #end.",
  });
  const { code, stdout } = await run("abstract", "p.lp", "0", "--omit", "b", "--omit", "d/0", "--outf=2");
  expect([code, JSON.parse(stdout).faithful]).toEqual([0, false]);
  expect(JSON.parse(stdout).answers).toContainEqual({ atoms: ["c"], spurious: true, putBack: ["b", "d"] });
  expect(JSON.parse((await run("abstract", "p.lp", "--omit=b", "--outf=2")).stdout).faithful).toBe(null);
  for (const [said, ...args] of [
    ["nothing says what to abstract"],
    ["cannot be omitted while", "--omit=a", "--cluster=k=1"],
    ["a main function", "main.lp", "--refine"],
  ])
    expect(await run("abstract", "p.lp", ...args)).toMatchObject({ code: 65, stderr: expect.stringContaining(said) });
});
