import fc from "fast-check";
import { expect, it } from "vitest";
import type { TraceStep } from "../../../src/analyse/trace/trace.js";
import { traceLines } from "../../../src/analyse/trace/wording.js";
import {
  atomOf,
  check,
  EXAMPLES,
  normalProgram,
  plainProgram,
  setOf,
  sourceOf,
  trace,
  unlessHeadCycle,
} from "../../support/analyse.js";
import { isTrueIn, stableModels, type Program, type Rule } from "../../support/oracle.js";
import { runs } from "../../support/random-program.js";
import { randomSource } from "../../support/random-source.js";
import { answerSets } from "../../support/solve.js";

const GRINGO = { dialect: "gringo" };
const example = (name: string) => EXAMPLES.find(([each]) => each === name)![1];
const brief = (steps: TraceStep[]) => steps.map(({ rule, literals }) => `${rule} ${literals.join(", ")}`.trim());
const literalOf = (text: string) => (text.startsWith("not ") ? -atomOf(text.slice(4)) : atomOf(text));

it.each(EXAMPLES)("ends %s in an answer set, or fails if there is none", async (_, text, expected) => {
  const { answer } = await trace(text, [], GRINGO);
  expect(expected.length > 0 ? expected : [undefined]).toContain(answer?.sort().join(" "));
});

it("takes the steps of Lierler's examples", async () => {
  const stepsOf = async (name: string) => brief((await trace(example(name), [], GRINGO)).steps);
  expect((await stepsOf("006-C")).slice(0, 2)).toEqual(["Backchain False p", "Backchain False not q"]);
  expect(await stepsOf("006-E")).toEqual(["Backchain False p", "Backchain False not q", "Backchain False r"]);
  const steps = await stepsOf("006-D");
  expect([steps[0], ...steps.slice(-3)]).toEqual(["Decide p", "Backtrack not p", "Decide q", "Backchain False not r"]);
  expect(await stepsOf("W4")).toEqual(["Unfounded not a, not b", "Unit Propagate c"]);
});

it.each([
  ["006-A", "p r", ["r"]],
  ["006-A", "p q r", ["q"]],
  ["006-B", "p q r", ["p", "q"]],
])("rejects the classical model of %s with %s, as check does", async (name, model, unfounded) => {
  const { flaws } = await check(example(name), model, GRINGO);
  expect(flaws.flatMap(({ atoms }) => atoms).sort()).toEqual(unfounded);
  const { steps } = await trace(example(name), [], GRINGO);
  const denied = steps.filter(({ rule }) => rule === "All Rules Cancelled").flatMap(({ literals }) => literals);
  expect(denied).toContain(`not ${unfounded.at(-1)}`);
});

it("justifies both sides of a conflict", async () => {
  const run = await trace(example("008-E"), ["not p"], GRINGO);
  expect(brief(run.steps).slice(0, 4)).toEqual([
    "Decide not p",
    "Unit Propagate q",
    "Unit Propagate r",
    "Unit Propagate p",
  ]);
  expect(traceLines(run, false).join("\n")).toMatch(
    /Conflict:\n +p .*step 4.*\n +r .*step 3.*\n +not p .*\n +not p .*step 1: Decide/,
  );
});

it.each([
  ["a | b. a :- b. b :- a.", [], /head cycle/],
  ["{ p(1..20000) }.", [], /up to 10,000 literals/],
  ["1 { in(P,1..8) } 1 :- P = 1..9. :- 2 { in(1..9,H) }, H = 1..8.", [], /more than 10,000 steps/],
  ["&diff { a } >= 1.", [], /trace.*&diff|&diff.*trace/],
  ["{ p(1) }.", ["p(2)"], /no ground rule has p\(2\)/],
  ["{ path }.", ["not pat"], /no predicate pat\/0/],
])("refuses %s", (text, decide, message) => expect(trace(text, decide, GRINGO)).rejects.toThrow(message));

