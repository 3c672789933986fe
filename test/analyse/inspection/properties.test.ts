import fc from "fast-check";
import { expect, it } from "vitest";
import { headline } from "../../../src/analyse/inspection/wording.js";
import { BACKDOOR_BRANCHING } from "../../../src/solve/settings.js";
import { atomOf, atomsIn, EXAMPLES, inspect, nameOf, normalProgram, plainProgram } from "../../support/analyse.js";
import { setOf, sourceOf, unlessHeadCycle } from "../../support/analyse.js";
import { answers } from "../../support/front-end.js";
import { stableModels, type Program } from "../../support/oracle.js";
import { randomProgram, runs } from "../../support/random-program.js";
import { randomSource } from "../../support/random-source.js";
import { answerSets } from "../../support/solve.js";

const GRINGO = { dialect: "gringo" };
const anyProgram = fc.oneof(normalProgram(7), plainProgram(7));
const textOf = (set: number) => atomsIn(set).map(nameOf).sort().join(" ");

/** The kernel's answer sets are the program's, cut down to its atoms, one for one and with the same costs. */
async function expectKernel(text: string, expected: string[]) {
  const kernel = (await unlessHeadCycle(inspect(text, { kernel: true }, GRINGO)))?.kernel;
  if (kernel === undefined) return;
  const rules = kernel.split("\n").filter((line) => /^[^#%]/.test(line) && !line.startsWith(":~"));
  const heads = new Set(rules.map((rule) => rule.split(/ ?:- |\.$/)[0]));
  for (const rule of rules) expect(rule).toMatch(/^(\S+ )?:- (not \S+(, |\.$))+|^:- (#true)?\.$/);
  const uses = kernel.replace(/^#show.*|^\S+ :-/gm, "");
  for (const head of heads) expect(uses).toContain(head);
  const cut = (answer: string) => answer.split(" ").filter((word) => word[0] === "$" || (word && heads.has(word)));
  const found = await answers(kernel, GRINGO);
  expect(found).toEqual(expected.map((answer) => cut(answer).join(" ")).sort());
  expect(new Set(found).size).toBe(found.length);
  expect((await inspect(kernel, {}, GRINGO)).wellFounded).toMatchObject({ true: 0, false: 0 });
}

it.each(EXAMPLES)("the kernel of %s keeps its answer sets", async (_, text, expected) => {
  expect(await answers(text, GRINGO)).toEqual(expected);
  await expectKernel(text, expected);
});

it("the kernel keeps the answer sets", () =>
  fc.assert(
    fc.asyncProperty(anyProgram, (program) => expectKernel(sourceOf(program), stableModels(program).map(textOf))),
    runs(150),
  ));

it("the kernel keeps the costs, and the answer sets of rules with variables", () => {
  const costly = fc
    .tuple(plainProgram(6), randomProgram(false, 6))
    .map(([rules, { costs }]) => sourceOf({ ...rules, costs }));
  const sources = fc.oneof(
    costly,
    randomSource.map((text) => text.replace(/^#show.*/gm, "")),
  );
  return fc.assert(
    fc.asyncProperty(sources, async (text) => expectKernel(text, await answers(text, GRINGO))),
    runs(60),
  );
});

it("what the inspection claims of the answer sets is so", () =>
  fc.assert(
    fc.asyncProperty(anyProgram, async (program) => {
      const models = stableModels(program);
      const inspection = await inspect(sourceOf(program), {}, GRINGO);
      const backdoor = setOf(inspection.backdoor.map(atomOf));
      expect(new Set(models.map((model) => model & backdoor)).size).toBe(models.length);
      if (headline(inspection).startsWith("No answer set")) expect(models).toEqual([]);
      if (headline(inspection).startsWith("One answer set")) expect(models).toHaveLength(1);
      // Fages 1994: only a constraint or an odd cycle can leave no answer set.
      const isNormal = program.rules.every(({ head, choice, weights }) => head.length === 1 && !choice && !weights);
      if (isNormal && models.length === 0) expect(inspection.oddCycles).not.toEqual([]);
    }),
    runs(200),
  ));

it("its headline and its sizes hold for rules with variables", () =>
  fc.assert(
    fc.asyncProperty(randomSource, async (text) => {
      const inspection = await inspect(text, {}, GRINGO);
      const claim = ["No answer set", "One answer set"].findIndex((words) => headline(inspection).startsWith(words));
      if (claim >= 0) expect(await answers(text, GRINGO)).toHaveLength(claim);
      const cited = inspection.rules.reduce((sum, { rules }) => sum + rules, 0);
      expect(cited).toBe(inspection.size.rules);
    }),
    runs(60),
  ));

it("finds the positive loops and the atoms under not of a normal program", () =>
  fc.assert(
    fc.asyncProperty(normalProgram(7), async (program) => {
      const { tight, backdoor } = await inspect(sourceOf(program), {}, GRINGO);
      let rules = program.rules.filter(({ head }) => head.length > 0);
      for (let round = 0; round < program.atoms; round++)
        rules = rules.filter(({ body }) => rules.some(({ head }) => body.includes(head[0])));
      expect(tight).toBe(rules.length === 0);
      expect(setOf(backdoor.map(atomOf))).toBe(negated(program));
    }),
    runs(200),
  ));

const negated = ({ rules }: Program) => setOf(rules.flatMap(({ body }) => body.filter((l) => l < 0).map(Math.abs)));

/** Khaled's Definition 1, by brute force. A violated constraint derives atom 0. */
function extraModels(program: Program) {
  const backdoor = negated(program);
  const closure = (assumed: number) => {
    let derived = 0;
    for (let round = 0; round <= program.atoms; round++) {
      for (const { head, body } of program.rules)
        if (body.every((l) => ((l > 0 ? derived : assumed) >> Math.abs(l)) & 1)) derived |= 1 << (head[0] ?? 0);
    }
    return derived;
  };
  const isConsistent = (assumed: number) => (closure(assumed) & (assumed | 1)) === 0;
  return Array.from({ length: backdoor + 1 }, (_, assumed) => assumed)
    .filter((assumed) => (assumed & ~backdoor) === 0 && isConsistent(assumed))
    .filter((assumed) => atomsIn(backdoor & ~assumed).every((atom) => !isConsistent(assumed | (1 << atom))))
    .filter((assumed) => (backdoor & ~assumed & ~closure(assumed)) !== 0)
    .map((assumed) => textOf(closure(assumed)));
}

it("lists the extra-models of the definition", () =>
  fc.assert(
    fc.asyncProperty(normalProgram(7), async (program) => {
      const found = await inspect(sourceOf(program), { extraModels: 0 }, GRINGO);
      expect(found.extraModels!.map((atoms) => atoms.sort().join(" ")).sort()).toEqual(
        [...new Set(extraModels(program))].sort(),
      );
    }),
    runs(200),
  ));

it("branching on the backdoor keeps the answer sets", () =>
  fc.assert(
    fc.asyncProperty(anyProgram, async (program) => {
      const found = await answerSets(sourceOf(program), GRINGO, BACKDOOR_BRANCHING);
      expect(found.map((atoms) => atoms.join(" ")).sort()).toEqual(stableModels(program).map(textOf).sort());
    }),
    runs(100),
  ));
