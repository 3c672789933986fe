import { execFile } from "node:child_process";
import { promisify } from "node:util";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as library from "../../dist/index.js";
import { runs } from "../support/random-program.js";

const { answerSets, check, createSession, equivalent, explain, ground, solve, symbol } = library;
const { MemoryLimitError, ProgramError, TimeLimitError } = library;

const GROUNDS_FOR_LONG = "n(1..3000). :- n(X), n(Y), n(Z), X * Y * Z < 0.";
const ENDLESS = "{ p(1..60) }. #show.";
/** Its optimum is very hard to prove. */
const SEARCHES_FOR_LONG = `v(0..399). { x(V) } :- v(V). c(1..2400).
  l(C,I,(C*C*(7+6*I)+C*(31+2*I)+C/7*I+C/400*I*I*17)\\397,(C/(I+1)+C*C/11*I)\\2) :- c(C), I = 1..2.
  t(C) :- l(C,_,V,1), x(V). t(C) :- l(C,_,V,0), not x(V). #minimize { 1,C : c(C), not t(C) }. #show.`;
const atomsOf = ({ answerSets: sets }) => sets.map(({ atoms }) => atoms.sort().join(" ")).sort();

async function all(iterator) {
  const answers = [];
  for await (const answer of iterator) answers.push(answer);
  return answers;
}

it("exports just what the manual promises", () => {
  const errors = ["MemoryLimitError", "ProgramError", "TimeLimitError", "WasmodelsError"];
  expect(Object.keys(library).sort()).toEqual([
    ...errors,
    "abstract",
    "answerSets",
    "check",
    "createSession",
    "equivalent",
    "explain",
    "ground",
    "inspect",
    "solve",
    "symbol",
  ]);
});

