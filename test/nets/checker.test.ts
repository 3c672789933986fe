import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UNLIMITED } from "../../src/base/control.js";
import { loadProgram } from "../../src/load/load.js";
import { placesIn, type Formula } from "../../src/nets/formula.js";
import { FIRINGS } from "../../src/nets/net.js";
import { writeProgram } from "../../src/nets/program.js";
import type { Question } from "../../src/nets/question.js";
import { confirmed, confirmedUnsafe } from "../../src/nets/replay.js";
import { findInvariants } from "../../src/nets/unroll/invariants.js";
import { DEFAULT_SETTINGS } from "../../src/solve/settings.js";
import { Run } from "../../src/solve/solve.js";
import { ask, netOf, search } from "../support/nets.js";
import { runs } from "../support/random-program.js";

const BOUND = 5;

/** The markings that one step leads to: any transitions that the tokens suffice for, at most one of them visible. */
function successors({ net, firing, property }: Question, marking: number[]): number[][] {
  const observed = property.kind === "ltl" ? placesIn(property.formula) : [];
  const found = new Map<string, number[]>();
  for (let set = 1; set < 1 << net.transitions.length; set++) {
    const step = net.transitions.filter((_, i) => (set >> i) & 1);
    const visible = step.filter(({ takes, gives }) => observed.some((place) => takes.get(place) !== gives.get(place)));
    const sum = (side: string, place: number) => step.reduce((total, each) => total + (each[side].get(place) ?? 0), 0);
    if ((firing === "step" ? visible : step).length > 1 || marking.some((tokens, i) => tokens < sum("takes", i)))
      continue;
    const next = marking.map((tokens, i) => tokens - sum("takes", i) + sum("gives", i));
    found.set(next.join(), next);
  }
  return [...found.values()];
}

/** Whether the formula surely has this value at `path[at]`. The path goes on at `loop`, or in an unknown way. */
function is(value: boolean, formula: Formula, path: number[][], at: number, loop?: number): boolean {
  if (formula.operator === "place") return path[at][formula.place] > 0 === value;
  const { operator, operands } = formula;
  if (operator === "!") return is(!value, operands[0], path, at, loop);
  if (operator === "&" || operator === "|")
    return operands[(operator === "&") === value ? "every" : "some"]((each) => is(value, each, path, at, loop));
  const isUntil = (operator === "U") === value;
  const seen = new Set<number>();
  for (let i = at; i !== undefined; i = i + 1 < path.length ? i + 1 : loop) {
    if (seen.has(i)) return !isUntil;
    seen.add(i);
    const [left, right] = operands.map((each) => is(value, each, path, i, loop));
    if (isUntil ? right || !left : !right || left) return right;
  }
  return false;
}

function answers(question: Question, path: number[][]): boolean {
  const { property } = question;
  const last = path.length - 1;
  const isDead = successors(question, path[last]).length === 0;
  if (property.kind === "deadlock") return isDead;
  if (property.kind === "reach") return is(true, property.formula, path, last);
  const lasso = path.slice(0, -1);
  return (
    is(false, property.formula, path, 0, isDead ? last : undefined) ||
    lasso.some((marking, loop) => `${marking}` === `${path[last]}` && is(false, property.formula, lasso, 0, loop))
  );
}

/** Tries every sequence of markings, the shortest first. */
function explicitly(question: Question): [string, number?] {
  let paths = [[question.net.places.map(({ tokens }) => tokens)]];
  for (let length = 0; length <= BOUND; length++) {
    if (length > 0) paths = paths.flatMap((path) => successors(question, path.at(-1)).map((next) => [...path, next]));
    if (paths.some((path) => path[length].some((tokens) => tokens > 1))) return ["unsafe", length];
    if (paths.some((path) => answers(question, path))) return ["found", length];
  }
  return ["none", undefined];
}

