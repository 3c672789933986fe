import { describe, expect, it } from "vitest";
import { compareCosts, stableModels, type Rule } from "../../support/oracle.js";
import { load } from "../../support/ground.js";
import { solveLoaded } from "../../support/solve.js";

const RUNS = 48 * Number(process.env.WASMODELS_RUNS ?? 1);
const SEED = Number(process.env.WASMODELS_SEED ?? 1);
const ATOMS = 4;
const NAMES = ["0", "x", "y(1)", "(2,z)"];
/** No path of three bounds leads further. */
const REACH = 9;
const COMPARE = {
  "<=": (d) => d <= 0,
  "<": (d) => d < 0,
  ">=": (d) => d >= 0,
  ">": (d) => d > 0,
  "=": (d) => d === 0,
  "!=": (d) => d !== 0,
};

function randomProgram(seed: number) {
  let state = seed * 7919 + 17;
  const below = (n: number) => ((state = (Math.imul(state, 1103515245) + 12345) >>> 0) >>> 12) % n;
  const some = <T>(count: number, make: () => T) => Array.from({ length: count }, make);
  const atom = () => 1 + below(ATOMS);
  const literal = () => (below(3) ? atom() : -atom());
  const constraint = () => {
    const left = below(4);
    const relation = below(2) ? "<=" : Object.keys(COMPARE)[below(6)];
    return { left, right: (left + below(12) + 1) % 4, relation, bound: below(5) - 2 };
  };
  const rules: Rule[] = [
    { choice: true, head: some(3, atom), body: [] },
    ...some(below(4), () => ({ choice: false, head: some(below(3), atom), body: some(1 + below(2), literal) })),
  ];
  return {
    rules,
    heads: some(1 + below(5), () => ({ ...constraint(), body: some(below(3), literal) })),
    tests: some(below(2), () => ({ ...constraint(), head: atom(), negated: below(3) === 0 })),
    edges: some(below(2) * below(5), () => ({ from: below(3), to: below(3), literal: literal() })),
    costs: some(below(2) * 2, () => ({ weight: below(5) - 1, literal: literal() })),
  };
}
type Program = ReturnType<typeof randomProgram>;

function textOf({ rules, heads, tests, edges, costs }: Program) {
  const name = (literal: number) => (literal > 0 ? `a${literal}` : `not a${-literal}`);
  const diff = ({ left, right, relation, bound }) => `&diff { ${NAMES[left]} - ${NAMES[right]} } ${relation} ${bound}`;
  return [
    `{ ${Array.from({ length: ATOMS }, (_, i) => `a${i + 1} : never`).join("; ")} }. #external never.`,
    // They keep every variable in every answer, and bound none.
    ...NAMES.slice(1).map((each) => `&diff { ${each} - ${each} } <= 0.`),
    ...rules.map(({ choice, head, body }) => {
      const atoms = head.map(name).join("; ");
      return `${choice ? `{ ${atoms} }` : atoms} :- ${body.map(name).join(", ")}.`;
    }),
    ...heads.map((each) => `${diff(each)} :- ${each.body.map(name).join(", ")}.`),
    ...tests.map((each) => `${name(each.head)} :- ${each.negated ? "not " : ""}${diff(each)}.`),
    ...edges.map(({ from, to, literal }) => `#edge (${from},${to}) : ${name(literal)}.`),
    ...costs.map(({ weight, literal }, i) => `:~ ${name(literal)}. [${weight},${i}]`),
  ].join("\n");
}

const RANGE = Array.from({ length: 2 * REACH + 1 }, (_, i) => i - REACH);
const POINTS = RANGE.flatMap((x) => RANGE.flatMap((y) => RANGE.map((z) => [0, x, y, z])));
/** A variable has no least value if it can fall that far, together with some others. */
const DROPS = POINTS.filter((point) => point.every((value) => value === 0 || value === 1)).map((point) =>
  point.map((value) => 100 * value),
);
const ORDERS = POINTS.filter((point) => point.every((value) => value >= 0 && value < 3));