describe("solve", () => {
  it("finds one answer set, or as many as asked for", async () => {
    expect(await solve("{ a; b }.")).toMatchObject({
      status: "satisfiable",
      answerSets: [{}],
      exhausted: false,
      timedOut: false,
    });
    expect(atomsOf(await solve("{ a; b }.", { maxAnswers: Infinity }))).toEqual(["", "a", "a b", "b"]);
    expect(await solve("a. :- a.")).toMatchObject({ status: "unsatisfiable", answerSets: [], exhausted: true });
  });

  it("keeps only the optimum, or the optima", async () => {
    const program = "2 { p(1..3) }. #maximize { 1 : p(1); 2 : not p(2), p(3); 2 : p(2), not p(3) }.";
    expect(await solve(program)).toMatchObject({ status: "optimum", answerSets: [{ costs: [-3] }], lowerBound: [-3] });
    expect(atomsOf(await solve(program, { optMode: "optN" }))).toEqual(["p(1) p(2)", "p(1) p(3)"]);
    expect(atomsOf({ answerSets: await all(answerSets(program, { optMode: "optN" })) })).toEqual([
      "p(1) p(2)",
      "p(1) p(3)",
    ]);
    expect((await all(answerSets(program))).at(-1).costs).toEqual([-3]);
  });

  it("gives consequences as one answer, and projects", async () => {
    const program = "1 { a; b } 1. c. { h }. #show a/0. #show b/0. #show c/0.";
    expect(atomsOf(await solve(program, { enumMode: "brave" }))).toEqual(["a b c"]);
    expect(await all(answerSets(program, { enumMode: "cautious" }))).toMatchObject([{ atoms: ["c"] }]);
    expect(atomsOf(await solve(program, { project: true, maxAnswers: 0 }))).toEqual(["a c", "b c"]);
  });

  it("lists minimal answer sets by the domain heuristic", async () => {
    const program = "{ p(1..3) }. :- not p(1), not p(2). #heuristic p(X) : X = 1..3. [1, false]";
    const found = await all(answerSets(program, { heuristic: "domain", enumMode: "domRec" }));
    expect(found.map(({ atoms }) => atoms).sort()).toEqual([["p(1)"], ["p(2)"]]);
    await expect(solve(program, { enumMode: "domRec" })).rejects.toThrow(/without heuristic: "domain"/);
  });

  it("gives terms, and takes constants and several files", async () => {
    const {
      answerSets: [{ terms }],
    } = await solve(['-p(n, "a\\"b", (x,), -3).', { name: "b.lp", text: "#show -p/4." }], { constants: { n: 7 } });
    expect(terms).toEqual([symbol("-p", 7, 'a"b', symbol("", symbol("x")), -3)]);
  });

  it("solves incremental and ground programs", async () => {
    const incremental =
      "#include <incmode>. #program step(t). p(t). #program check(t). :- query(t), not p(2). #show p/1.";
    expect(atomsOf(await solve(incremental))).toEqual(["p(1) p(2)"]);
    for (const format of ["text", "smodels", "aspif"]) {
      expect(atomsOf(await solve(await ground("{ a }. b :- a.", { format }), { maxAnswers: 0 }))).toEqual(["", "a b"]);
    }
  });

  const term = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      fc.maxSafeInteger(),
      fc.string({ unit: "binary" }),
      fc.constantFrom('"). evil. p("', "\\", '\\"', "%*", "\n"),
      tie("symbol"),
    ),
    symbol: fc.record(
      { name: fc.constantFrom("f", "-g", "", "_h'"), args: fc.array(tie("term"), { maxLength: 3 }) },
      { noNullPrototype: true },
    ),
  })).term;

  it("gives any facts back as they were", () =>
    fc.assert(
      fc.asyncProperty(term, async (value) => {
        const result = await solve("q(X) :- p(X). #show q/1. #show evil/0.", { facts: { p: [[value]] } });
        expect(result.answerSets[0].terms).toEqual([symbol("q", value)]);
      }),
      runs(300),
    ));

  it("keeps facts as text in lparse's language too", async () => {
    const program = "hide. show q(X). q(X) :- p(X).";
    expect((await solve(program, { facts: { p: ["a\\b. c"] } })).answerSets[0].terms).toEqual([symbol("q", "a\\b. c")]);
    const facts = { p: ['"). evil. p("'] };
    expect((await solve(program, { facts })).answerSets[0].terms).toEqual([symbol("q", facts.p[0])]);
    await expect(solve(`${program} p("a\\b").`, { facts })).rejects.toThrow(/lparse's strings cannot hold/);
  });

  it("includes only through the resolver", async () => {
    const files = { "a.lp": '#include "b.lp". a.', "b.lp": "b." };
    expect(atomsOf(await solve('#include "a.lp".', { include: async (path) => files[path] }))).toEqual(["a b"]);
    await expect(solve('#include "examples/queens.lp".')).rejects.toThrow(ProgramError);
  });

  it("reports errors and warnings with their places", async () => {
    const error = await solve({ name: "x.lp", text: "a.\np(X) :- not q(X)." }).catch((caught) => caught);
    expect([error.name, error.diagnostics[0].place]).toMatchObject([
      "ProgramError",
      { file: "x.lp", line: 2, column: 3 },
    ]);
    expect(error.message).toMatch(/^x\.lp:2:3: /);
    const warnings = [];
    await solve("a :- b.", { onWarning: (warning) => warnings.push(warning) });
    expect(warnings).toMatchObject([{ severity: "warning", place: { column: 6 } }]);
  });

  it.each([
    [{ maxAnswer: 1 }, /did you mean maxAnswers/],
    [{ timeLimit: -1 }, /above 0/],
    [{ facts: { p: [1.5] } }, /1.5 is no term/],
    [{ facts: { p: [[[1]]] } }, /no term/],
    [{ facts: { "p. q": [1] } }, /no term/],
    [{ constants: { n: symbol("a. b") } }, /no term/],
  ])("refuses the options %j", (options, message) => expect(solve("a.", options)).rejects.toThrow(message));
});

