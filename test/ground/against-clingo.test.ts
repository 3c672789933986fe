import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, it } from "vitest";
import { answers } from "../support/front-end.js";
import { needProgram } from "../support/processes/installed.js";
import { randomSource, runs } from "../support/random-source.js";

const MOST_ANSWERS = 500;

const run = (program: string, args: string[], input: string) =>
  spawnSync(program, ["-Wnone", ...args], { input, encoding: "utf8", maxBuffer: 1 << 26 });

const withoutCosts = (texts: string[]) => texts.map((text) => text.replace(/ ?\$.*/, "")).sort();

/** The rules, costs and outputs of aspif, read apart from our own reader. */
function statementsOf(aspif: string) {
  const [rules, costs, outputs] = [[], [], []];
  const externals = new Map<number, string>();
  for (const line of aspif.trim().split("\n").slice(1, -1)) {
    const [, name, rest] = /^4 \d+ (.*?) (0|[1-9]\d*(?: -?\d+)+)$/.exec(line) ?? [];
    const numbers = (name === undefined ? line : `4 ${rest}`).split(" ").map(Number);
    const take = () => numbers.shift();
    const list = (read) => Array.from({ length: take() }, read);
    const terms = () => list(() => [take(), take()]);
    const kind = take();
    if (kind === 2) costs.push({ priority: take(), terms: terms() });
    else if (kind === 4) outputs.push({ name, condition: list(take) });
    else if (kind === 5) externals.set(take(), ["free", "true"][take()]);
    else {
      expect(kind).toBe(1);
      const [choice, head] = [take() === 1, list(take)];
      const [bound, body] = take() === 1 ? [take(), terms()] : [numbers[0], list(() => [take(), 1])];
      rules.push({ choice, head, bound, body });
    }
  }
  for (const [atom, value] of externals) {
    if (value && !rules.some(({ head }) => head.includes(atom)))
      rules.push({ choice: value === "free", head: [atom], bound: 0, body: [] });
  }
  return { rules, costs, outputs };
}

/** Each way to give the atoms values, but for those with a beginning that `isHopeless`. */
function* assignments(atoms: number[], isHopeless: (values: boolean[]) => boolean, values: boolean[] = []) {
  if (isHopeless(values)) return;
  if (atoms.length === 0) return yield values;
  for (const value of [false, true]) {
    yield* assignments(atoms.slice(1), isHopeless, Object.assign([...values], { [atoms[0]]: value }));
  }
}

/** The answer sets from the definition: models that are minimal for their reduct. It words them as `answers` does. */
function oracleAnswers(aspif: string): string[] {
  const { rules, costs, outputs } = statementsOf(aspif);
  const atoms = [...new Set<number>(rules.flatMap(({ head }) => head))];
  const is = (values, literal, truth) =>
    (atoms.includes(Math.abs(literal)) && values[Math.abs(literal)]) === (literal > 0 === truth);
  const weigh = (terms, counts) => terms.reduce((sum, [literal, weight]) => sum + (counts(literal) ? weight : 0), 0);
  const violatesReduct = (model, subset) =>
    rules.some(({ choice, head, bound, body }) => {
      const lacks = (atom) => subset[atom] === false;
      const isMissed = choice ? head.some((atom) => model[atom] && lacks(atom)) : head.every(lacks);
      return isMissed && weigh(body, (literal) => is(literal > 0 ? subset : model, literal, true)) >= bound;
    });
  // Without an unsupported atom, a model is still one of its reduct.
  const isSupported = (values, atom) =>
    rules.some(
      ({ head, bound, body }) => head.includes(atom) && weigh(body, (literal) => !is(values, literal, false)) >= bound,
    );
  const isHopeless = (values) =>
    violatesReduct(values, values) || atoms.some((atom) => values[atom] && !isSupported(values, atom));
  const isMinimal = (model) => {
    const held = atoms.filter((atom) => model[atom]);
    const outside = model.map((value) => (value ? undefined : false));
    const [least] = assignments(held, (subset) => violatesReduct(model, subset), outside);
    return held.every((atom) => least[atom]);
  };
  const priorities = [...new Set(costs.map(({ priority }) => priority))].sort((a, b) => b - a);
  const worded = (model) => {
    const holds = (literal) => is(model, literal, true);
    const costAt = (level) =>
      weigh(
        costs.flatMap(({ priority, terms }) => (priority === level ? terms : [])),
        holds,
      );
    const shown = new Set(outputs.filter(({ condition }) => condition.every(holds)).map(({ name }) => name));
    return [...[...shown].sort(), ...priorities.filter(costAt).map((level) => `$${costAt(level)}@${level}`)].join(" ");
  };
  return [...assignments(atoms, isHopeless)].filter(isMinimal).map(worded).sort();
}

it("agrees with clingo on random programs with variables", async (context) => {
  needProgram(context, "clingo");
  let [satisfiable, settled] = [0, 0];
  const property = fc.asyncProperty(randomSource, async (text) => {
    const clingo = run("clingo", [String(MOST_ANSWERS), "--outf=2", "--opt-mode=ignore"], text);
    // Other statuses: too many answer sets, or one of the pools on which clingo 5.4 fails.
    fc.pre(clingo.status === 20 || clingo.status === 30);
    const ours = await answers(text, { dialect: "gringo" });
    if (ours.length > 0) satisfiable++;
    const witnesses = JSON.parse(clingo.stdout).Call[0].Witnesses ?? [];
    const theirs = witnesses.map(({ Value }) => [...new Set(Value)].sort().join(" ")).sort();
    if (String(withoutCosts(ours)) === String(theirs) && ours.length === theirs.length && !text.includes(":~")) return;
    // clingo's solver errs on some disjunctive and some optimising programs, so the oracle solves what it grounds.
    settled++;
    expect(ours).toEqual(oracleAnswers(run("clingo", ["--mode=gringo"], text).stdout));
  });
  await fc.assert(property, runs(500));
  expect(satisfiable).toBeGreaterThan(300);
  expect(settled).toBeGreaterThan(20);
});