/** Tries all values. Those that agree on the tested atoms, and on the side of each `=` and `!=`, give one answer. */
function bruteForce({ rules, heads, tests, edges, costs }: Program) {
  const gap = ({ left, right, bound }, point: number[]) => point[left] - point[right] - bound;
  const obeys = (constraint, point: number[]) => COMPARE[constraint.relation](gap(constraint, point));
  const side = (each, point) => (each.relation.match(/^!?=/) ? Math.sign(gap(each, point)) : obeys(each, point));
  const groupBy = (points: number[][], constraints) => {
    const groups = new Map<string, number[][]>();
    for (const point of points) {
      const key = constraints.map((each) => side(each, point)).join();
      if (!groups.get(key)?.push(point)) groups.set(key, [point]);
    }
    return [...groups.values()];
  };
  return groupBy(POINTS, tests).flatMap((region) => {
    const facts = tests.filter((each) => obeys(each, region[0]) !== each.negated);
    const all = [...rules, ...facts.map(({ head }) => ({ choice: false, head: [head], body: [] }))];
    return stableModels({ atoms: ATOMS, rules: all, costs: [], outputs: [], externals: [] }).flatMap((model) => {
      const holds = (literal: number) => ((model >> Math.abs(literal)) & 1) === +(literal > 0);
      const ascends = (order) =>
        edges.every((edge) => !holds(edge.literal) || order[edge.from + 1] < order[edge.to + 1]);
      const active = heads.filter(({ body }) => body.every(holds));
      const solutions = ORDERS.some(ascends)
        ? region.filter((point) => active.every((each) => obeys(each, point)))
        : [];
      return groupBy(solutions, active).map((points) => {
        const leastOf = (some: number[][]) => {
          const floors = NAMES.map((_, i) => Math.min(0, Math.max(...some.map((point) => point[i]))));
          return { floors, least: some.find((point) => point.every((value, i) => value >= floors[i]))! };
        };
        const { floors, least } = leastOf(points);
        const fits = (point) => [...tests, ...active].every((each) => side(each, point) === side(each, least));
        const drops = DROPS.filter((drop) => fits(least.map((value, i) => value - drop[i])));
        const isUnbounded = NAMES.map((_, i) => drops.some((drop) => drop[i] > 0));
        const cost = points.find((point) => point.every((value, i) => !isUnbounded[i] || value >= floors[i]))![1];
        const atoms = [1, 2, 3, 4].filter(holds).map((atom) => `a${atom}`);
        const paid = costs.reduce((sum, { weight, literal }) => sum + (holds(literal) ? weight : 0), 0);
        const textWith = (values: number[]) =>
          [...atoms, ...NAMES.map((name, i) => `dl(${name},${values[i]})`).slice(1)].sort().join(" ");
        return {
          text: textWith(least),
          minimised: textWith(leastOf(points.filter((point) => point[1] <= cost)).least),
          costs: costs.length > 0 ? [cost, paid] : [cost],
          hasNoLeast: isUnbounded[1] && cost < 0,
        };
      });
    });
  });
}

const cases = Array.from({ length: RUNS }, (_, i) => randomProgram(SEED * 100_000 + i)).map((program) => ({
  text: textOf(program),
  expected: bruteForce(program),
}));

describe.each([
  ["the propagator", {}, 1],
  ["the propagator with bounds alone", { tuning: { allPairsNodes: 0, firstRound: 20 }, optStrategy: "bb" }, 1],
  ["the lazy loop on the core", { check: "model", optStrategy: "usc" }, 1],
  ["CaDiCaL", { backend: "cadical" }, 3],
  ["MiniSat", { backend: "minisat" }, 6],
] as const)("%s", (_, settings, stride) => {
  const chosen = cases.filter((_, i) => i % stride === 0);
  const solve = (text: string, more) => solveLoaded(load(text, { dialect: "gringo" }), { ...settings, ...more });
  const texts = (answers) => answers.map((each) => each.text ?? each.atoms.join(" ")).sort();

  it("finds the answers and values of brute force", async () => {
    expect(chosen.filter(({ expected }) => expected.length > 1).length).toBeGreaterThan(1);
    for (const { text, expected } of chosen) {
      const { answers } = await solve(text, { answers: 0, optMode: "ignore" });
      expect(texts(answers), text).toEqual(texts(expected));
    }
  });

  it("finds the least value of a variable, all its optima, and all answers within a bound", async () => {
    for (const { text, expected } of chosen) {
      if (expected.some(({ hasNoLeast }) => hasNoLeast)) {
        await expect(solve(text, { minimizeVariable: "x" }), text).rejects.toThrow("x has no least value");
        continue;
      }
      const minimised = (answers) => answers.map((each) => each.minimised).sort();
      const best = expected.map(({ costs }) => costs).sort(compareCosts)[0];
      const { summary } = await solve(text, { minimizeVariable: "x" });
      expect([summary.optimisation!.costs, summary.exhausted], text).toEqual([best, true]);
      const { answers } = await solve(text, { minimizeVariable: "x", optMode: "optN" });
      const optima = answers.slice(answers.findLastIndex(({ number }) => number === 1));
      expect(texts(optima), text).toEqual(minimised(expected.filter(({ costs }) => compareCosts(costs, best) === 0)));
      const within = await solve(text, { minimizeVariable: "x", optMode: "enum", optBound: [1], answers: 0 });
      expect(texts(within.answers), text).toEqual(minimised(expected.filter(({ costs }) => costs[0] <= 1)));
    }
  });
});