describe("limits", () => {
  const expectWorking = async () => expect(atomsOf(await solve("a."))).toEqual(["a"]);

  it.each([GROUNDS_FOR_LONG, SEARCHES_FOR_LONG])(
    "a long call leaves the event loop free, reports progress, and can be aborted",
    async (program) => {
      const controller = new AbortController();
      const pending = solve(program, {
        signal: controller.signal,
        onProgress: () => setTimeout(() => controller.abort("enough")),
      });
      await expect(pending).rejects.toBe("enough");
      await expectWorking();
    },
  );

  it("gives what it has at the time limit", async () => {
    expect(await solve(SEARCHES_FOR_LONG, { timeLimit: 4 })).toMatchObject({
      status: "satisfiable",
      timedOut: true,
      answerSets: [{}],
      lowerBound: [expect.any(Number)],
    });
    expect(await solve(GROUNDS_FOR_LONG, { timeLimit: 0.2 })).toMatchObject({ status: "unknown", timedOut: true });
    await expect(ground(GROUNDS_FOR_LONG, { timeLimit: 0.2 })).rejects.toThrow(TimeLimitError);
    await expect(all(answerSets(ENDLESS, { timeLimit: 0.05 }))).rejects.toThrow(TimeLimitError);
  });

  it("names the rule that runs out of memory", async () => {
    await expect(solve("a.\np(1..5000,1..5000).", { memoryLimit: 20 })).rejects.toMatchObject({
      name: "MemoryLimitError",
      place: { line: 2 },
    });
    await expect(solve(ENDLESS, { maxAnswers: 0, memoryLimit: 20 })).rejects.toThrow(MemoryLimitError);
    await expectWorking();
  });

  it("searches only as far as it is read", async () => {
    const iterator = answerSets(ENDLESS, { timeLimit: 2 });
    await iterator.next();
    await new Promise((resolve) => setTimeout(resolve, 2200));
    expect((await iterator.next()).done).toBe(false);
    await iterator.return();
    await expectWorking();
  });

  it("lets short calls pass endless ones", async () => {
    const controller = new AbortController();
    const endless = [1, 2, 3].map(() =>
      solve(GROUNDS_FOR_LONG, { signal: controller.signal }).catch(({ name }) => name),
    );
    const results = await Promise.all(Array.from({ length: 40 }, (_, n) => solve("p(n).", { constants: { n } })));
    expect(results.map(atomsOf)).toEqual(results.map((_, n) => [`p(${n})`]));
    controller.abort();
    expect(await Promise.all(endless)).toEqual(["AbortError", "AbortError", "AbortError"]);
  });

  it(
    "prints nothing, lets the process end, and holds no more after 10,000 calls than after 2,000",
    { timeout: 600_000 },
    async () => {
      const script = `import { answerSets, createSession, solve } from ${JSON.stringify(new URL("../../dist/index.js", import.meta.url))};
      const sizes = [];
      for (let i = 1; i <= 10_000; i++) {
        const program = i % 5 === 0 ? "p(X) :- not q." : \`{ p(1..3) }. q(X,\${i}) :- p(X), not r. :- not p(1).\`;
        if (i % 5 === 1) for await (const _ of answerSets(program)) break;
        else await solve(program, i % 1000 === 2 ? { signal: AbortSignal.timeout(0) } : {}).catch(() => undefined);
        if (i % 200 === 0) sizes.push(process.memoryUsage.rss() / 2 ** 20);
      }
      await createSession("a.");
      await answerSets("{ a }.").next();
      console.log(JSON.stringify(sizes));`;
      const { stdout, stderr } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script]);
      const sizes = JSON.parse(stdout);
      expect(stderr).toBe("");
      expect(Math.min(...sizes.slice(-10))).toBeLessThan(Math.max(...sizes.slice(0, 10)) + 30);
    },
  );
});

