import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UNLIMITED } from "../../src/base/control.js";
import { adjacency } from "../../src/base/graph.js";
import { evidentValues } from "../../src/program/deduction.js";
import { shifted } from "../../src/program/shift.js";
import { simplifiedRules } from "../../src/program/simplify.js";
import { translateProgram } from "../../src/translate/completion.js";
import { Dominators } from "../../src/translate/dominators.js";
import { Theory } from "../../src/translate/theory.js";
import { untangled } from "../../src/translate/untangle.js";
import { load } from "../support/ground.js";
import { shownIn, stableModels, toGround, type Program } from "../support/oracle.js";
import { runs } from "../support/random-program.js";
import { solveLoaded } from "../support/solve.js";

const list = (item, minLength: number, maxLength: number) => fc.array(item, { minLength, maxLength, size: "max" });
const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));

it("finds the nodes without which another cannot be reached", () => {
  const graphs = between(1, 12).chain((nodes) =>
    fc.tuple(fc.constant(nodes), list(fc.tuple(between(0, nodes - 1), between(0, nodes - 1)), nodes, 3 * nodes)),
  );
  fc.assert(
    fc.property(graphs, ([nodes, edges]: [number, [number, number][]]) => {
      const found = new Dominators(adjacency(nodes, (add) => edges.forEach(([from, to]) => add(from, to))));
      const all = [...Array(nodes).keys()];
      const unreachedWithout = (gate: number) => {
        const reached = new Set(gate === 0 ? [] : [0]);
        for (const node of reached) for (const [from, to] of edges) if (from === node && to !== gate) reached.add(to);
        return all.filter((node) => !reached.has(node));
      };
      expect(all.map((gate) => all.filter((node) => found.dominates(gate, node)))).toEqual(all.map(unreachedWithout));
    }),
    runs(1000),
  );
});

describe("untangling", { timeout: 3_600_000 }, () => {
  /** Atoms 1 and 2 are free. The others have few ways in, and many short rules among them. */
  const tangles = between(4, 8).chain((atoms) => {
    const inner = between(3, atoms);
    const side = fc.oneof(
      fc.constantFrom(1, -1, 2, -2),
      inner,
      inner.map((atom) => -atom),
    );
    const body = fc.oneof(
      { weight: 5, arbitrary: fc.record({ body: fc.tuple(inner) }) },
      { weight: 3, arbitrary: fc.record({ body: fc.tuple(inner, side) }) },
      fc.record({ body: fc.tuple(inner, inner, side), weights: list(between(1, 2), 3, 3), bound: between(1, 4) }),
    );
    const head = fc.oneof(
      { weight: 6, arbitrary: fc.record({ choice: fc.constant(false), head: list(inner, 1, 1) }) },
      fc.record({ choice: fc.boolean(), head: list(inner, 1, 3) }),
    );
    const rule = (bodies) => fc.tuple(head, bodies).map(([h, b]) => ({ ...h, ...(b as object) }));
    const entry = rule(fc.record({ body: list(fc.constantFrom(1, -1, 2, -2), 1, 2) }));
    return fc.tuple(list(entry, 1, 3), list(rule(body), 2, 2 * atoms)).map(([entries, rules]) => ({
      atoms,
      rules: [{ choice: true, head: [1, 2], body: [] }, ...entries, ...rules],
      costs: [],
      outputs: Array.from({ length: atoms }, (_, i) => [i + 1, i + 1]),
      externals: [],
    })) as fc.Arbitrary<Program>;
  });

  it("keeps the answer sets", async () => {
    const seen = { freed: 0, shrunk: 0 };
    await fc.assert(
      fc.asyncProperty(tangles, fc.constantFrom("model", "partial"), async (program, check) => {
        const ground = toGround(program);
        const before = shifted(simplifiedRules(ground, evidentValues(ground)));
        const after = untangled(before, UNLIMITED);
        if (after !== before) seen[after.count === 0 ? "freed" : "shrunk"]++;
        const { answers } = await solveLoaded({ program: ground }, { answers: 0, verify: false, check });
        const expected = stableModels(program).map((model) => shownIn(program, model));
        expect(answers.map(({ atoms }) => atoms).sort()).toEqual(expected.sort());
      }),
      runs(600),
    );
    expect(seen.freed).toBeGreaterThan(100);
    expect(seen.shrunk).toBeGreaterThan(50);
  });

  const isTight = (text: string) => translateProgram(load(text).program, new Theory(), UNLIMITED).tight;

  it.each([
    ["equivalent atoms", "{ s; t }. a :- s. b :- t. a :- b. b :- a."],
    ["a head cycle of equivalent atoms", "a; b; c. a :- b. b :- a."],
    ["a loop with one external support", "{ s; x; y }. a :- s. b :- a, x. a :- b, y."],
    ["a loop through a sum", "{ s; x; y }. a :- s. b :- a, x. c :- a, y. a :- 3 { b; c; x; y }."],
    ["a path that is walked both ways", "{ e(0..50) }. r(0) :- e(0). r(I) :- r(I-1), e(I). r(I-1) :- r(I), e(I)."],
    ["atoms that a merge makes equivalent", "{ s; t }. a :- s. c :- t. a :- b. b :- a. c :- a, b. a :- c."],
  ])("leaves no loop of %s", (_, text) => expect(isTight(text)).toBe(true));

  it("leaves a loop with two ways in", () =>
    expect(isTight("{ s; t; x }. a :- s. b :- t. a :- b, x. b :- a, x.")).toBe(false));
});
