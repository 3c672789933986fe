import { afterEach, describe, expect, it } from "vitest";
import { check, createSession, explain, ProgramError, symbol, TimeLimitError } from "../../dist/index.js";
import { runs } from "../support/random-program.js";

const sessions = [];
afterEach(() => sessions.splice(0).forEach((session) => session.close()));

async function open(program: string, options = {}) {
  sessions.push(await createSession(program, options));
  return sessions.at(-1);
}

async function answers(session, options = {}) {
  const { answerSets } = await session.solve({ maxAnswers: Infinity, ...options });
  return answerSets.map(({ atoms }) => atoms.sort().join(" ")).sort();
}

describe("a session that grows", () => {
  it("takes text, and grounds parts with terms as arguments", async () => {
    const session = await open("{ a }.");
    expect(await answers(session)).toEqual(["", "a"]);
    await session.add(":- not a. #program p(x,y). b(x,y) :- a. #program q. c.");
    expect(await answers(session)).toEqual(["a"]);
    await session.ground([["p", "). d.", symbol("f", -1)], "q"]);
    expect(await answers(session)).toEqual(['a b("). d.",f(-1)) c']);
    await session.add("#show c/0.");
    expect(await answers(session)).toEqual(["c"]);
  });

  it("sets, defines and releases external atoms", async () => {
    const session = await open("#external e(1..3). [true] #show e/1.");
    await session.release(symbol("e", 1));
    await session.add("{ e(2) }.");
    expect(session.externals).toEqual(["e(3)"]);
    expect(await answers(session, { externals: { "e(3)": false } })).toEqual(["", "e(2)"]);
    expect(await answers(session)).toEqual(["e(2) e(3)", "e(3)"]);
    await expect(session.release("e(1)")).rejects.toThrow(/not an external atom/);
  });

  it("stays as it was when a change fails", async () => {
    const warnings = [];
    const session = await open(
      "#external e. [true] a :- e, not u. #program long. n(1..3000). :- n(X), n(Y), n(Z), X*Y*Z < 0.",
      {
        onWarning: (warning) => warnings.push(warning.message),
      },
    );
    await session.add("b :- a.");
    await expect(session.add("c. d :- ")).rejects.toThrow(ProgramError);
    await expect(session.add("c. d(X) :- not a.")).rejects.toThrow(/nothing gives the variable X/);
    await expect(session.ground(["lomg"])).rejects.toThrow(/no part lomg\/0/);
    await expect(session.ground(["long"], { timeLimit: 0.05 })).rejects.toThrow(TimeLimitError);
    await expect(session.ground("long")).rejects.toThrow(TypeError);
    expect(await answers(session)).toEqual(["a b e"]);
    expect(warnings).toEqual(["u/0 is used, but no rule or fact defines it", "stopped while grounding this rule"]);
  });

  it("includes files", async () => {
    const session = await open("a.", { include: (path) => `${path}.` });
    await session.add('#include "b".');
    expect(await answers(session)).toEqual(["a b"]);
  });

  it("refuses what needs lparse's reading", async () => {
    const session = await open("{ a }. compute { a }.");
    await expect(session.add("b.")).rejects.toThrow(/lparse's language cannot grow/);
    expect(await answers(session)).toEqual(["a"]);
    await expect((await open("p(2..1).")).add("b.")).rejects.toThrow(/lparse's language cannot grow/);
  });
});

describe("an incremental program", () => {
  const TEXT = "#include <incmode>. #program step(t). { p(t) }. #program check(t). :- query(t), not p(t). #show p/1.";

  it("goes on in a session from the step that it has reached", async () => {
    const session = await open(TEXT);
    expect(await answers(session)).toEqual(["p(1)"]);
    expect(await answers(session, { assumptions: { "p(1)": false, "p(2)": false } })).toEqual(["p(3)"]);
    expect(session.externals).toEqual(["query(3)"]);
    expect(await answers(session)).toHaveLength(4);
  });

  it("is checked and explained at a step", async () => {
    expect((await check(TEXT, "p(2)")).isAnswerSet).toBe(false);
    expect((await check(TEXT, "p(2)", { step: 2 })).isAnswerSet).toBe(true);
    expect((await explain(TEXT, { step: 0 })).kind).toBe("conflict");
  });
});

describe("an aborted change", () => {
  it("takes no effect", async () => {
    const session = await open("{a}. #show a/0.");
    await expect(session.add("w(1..2000000). :- a.", { signal: AbortSignal.timeout(5) })).rejects.toThrow();
    expect(await answers(session)).toEqual(["", "a"]);
  });

  it("frees the session from a runaway, and keeps what came before", async () => {
    let asked = 0;
    const include = () => (asked++, "#external e. b :- e.");
    const session = await open("{a}.", { include, functions: { one: () => 1 } });
    await session.add('#include "f". c(@one()). #program long. n(1..3000). :- n(X), n(Y), n(Z), X*Y*Z < 0.');
    await expect(session.ground(["long"], { signal: AbortSignal.timeout(100) })).rejects.toThrow();
    expect(await answers(session, { externals: { e: true } })).toEqual(["a b c(1) e", "b c(1) e"]);
    expect([asked, session.externals]).toEqual([1, ["e"]]);
  });

  it("is all or nothing at any moment", async () => {
    const session = await open("#program p(k). w(k,1..300). p(k). #program base. #show p/1.", { dialect: "gringo" });
    const taken = [];
    for (let k = 0; k < runs(10).numRuns; k++) {
      const options = { signal: AbortSignal.timeout(Math.floor(1.7 ** (k % 10)) - 1) };
      const change = k % 3 ? session.add(`w(${k},1..300). p(${k}).`, options) : session.ground([["p", k]], options);
      await change.then(
        () => taken.push(`p(${k})`),
        (error) => expect(error.name).toBe("TimeoutError"),
      );
      expect(await answers(session)).toEqual([[...taken].sort().join(" ")]);
    }
  });

  it("includes one whose callback throws", async () => {
    const session = await open("{a}.", { dialect: "gringo" });
    const onWarning = () => {
      throw new Error("no warnings");
    };
    await expect(session.add(":- a, not u.", { onWarning })).rejects.toThrow("no warnings");
    expect(await answers(session)).toEqual(["", "a"]);
  });
});

describe("a query's own options", () => {
  it("choose the order of preference, also among added rules", async () => {
    const session = await open("a x b.", { preference: "pareto" });
    await session.add("c x d. e x f. :- a, c. :- a, e. #show a/0. #show b/0.");
    expect(await answers(session)).toEqual(["a", "b"]);
    expect(await answers(session, { preference: "cardinality" })).toEqual(["b"]);
    expect((await session.solve({ degrees: true })).answerSets[0].degrees).toHaveLength(3);
  });

  it("leave the answers as they are under any laziness, seed and heuristic", async () => {
    const session = await open("{ p(1..3) }. #heuristic p(2). [1,true]", { lazy: "always" });
    await session.add(":- p(X), p(Y), X < Y.");
    for (const options of [{}, { lazy: "never" }, { seed: 5 }, { branch: "backdoor" }, { lazy: "auto" }])
      expect(await answers(session, options)).toEqual(["", "p(1)", "p(2)", "p(3)"]);
    expect(await answers(session, { heuristic: "domain", maxAnswers: 1 })).toEqual(["p(2)"]);
  });
});
