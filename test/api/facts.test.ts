import { describe, expect, it } from "vitest";
import { createSession, explain, ground, solve } from "../../dist/index.js";

async function reading(program: string, facts: object) {
  let dialect;
  const { answerSets } = await solve(program, { facts, onDialect: (read) => (dialect = read) });
  return [dialect, answerSets[0].atoms.includes("ok")];
}

describe("data does not decide the dialect", () => {
  it.each(["x", 'a"b', "a\nb", "a\\b", '\\"'])("by the string %j", async (name) => {
    expect(await reading("ok :- has(a;b). has(a).", { name: [name] })).toEqual(["lparse", false]);
    const { answerSets } = await solve("p(X) :- name(X).", { facts: { name: [name, "c\\d"] } });
    const strings = answerSets[0].terms.filter((term) => term.name === "p").map((term) => term.args[0]);
    expect(strings.sort()).toEqual([name, "c\\d"].sort());
  });

  it("by a value on which lparse would stop", async () => {
    const program = "ok :- has(a;b). has(a). next(X+1) :- n(X).";
    expect(await reading(program, { n: ["one"] })).toEqual(await reading(program, { n: [1] }));
    for (const n of [1, "one"]) expect(await reading(`${program} n(b).`, { n: [n] })).toEqual(["gringo", true]);
  });

  it("by having no rows for a name that lparse has built in", async () => {
    expect(await reading("n(1). ok :- n(X), eq(X,X).", { eq: [] })).toEqual([expect.any(String), false]);
  });
});

it("keeps a string with a quote through grounding, sessions and explanations", async () => {
  const [program, options] = ["{ p(X) } :- name(X).", { facts: { name: ['a"b'] } }];
  const atom = 'p("a\\"b")';
  expect((await solve(await ground(program, options), { enumMode: "brave" })).answerSets[0].atoms).toContain(atom);
  expect((await explain(program, { ...options, atom })).kind).toBe("derivation");
  const session = await createSession(program, options);
  expect((await session.solve({ assumptions: { [atom]: true } })).answerSets[0].atoms).toContain(atom);
  session.close();
});

it("takes facts without rows beside a ground program, and refuses rows", async () => {
  expect((await solve("asp 1 0 0\n0\n", { facts: { p: [] } })).status).toBe("satisfiable");
  await expect(solve("asp 1 0 0\n0\n", { facts: { p: [1] } })).rejects.toThrow(/ground already/);
});