/** The side conditions of the transition rules, as Costantini and Provetti state them. Rule `i` is on line `i + 1`. */
function expectLegal({ rules }: Program, steps: TraceStep[]) {
  let trail: number[] = [];
  const decisions: number[] = [];
  const has = (literal: number) => trail.includes(literal);
  const isCancelled = ({ body }: Rule) => body.some((literal) => has(-literal));
  const rulesFor = (atom: number) => rules.filter(({ head }) => head.includes(atom));
  for (const [index, step] of steps.entries()) {
    const literals = step.literals.map(literalOf);
    const [literal] = literals;
    const cited = rules[step.sources[0]?.place!.line - 1];
    const isConsistent = !trail.some((each) => has(-each));
    const conditions = {
      "Unit Propagate": () => !cited.choice && cited.head[0] === literal && cited.body.every(has),
      "All Rules Cancelled": () => literal < 0 && rulesFor(-literal).every(isCancelled),
      "Backchain True": () =>
        literals.every((each) => cited.body.includes(each)) &&
        cited.head.some((atom) => has(atom) && rulesFor(atom).every((rule) => rule === cited || isCancelled(rule))),
      "Backchain False": () =>
        !cited.choice &&
        cited.head.every((atom) => has(-atom)) &&
        cited.body.includes(-literal) &&
        cited.body.every((each) => each === -literal || has(each)),
      Unfounded: () =>
        literals.every(
          (each) =>
            each < 0 &&
            rulesFor(-each).every((rule) => isCancelled(rule) || rule.body.some((l) => literals.includes(-l))),
        ),
      Decide: () => !has(literal) && !has(-literal),
      Backtrack: () => decisions.at(-1) === -literal,
      Fail: () => decisions.length === 0 && index === steps.length - 1,
    };
    const label = `step ${index + 1} of ${brief(steps).join("; ")}`;
    expect([conditions[step.rule](), isConsistent], label).toEqual([true, !["Backtrack", "Fail"].includes(step.rule)]);
    expect(step.rule !== "Backtrack" && literals.some(has), label).toBe(false);
    for (const cause of step.causes) {
      expect(trail, label).toContain(literalOf(cause.literal));
      expect(steps[cause.step].literals, label).toContain(cause.literal);
    }
    if (step.rule === "Backtrack") trail = trail.slice(0, trail.indexOf(decisions.pop()!));
    if (step.rule === "Decide") decisions.push(literal);
    trail.push(...literals);
    expect([step.level, !!step.conflict], label).toEqual([
      decisions.length,
      step.rule !== "Fail" && trail.some((each) => has(-each)),
    ]);
  }
}

it("takes only legal steps", () => {
  const withChoices = plainProgram(7).map((program) => ({
    ...program,
    rules: program.rules.filter(({ weights, choice, head }) => !weights && (choice || head.length < 2)),
  }));
  return fc.assert(
    fc.asyncProperty(fc.oneof(normalProgram(8), withChoices), async (program) =>
      expectLegal(program, (await trace(sourceOf(program), [], GRINGO)).steps),
    ),
    runs(400),
  );
});

it("with weights and disjunction too, derives only what follows from a step's causes, and ends rightly", () =>
  fc.assert(
    fc.asyncProperty(fc.oneof(normalProgram(7), plainProgram(7)), async (program) => {
      const run = await unlessHeadCycle(trace(sourceOf(program), [], GRINGO));
      if (!run) return;
      const models = stableModels(program);
      expect(run.answer ? models : [null, ...models].slice(-1)).toContain(run.answer && setOf(run.answer.map(atomOf)));
      const isNamed = (text: string) => /^(not )?a\d+$/.test(text);
      for (const { rule, literals, causes } of run.steps) {
        if (rule === "Decide" || rule === "Backtrack" || !causes.every(({ literal }) => isNamed(literal))) continue;
        for (const model of models.filter((each) => causes.every(({ literal }) => isTrueIn(each, literalOf(literal)))))
          expect(literals.filter((each) => isNamed(each) && !isTrueIn(model, literalOf(each)))).toEqual([]);
      }
    }),
    runs(300),
  ));

it("agrees with the solver on rules with variables", () =>
  fc.assert(
    fc.asyncProperty(randomSource, async (text) => {
      const run = await unlessHeadCycle(trace(text, [], GRINGO));
      if (!run) return;
      const expected = (await answerSets(text, GRINGO)).map((atoms) => [...new Set(atoms)].join(" "));
      expect(expected.length > 0 ? expected : [undefined]).toContain(run.answer?.sort().join(" "));
    }),
    runs(100),
  ));
