import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, it } from "vitest";
import { DEFAULT_SETTINGS } from "../../src/solve/settings.js";
import { errorsOf, warningsOf } from "../support/front-end.js";
import { load } from "../support/ground.js";
import { needPeer } from "../support/processes/peers.js";
import { runs } from "../support/random-program.js";
import { solveLoaded } from "../support/solve.js";

const ALL = { answers: 0, optMode: "enum" } as const;
const SOLVES = { solves: DEFAULT_SETTINGS };
const TOTAL = "{ pick(I) : weight(I,_) }. total(S) :- S = #sum { W,I : pick(I), weight(I,W) }.\n";
const weightFacts = (weights: number[]) => weights.map((weight, i) => `weight(${i},${weight}).`).join(" ");
const MANY = weightFacts(Array.from({ length: 11 }, (_, i) => 2 ** i));

async function answersOf(text: string, settings = {}, inlines = true) {
  const loaded = load(text, { dialect: "gringo", solves: inlines ? { ...DEFAULT_SETTINGS, ...settings } : undefined });
  const { answers } = await solveLoaded(loaded, { ...ALL, ...settings });
  return answers.map(({ atoms, costs }) => `${atoms.join(" ")}: ${costs ?? ""}`).sort();
}

/** Each with what it allows of the sum, and what it charges. */
const USES: [string, (sum: number) => boolean, ((sum: number) => number)?][] = [
  ["", () => true],
  [":- total(S), S > 4.", (sum) => sum <= 4],
  [":- 3 >= S, total(S).", (sum) => sum > 3],
  [":- total(S), 1 < S <= 5.", (sum) => sum <= 1 || sum > 5],
  [":- total(S), not S = 3.", (sum) => sum === 3],
  [":- not total(3).", (sum) => sum === 3],
  ["bad(1;2). :- total(S), bad(S).", (sum) => sum !== 1 && sum !== 2],
  ["#maximize { S : total(S) }. :- total(S), S > 6.", (sum) => sum <= 6, (sum) => -sum],
  ["#minimize { 3*S,a : total(S) }.", () => true, (sum) => 3 * sum],
];

it.each(USES)("gives the answers of the definition with %j", (use, allows, charges) =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.integer({ min: -3, max: 6 }), { maxLength: 4 }), async (weights) => {
      const expected = Array.from({ length: 2 ** weights.length }, (_, bits) => {
        const picked = [...weights.keys()].filter((i) => (bits >> i) & 1);
        const sum = picked.reduce((sum, i) => sum + weights[i], 0);
        const atoms = [...picked.map((i) => `pick(${i})`), `total(${sum})`];
        return allows(sum) ? [`${atoms.join(" ")}: ${charges?.(sum) ?? ""}`] : [];
      });
      const text = `${weightFacts(weights)} ${TOTAL} ${use} #show pick/1. #show total/1.`;
      expect(await answersOf(text)).toEqual(expected.flat().sort());
    }),
    runs(12),
  ),
);

it.each(USES)("grounds no values with %j", (use) => {
  expect(load(MANY + TOTAL + use, SOLVES).program.ruleCount).toBeLessThan(50);
  expect(warningsOf(MANY + TOTAL + use, SOLVES)).toEqual([]);
});

it("says how to write a sum that it must ground value by value", () =>
  expect(warningsOf(`${MANY}\n${TOTAL} odd :- total(S), S\\2 = 1.`, SOLVES)).toEqual([
    expect.stringMatching(/2,048 values.*compare the sum itself/),
  ]));

it("still reports faults in the definition", () => {
  expect(warningsOf(`weight(1,heavy). ${TOTAL}`, SOLVES).join()).toContain("heavy is not an integer");
  expect(errorsOf("{ p(1) }. t(K,S) :- S = #sum { X : p(X) }.", SOLVES).join()).toContain("variable K");
});

const program = fc
  .tuple(
    fc.array(fc.integer({ min: -2, max: 4 }), { minLength: 3, maxLength: 3 }).map(weightFacts),
    fc.constantFrom(
      "t(K,S) :- k(K), S = #sum { W,I : p(I), weight(I,W), I != K }.",
      "t(K,S) :- S = #sum { W : p(I), weight(I,W); K,x : not p(K) }, p(K).",
      "t(K,S) :- #count { I : p(I), I >= K } = S, k(K).",
      "t(1,S) :- S = #sum { W,I : p(I), weight(I,W), I != J }, k(J).",
      "t(1,S) :- S = #sum { 1..2,I : p(I) }, not p(0).",
    ),
    fc.constantFrom("u(S) :- S = #sum { W,I : not p(I), weight(I,W) }.", "u(S) :- S = #sum { 2,I : p(I) }, k(_)."),
    fc.subarray(
      [
        ":- t(_,S), S > 4.",
        ":- t(K,S), S < K, p(2).",
        ":- t(K,K), p(0).",
        ":- k(K), not t(K,K+1), p(K), p(2).",
        ":- t(1,2).",
        ":- t(_,S), u(T), S > T+2.",
        ":- t(_,S), u(S).",
        ":- u(S), S = 1..2.",
        "big :- u(S), S > 2.",
        "u(1).",
        "-u(2).",
        ":~ t(K,S). [S,K]",
        ":~ t(_,S). [S]",
        ":~ u(S). [S]",
        ":~ u(S), k(K). [K*S@1,a]",
        ":~ u(S), S > 1. [-S@2]",
        ":~ u(S), S = 1. [1@3]",
        ":~ u(S), t(1,T). [S*T@4]",
        ":~ u(S). [S*S@5]",
        ":~ p(I). [1,I]",
        ":~ p(1). [2@1,c] #const c=a.",
        "#show t/2.",
        "#show u(2) : p(1).",
      ],
      { maxLength: 4 },
    ),
  )
  .map((parts) => `k(0..1). { p(0..2) }.\n${parts.flat().join("\n")}`);

it("changes no answer, cost, consequence or projection", () =>
  fc.assert(
    fc.asyncProperty(program, fc.constantFrom("auto", "auto", "project", "brave"), async (text, task) => {
      const others = {
        project: { project: "show", optMode: "ignore" },
        brave: { enumMode: "brave", optMode: "ignore" },
      };
      const [inlined, plain] = [await answersOf(text, others[task]), await answersOf(text, others[task], false)];
      const last = (answers: string[]) => answers.toSorted((a, b) => a.length - b.length).at(-1);
      if (task === "brave") expect(last(inlined)).toEqual(last(plain));
      else expect(inlined).toEqual(plain);
    }),
    runs(150),
  ));

it("gives clingo's answers", async (context) => {
  const clingo = needPeer(context, "clingo 5.8");
  for (const input of fc.sample(program, runs(25))) {
    const { stdout } = spawnSync(clingo, ["0", "--outf=2", "--opt-mode=enum"], { input, encoding: "utf8" });
    const witnesses = JSON.parse(stdout).Call[0].Witnesses ?? [];
    const theirs = witnesses.map(({ Value, Costs }) => `${[...new Set(Value)].sort().join(" ")}: ${Costs ?? ""}`);
    expect(await answersOf(input), input).toEqual(theirs.sort());
  }
});