const PLACES = ["a0", "a1", "a2", "b0", "b1", "b2", "c0", "c1"];
const place = fc.constantFrom(...PLACES);
const move = (process: string) => {
  const state = fc.constantFrom(...PLACES.filter((name) => name[0] === process));
  return fc.tuple(state, state);
};
/** Processes that move alone or together, which keeps a net safe. */
const jointMove = fc
  .constantFrom("a", "b", "c", "a", "b", "ab", "bc", "ac")
  .chain((processes) => fc.tuple(...[...processes].map(move)))
  .map((moves) => [0, 1].map((side) => moves.map((each) => each[side]).join(" ")).join(">"));
const someOf = fc.array(place, { maxLength: 2 }).map((names) => names.join(" "));
const anyMove = fc.tuple(someOf, someOf).map((sides) => sides.join(">"));
const randomNet = fc
  .tuple(
    fc.subarray(["a0>a1", "a1>a2", "a2>a0", "b0>b1", "b1>b0", "c0>c1"], { minLength: 2, maxLength: 5 }),
    fc.array(fc.oneof({ arbitrary: jointMove, weight: 4 }, { arbitrary: anyMove, weight: 1 }), { maxLength: 3 }),
  )
  .chain(([some, more]) => fc.shuffledSubarray([...some, ...more], { minLength: some.length + more.length }))
  .map((moves) => netOf("a0 b0 c0", Object.fromEntries(moves.map((each, i) => [`t${i}`, each])), PLACES.join(" ")));

function formulas(unary: string[], binary: string[], depth = 3): fc.Arbitrary<string> {
  if (depth === 0) return fc.constantFrom(...PLACES, ...PLACES, "true", "false");
  const part = fc.oneof(formulas(unary, binary, depth - 1), formulas(unary, binary, 0));
  return fc.oneof(
    fc.tuple(fc.constantFrom(...unary), part).map((parts) => parts.join(" ")),
    fc.tuple(part, fc.constantFrom(...binary), part).map((parts) => `(${parts.join(" ")})`),
  );
}

const condition = fc.tuple(place, place, formulas(["!"], ["&", "|", "->"], 2)).map((parts) => parts.join(" & "));
const temporal = fc
  .tuple(fc.constantFrom("", "G", "F", "G F", "F G"), formulas(["!", "G", "F"], ["&", "|", "->", "U", "R"]))
  .map((parts) => parts.join(" "));
const FORMULAS = { deadlock: fc.constant(""), reach: condition, ltl: temporal };

async function programAnswers(question: Question, bound: number, answers = 1): Promise<string[]> {
  let content = "";
  await writeProgram(question, bound, (bytes) => (content += Buffer.from(bytes)), UNLIMITED);
  const found: string[] = [];
  const run = new Run(loadProgram([{ name: "net.lp", content }]), { ...DEFAULT_SETTINGS, answers }, UNLIMITED);
  await run.solve((answer) => void found.push(answer.atoms().sort().join(" ")));
  return found.sort();
}

describe.each(["deadlock", "reach", "ltl"] as const)("%s on random nets", (kind) => {
  const questions = fc
    .tuple(randomNet, FORMULAS[kind], fc.constantFrom(...FIRINGS))
    .map(([net, text, firing]) => ask(net, kind, text, firing));

  it("agrees with an explicit search of the markings", { timeout: 600_000 }, async () => {
    const kinds = new Set<string>();
    const agrees = async (question: Question) => {
      const finding = await search(question, BOUND);
      kinds.add(finding.kind);
      expect([finding.kind, "run" in finding ? finding.run.steps.length : undefined]).toEqual(explicitly(question));
    };
    await fc.assert(fc.asyncProperty(questions, agrees), runs(kind === "ltl" ? 300 : 120));
    expect([...kinds].sort()).toEqual(["found", "none", "unsafe"]);
  });

  it("prints a program that has an answer set from the shortest length on", { timeout: 600_000 }, async () => {
    const agrees = async (question: Question) => {
      const [result, length = BOUND + 1] = explicitly(question);
      fc.pre(result !== "unsafe");
      if (length > 0) expect(await programAnswers(question, length - 1)).toEqual([]);
      if (result === "found")
        for (const more of [0, 2]) expect(await programAnswers(question, length + more)).toHaveLength(1);
    };
    await fc.assert(fc.asyncProperty(questions, agrees), runs(25));
  });
});

