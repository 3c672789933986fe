import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { ENGINES, withinSlices } from "../support/engines.js";
import { load } from "../support/ground.js";
import { compareCosts, costsIn, isTrueIn, shownIn, stableModels, toGround } from "../support/oracle.js";
import { randomProgram, runs } from "../support/random-program.js";
import { answerSets, solveLoaded } from "../support/solve.js";

vi.mock("../../src/platform/search-thread.js", () => import("../support/inline-thread.js"));

const DOMAIN = { heuristic: "domain", optMode: "ignore" } as const;
const cores = fc.oneof(...ENGINES.slice(0, 3).map(({ engine }) => engine));
/** Choices on some atoms leave enough answer sets to tell good from bad. */
const programs = fc
  .tuple(fc.oneof(randomProgram(false), randomProgram(true)), fc.noBias(fc.nat(1023)))
  .map(([program, free]) => {
    const head = Array.from({ length: program.atoms }, (_, i) => i + 1).filter((atom) => (free >> (atom - 1)) & 1);
    return { ...program, rules: [...program.rules, { choice: true, head, body: [] }] };
  });
const within = (a: unknown[], b: unknown[]) => a.every((each) => b.includes(each));

/** The sets that no other is properly inside of, or for `true` around. */
function extreme(sets: string[][], modifier: string): string[] {
  const beats = (a, b) => a.length !== b.length && (modifier === "true" ? within(b, a) : within(a, b));
  return [...new Set(sets.filter((set) => !sets.some((other) => beats(other, set))).map(String))].sort();
}

describe("the domain heuristic", { timeout: 3_600_000 }, () => {
  it("lists the subset-minimal or -maximal answers, also among the optimal ones", () =>
    fc.assert(
      fc.asyncProperty(
        programs.filter(({ outputs }) => outputs.some(([, condition]) => condition !== 0)),
        cores,
        fc.constantFrom("false", "true", "level"),
        fc.constantFrom("ignore", "optN"),
        async (given, core, modifier, optMode) => {
          const program = { ...given, outputs: given.outputs.map(([, condition], i) => [i, condition]) };
          const settings = { ...DOMAIN, ...core, answers: 0, enumMode: "domRec", optMode };
          const domainDefault = { modifier, picks: ["show"] };
          const loaded = { program: toGround(program) };
          const { answers, summary } = await solveLoaded(loaded, { ...settings, domainDefault }, withinSlices(1e6));
          const models = stableModels(program);
          const [best] = models.map((model) => costsIn(program, model)).sort(compareCosts);
          const wanted = models.filter((each) => optMode === "ignore" || !compareCosts(costsIn(program, each), best));
          const listed = answers.slice(answers.findLastIndex(({ number }) => number === 1));
          const sets = wanted.map((model) => shownIn(program, model));
          expect(listed.map(({ atoms }) => String(atoms)).sort()).toEqual(extreme(sets, modifier));
          expect(summary.exhausted).toBe(true);
        },
      ),
      runs(500),
    ));

  const signs = fc.array(fc.record({ on: fc.nat(), after: fc.nat(), holds: fc.boolean(), isTrue: fc.boolean() }));

  it("finds first the answer that levels, signs, priorities and conditions make best", () =>
    fc.assert(
      fc.asyncProperty(programs, cores, signs, async (given, core, changes) => {
        const atoms = Array.from({ length: given.atoms }, (_, i) => i + 1);
        const program = { ...given, outputs: atoms.map((atom) => [atom, atom]) };
        // A condition is on an atom of a higher level, so that it has its value in time.
        const dynamic = changes.map(({ on, after, holds, isTrue }, i) => {
          const atom = 2 + (on % (given.atoms - 1));
          const condition = (holds ? 1 : -1) * (1 + (after % (atom - 1)));
          return { atom, modifier: "sign", value: isTrue ? 1 : -1, priority: i + 1, condition };
        });
        const fixed = atoms.map((atom) => ({ atom, modifier: "false", value: 99 - atom, priority: 0, condition: 0 }));
        const ground = toGround(program);
        ground.heuristics.push(...dynamic.toReversed(), ...fixed);
        let left = stableModels(program);
        for (const atom of left.length > 0 ? atoms : []) {
          const sign = dynamic.findLast((each) => each.atom === atom && isTrueIn(left[0], each.condition))?.value ?? -1;
          const agreeing = left.filter((model) => isTrueIn(model, sign * atom));
          if (agreeing.length > 0) left = agreeing;
        }
        const { answers } = await solveLoaded({ program: ground }, { ...DOMAIN, ...core }, withinSlices(1e6));
        expect(answers.map((answer) => answer.atoms)).toEqual(left.map((model) => shownIn(program, model)));
      }),
      runs(500),
    ));

  const ONE = "1 { a; b; c } 1. #heuristic a. [1, sign] #heuristic b. [1, sign] #heuristic c. [1, sign] ";

  it.each(["a", "b", "c"])("decides %s first for its level, its initial score or its factor", async (atom) => {
    const others = ["a", "b", "c"].filter((each) => each !== atom);
    const lowered = others.map((other) => `#heuristic ${other}. [-1, level]`).join(" ");
    const equal = ["a", "b", "c"].map((each) => `#heuristic ${each}. [2, init]`).join(" ");
    for (const text of [
      `#heuristic ${atom}. [1, level]`,
      `#heuristic ${atom}. [5, init]`,
      `${equal} #heuristic ${atom}. [3, factor]`,
      `${equal} ${lowered}`,
      `#heuristic ${atom}. [-9@1, level] #heuristic ${atom}. [9@2, level]`,
      `{ x }. #heuristic x. [9, false] #heuristic ${atom} : not x. [2, level] #heuristic ${others[0]} : x. [3, level]`,
    ])
      expect(await answerSets(ONE + text, {}, { ...DOMAIN, answers: 1 }), text).toEqual([[atom]]);
  });

  it("rules a search that outlasts the first rounds of the other techniques", async () => {
    const queens = `n(1..14). 1 { q(X,Y) : n(Y) } 1 :- n(X). #show. #show Y : q(X,Y), X <= 3.
      :- n(Y), 2 { q(X,Y) }. :- D = -14..14, 2 { q(X,X+D) }. :- D = 2..28, 2 { q(X,D-X) }.
      #heuristic q(X,Y) : n(X), n(Y). [1000-20*X-Y, true] #show Y+100 : q(14,Y).`;
    const tuning = { firstRound: 200, patience: 0, rephaseConflicts: 5 };
    const { answers, summary } = await solveLoaded(load(queens), { ...DOMAIN, tuning });
    // The lexicographically first solution is 1 3 5 7 12 10 13 4 14 9 2 6 8 11.
    expect(answers[0].atoms).toEqual(["1", "111", "3", "5"]);
    expect(summary.counters.Conflicts).toBeGreaterThan(100);
  });

  it("takes in the statements of each step", async () => {
    const text = `#include <incmode>. #program step(t). { p(t); q(t) }. :- not p(t), not q(t).
      #heuristic p(t) : t \\ 2 = 0. [1, false] #heuristic q(t) : t \\ 2 = 1. [1, false]
      #program check(t). :- query(t), t < 3. #show p/1. #show q/1.`;
    expect(await answerSets(text, {}, { ...DOMAIN, answers: 1 })).toEqual([["p(1)", "p(3)", "q(2)"]]);
  });
});