describe("a session", () => {
  const LAMPS =
    "#external power. { on(1..2) } :- power. lit :- on(X). #show on/1. #minimize { 1,X : not on(X), X = 1..2 }.";

  it("solves under externals and assumptions, which last for one call", async () => {
    const session = await createSession(LAMPS);
    expect(session.externals).toEqual(["power"]);
    const externals = { power: true };
    const calls = [
      { externals },
      {},
      { externals, assumptions: { "on(1)": false } },
      { assumptions: { lit: true } },
      { externals, assumptions: { "on(7)": true } },
    ];
    expect((await Promise.all(calls.map((options) => session.solve(options)))).map(atomsOf)).toEqual([
      ["on(1) on(2)"],
      [""],
      ["on(2)"],
      [],
      [],
    ]);
    expect((await all(session.answerSets({ externals: { power: "free" }, optMode: "ignore" }))).length).toBe(5);
    await expect(session.solve({ externals: { lit: true } })).rejects.toThrow(/not an external atom/);
    await expect(session.solve({ assumptions: { lot: true } })).rejects.toThrow(/did you mean lit\/0/);
    session.close();
    await expect(session.solve()).rejects.toThrow(/closed/);
  });

  it("takes #external in gringo's sense where both dialects have it", async () => {
    const session = await createSession("#external e. a :- e.");
    expect(atomsOf(await session.solve({ externals: { e: true } }))).toEqual(["a e"]);
    session.close();
  });

  it("keeps what it has learnt", async () => {
    const session = await createSession("{ hard }. 1 { in(P,1..6) } :- P = 1..7, hard. :- in(P,H), in(Q,H), P < Q.");
    const [first, second] = [
      await session.solve({ assumptions: { hard: true } }),
      await session.solve({ assumptions: { hard: true } }),
    ];
    expect([first.status, second.status]).toEqual(["unsatisfiable", "unsatisfiable"]);
    expect(second.statistics.conflicts).toBeLessThan(first.statistics.conflicts / 10);
    session.close();
  });

  it("works on after an abort, a limit and an iterator that is left", async () => {
    const session = await createSession(SEARCHES_FOR_LONG);
    await expect(session.solve({ signal: AbortSignal.timeout(200) })).rejects.toMatchObject({ name: "TimeoutError" });
    const ahead = session.solve({ timeLimit: 0.5 });
    const queued = session.solve({ signal: AbortSignal.timeout(1) }).catch(({ name }) => name);
    expect(await Promise.race([ahead, queued])).toBe("TimeoutError");
    expect((await ahead).timedOut).toBe(true);
    await expect(session.solve({ memoryLimit: 0.1 })).rejects.toThrow(MemoryLimitError);
    for await (const answer of session.answerSets()) {
      await expect(session.solve()).rejects.toThrow(/busy/);
      if (answer) break;
    }
    expect((await session.solve({ optMode: "ignore" })).status).toBe("satisfiable");
    session.close();
  });
});

it("checks, explains and compares", async () => {
  expect((await check("{ a }. b :- a.", ["a", symbol("b")])).isAnswerSet).toBe(true);
  expect((await check("{ a }. b :- a.", "a")).flaws).toMatchObject([{ kind: "violated" }]);
  const { steps } = await explain("q(X) :- p(X).", { facts: { p: [1, "x y"] }, atom: symbol("q", "x y") });
  expect(steps[1].reasons[0].rule).toMatchObject({ place: { file: "<facts>", line: 2 }, rule: 'p("x y").' });
  expect((await explain("a :- not a.")).blocker).toEqual(["a"]);
  const rows = (function* () {
    yield 1;
  })();
  expect((await equivalent("q(X) :- p(X).", "q(1).", { facts: { p: rows } })).equivalent).toBe(true);
  expect((await equivalent("a | b.", "a :- not b. b :- not a.", { notion: "strong" })).equivalent).toBe(false);
});

describe("preferences and partial models", () => {
  it("gives degrees and undefined atoms", async () => {
    const preferred = await solve("a x b. :- a.", { preference: "pareto", degrees: true });
    expect(preferred.answerSets).toMatchObject([{ atoms: ["b"], degrees: [{ rule: "a x b", degree: 2 }] }]);
    expect(await all(answerSets("a. p :- not p.", { partial: true }))).toMatchObject([
      { atoms: ["a"], undefined: ["p"] },
    ]);
  });

  it("prefers anew as a session grows, and has no session for partial models", async () => {
    const session = await createSession("a x b.", { preference: "inclusion" });
    expect(atomsOf(await session.solve({ maxAnswers: 0 }))).toEqual(["a"]);
    await session.add("c x d. :- a, c. e :- #catom({a,c}; {c}).");
    expect(atomsOf(await session.solve({ maxAnswers: 0 }))).toEqual(["a d", "b c e"]);
    expect(atomsOf(await session.solve({ maxAnswers: 0, assumptions: { a: false } }))).toEqual(["b c e"]);
    session.close();
    await expect(createSession("a.", { partial: true })).rejects.toThrow("'partial' is not supported with a session");
  });
});