describe("the net of Heljanko and Niemelä 2003, Fig. 2", () => {
  const live = { t1: "p3 > p1", t2: "p1 p2 > p3 p4", t3: "p2 > p4", t4: "p4 > p2" };
  const [net, liveNet] = [netOf("p1 p2", { ...live, t5: "p2 > p5" }), netOf("p1 p2", live, "p5")];
  const runOf = async (question: Question) => ((await search(question, 6)) as { run?: object }).run;

  it("is dead after t5", async () => {
    expect(await runOf(ask(net, "deadlock"))).toMatchObject({ steps: [[4]], isDead: true });
    expect(await programAnswers(ask(net, "deadlock"), 1, 0)).toEqual(['fire("t5",1)']);
  });

  it("stays in a dead marking for ever", async () =>
    expect(await runOf(ask(net, "ltl", "F p4"))).toMatchObject({ steps: [[4]], loop: undefined, isDead: true }));

  it("loops without p3", async () => {
    expect(await runOf(ask(liveNet, "ltl", "F p3"))).toMatchObject({ steps: [[2], [3]], loop: 0 });
    expect(await programAnswers(ask(liveNet, "ltl", "F p3"), 2, 0)).toEqual(['fire("t3",1) fire("t4",2) loop(0)']);
  });

  it("does not put off an eventuality round a loop", async () =>
    expect(await runOf(ask(liveNet, "ltl", "G !p5"))).toBeUndefined());

  it("has invariants that prove it safe", async () =>
    expect((await findInvariants(net, UNLIMITED)).safe.size).toBe(net.places.length));

  it.each([
    ["deadlock", "", [[0]], undefined, "cannot fire"],
    ["deadlock", "", [[2, 4]], undefined, "cannot fire"],
    ["deadlock", "", [[], [4]], undefined, "wrong size"],
    ["deadlock", "", [[2]], undefined, "no deadlock"],
    ["reach", "p3", [[2]], undefined, "misses"],
    ["ltl", "F p3", [[2], [3]], undefined, "does not refute"],
    ["ltl", "F p3", [[2], [3]], 1, "does not refute"],
    ["ltl", "F p4", [[2], [3]], 0, "does not refute"],
  ] as const)("replay rejects a false run for %s %s: %j", (kind, text, steps, loop, flaw) =>
    expect(() => confirmed(ask(net, kind, text), { steps: steps as never, loop })).toThrow(flaw),
  );

  it("replay rejects a safe run as a sign of two tokens", () =>
    expect(() => confirmedUnsafe(ask(net, "deadlock"), [[2]])).toThrow("1-safe"));
});

it.each(FIRINGS)("fires visible transitions apart, and in either order, under %s firing", async (firing) => {
  const net = netOf("a b", { s: "a > c", t: "b > d" });
  const stepsAgainst = (first: string, second: string) =>
    search(ask(net, "ltl", `G (${first} -> ${second}) | G !(c & d)`, firing), 4);
  expect(await stepsAgainst("c", "d")).toMatchObject({ run: { steps: [[0], [1]] } });
  expect(await stepsAgainst("d", "c")).toMatchObject({ run: { steps: [[1], [0]] } });
});

it.each([
  ["a transition without input", { t: "> a" }, 2],
  ["an arc of weight 2", { t: "go > a a" }, 1],
  ["a loop that gives back two", { t: "go > go go" }, 1],
])("finds two tokens from %s", async (_, transitions, length) =>
  expect(await search(ask(netOf("go", transitions), "deadlock"), 4)).toMatchObject({
    kind: "unsafe",
    run: { steps: { length } },
  }),
);
