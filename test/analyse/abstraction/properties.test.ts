import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DomainAbstraction } from "../../../src/analyse/abstraction/domain/domain.js";
import { Random } from "../../../src/backends/random.js";
import { UNLIMITED } from "../../../src/base/control.js";
import { InputError } from "../../../src/base/errors.js";
import { abstract, keyOf, marked } from "../../support/abstraction.js";
import { atomOf, atomsIn, grounded, nameOf, plainProgram, setOf, sourceOf } from "../../support/analyse.js";
import { load } from "../../support/ground.js";
import { stableModels, type Program } from "../../support/oracle.js";
import { randomSource, runs } from "../../support/random-source.js";
import { solveLoaded } from "../../support/solve.js";

const GRINGO = { dialect: "gringo" };

async function shownSets(text: string, options = GRINGO, most = 0) {
  const { answers } = await solveLoaded(load(text, options), { answers: most, optMode: "ignore" });
  return answers.map(({ atoms }) => atoms as string[]);
}

const distinct = (answers: string[][]) => [...new Set(answers.map(keyOf))].sort();

describe("omission", () => {
  /** Saribatur and Eiter's definition. A weight body with an omitted atom goes whole. */
  function omitted(program: Program, lost: number): Program {
    const isKept = (literal: number) => ((lost >> Math.abs(literal)) & 1) === 0;
    const rules = program.rules.map((rule) =>
      [...rule.head, ...rule.body].every(isKept)
        ? rule
        : { choice: true, head: rule.head.filter(isKept), body: rule.weights ? [] : rule.body.filter(isKept) },
    );
    return { ...program, rules };
  }
  const without = (models: number[], lost: number) => new Set(models.map((model) => model & ~lost));
  const cases = fc.tuple(plainProgram(6), fc.integer({ min: 1, max: 63 })).map(([program, bits]) => {
    const used = setOf(program.rules.flatMap(({ head, body }) => [...head, ...body].map(Math.abs)));
    const lost = (2 * bits) & used;
    return { program, lost, text: sourceOf(program), omit: atomsIn(lost).map(nameOf).join(" ") };
  });

  it("loses no answer set, marks as brute force does, and puts back a minimal set", () =>
    fc.assert(
      fc.asyncProperty(cases, async ({ program, lost, text, omit }) => {
        fc.pre(lost !== 0);
        const images = without(stableModels(program), lost);
        const { answers, faithful } = await abstract(text, { omit, maxAnswers: 0, why: true }, GRINGO);
        const sets = answers.map(({ atoms }) => setOf(atoms.map(atomOf)));
        expect(sets.filter((_, i) => !answers[i].spurious).sort()).toEqual([...images].sort());
        expect(sets.filter((set, i) => answers[i].spurious && images.has(set))).toEqual([]);
        expect(faithful).toBe(sets.length === images.size);
        expect(stableModels(omitted(program, lost))).toEqual(expect.arrayContaining(sets));
        for (const [i, { putBack }] of [...answers.entries()].filter(([, { spurious }]) => spurious).slice(0, 2)) {
          const survives = async (back: string[]) => {
            const rest = atomsIn(lost & ~setOf(back.map(atomOf))).map(nameOf);
            const finer = await abstract(text, { omit: rest.join(" "), maxAnswers: 0 }, GRINGO);
            return finer.answers.some(({ atoms }) => (setOf(atoms.map(atomOf)) & ~lost) === sets[i]);
          };
          expect(await survives(putBack!)).toBe(false);
          for (const atom of putBack!) expect(await survives(putBack!.filter((each) => each !== atom))).toBe(true);
        }
        const written = (await abstract(text, { omit, program: true }, GRINGO)).program!;
        expect(distinct(await shownSets(written))).toEqual(distinct(answers.map(({ atoms }) => atoms)));
      }),
      runs(40),
    ));

  it("refines to a concrete answer, or to atoms that conflict", () =>
    fc.assert(
      fc.asyncProperty(cases, async ({ program, text }) => {
        const result = await abstract(text, { refine: true }, GRINGO);
        const [models, lost] = [stableModels(program), setOf(result.omitted!.map(atomOf))];
        expect(result.answers.length).toBe(Math.min(1, models.length));
        if (models.length > 0) expect(without(models, lost)).toContain(setOf(result.answers[0].atoms.map(atomOf)));
        else
          for (const atom of result.refinement!.needed)
            expect(await marked(text, { omit: [...result.omitted!, atom].join(" ") }, GRINGO)).not.toEqual([]);
      }),
      runs(40),
    ));
});

/** Rules over one sort of three elements, with all that the paper treats. Each argument is of the sort. */
function sortedRule(seed: number) {
  const random = new Random(seed);
  const pick = <T>(items: T[]) => items[random.below(items.length)];
  const variables = ["X", "Y"].slice(0, 1 + random.below(2));
  const term = (names: string[]) =>
    pick([...names, ...names, ...names, "1", "3", `${pick(names)}\\3+1`, `2/(${pick(names)}-1)`]);
  const atom = (names: string[]) => `${pick(["p", "p", "q", "q", "s"])}(${term(names)})`;
  const relation = () => pick(["=", "!=", "<", "<=", ">", ">="]);
  const inner = [...variables, "Z", "Z", "Z"];
  const element = () => `${atom(inner)} : d(Z)${pick(["", "", `, e(X,Z)`, `, Z ${relation()} X`, `, ${atom(inner)}`])}`;
  const part = () =>
    pick([
      () => atom(variables),
      () => atom(variables),
      () => `not ${atom(variables)}`,
      () => `not ${atom(variables)}`,
      () => `${pick(["", "not "])}e(${term(variables)},${term(variables)})`,
      () => `${term(variables)} ${relation()} ${pick([term(variables), "X+1"])}`,
      () => `${pick(["", "not "])}{ ${element()}${pick(["", "", `; ${element()}`])} } ${relation()} ${random.below(3)}`,
      () => `#sum { ${pick(["Z", "2-Z", "1,Z"])} : d(Z), ${pick(["", "not "])}${atom(inner)} } ${relation()} 2`,
      element,
    ])();
  const head = pick([
    () => "",
    () => atom(variables),
    () => atom(variables),
    () => `{ ${atom(variables)} }`,
    () => `${atom(variables)} | ${atom(variables)}`,
    () => `${atom(variables)} | ${element()}`,
    () => `${pick(["", "1", "2"])} { ${element()} } ${pick(["", "1", "2"])}`,
  ])();
  return `${head} :- ${[...variables.map((name) => `d(${name})`), ...Array.from({ length: random.below(3) }, part)].join("; ")}.`;
}

const seeds = fc.array(fc.noShrink(fc.noBias(fc.integer())), { minLength: 1, maxLength: 4, size: "max" });
const sortedSource = fc
  .tuple(fc.constantFrom("", "{ p(X) } :- d(X).", "{ q(1); p(2) }.", "p(X) | q(X) :- d(X)."), seeds)
  .map(([start, rules]) => [`d(1..3). e(1,2). e(2,3). e(3,3). e(1,3). ${start}`, ...rules.map(sortedRule)].join("\n"));

/** The same programs, with a cell of a 2 by 2 grid for each element, written as two arguments. */
const gridSource = sortedSource.map((text) =>
  text
    .replace(/2\/\((\w)-1\)/g, "$1")
    .replace("d(1..3)", "d(1,1; 1,2; 2,1; 2,2)")
    .replace(/\b([pqsde])\(([^()]*)\)/g, (whole, name, args) => {
      const cell = (arg: string) =>
        ({ 1: "1,1", 2: "1,2", 3: "2,1" })[arg] ?? (arg.length > 1 ? `3-${arg[0]},${arg[0]}2` : `${arg},${arg}2`);
      return args.includes(";") ? whole : `${name}(${args.split(",").map(cell)})`;
    }),
);

describe("domain abstraction", () => {
  const coarsest = (text: string, request) =>
    new DomainAbstraction(grounded(text, GRINGO), request, UNLIMITED, () => undefined).level([]);

  /** Which arguments hold elements is the abstraction's choice. What becomes of those is checked here. */
  function imageOf(text: string, request, { clusters }) {
    const level = coarsest(text, request);
    const members = Object.fromEntries(clusters.map(({ name, members }) => [name, `(${members.join("|")})`]));
    return (atom: string) => {
      const image = level.image(atom)!;
      expect(atom).toMatch(new RegExp(`^${image.replace(/\W/g, "\\$&").replace(/\w+/g, (w) => members[w] ?? w)}$`));
      return image;
    };
  }

  async function checkMarks(text: string, request) {
    const original = await shownSets(text, GRINGO, 300);
    const result = await abstract(text, { ...request, maxAnswers: 300 }, GRINGO);
    fc.pre(original.length < 300 && result.faithful !== null);
    const image = imageOf(text, request, result);
    const images = new Map([...new Set(original.flat())].map((atom) => [atom, image(atom)]));
    const concrete = result.answers.filter(({ spurious }) => !spurious).map(({ atoms }) => keyOf(atoms));
    const expected = distinct(original.map((atoms) => atoms.map((atom) => images.get(atom)!)));
    expect(concrete.sort()).toEqual(expected);
    expect(result.answers.filter(({ atoms }) => expected.includes(keyOf(atoms))).length).toBe(expected.length);
    const { program } = await abstract(text, { ...request, program: true }, GRINGO);
    expect(distinct(await shownSets(program!))).toEqual(distinct(result.answers.map(({ atoms }) => atoms)));
  }

  async function checkRefinement(text: string, request) {
    const [answer] = await shownSets(text, GRINGO, 1);
    const { answers, clusters, refinement } = await abstract(text, { ...request, refine: true }, GRINGO);
    expect(answers.map(({ spurious }) => spurious)).toEqual(answer ? [false] : []);
    if (!answer && request.sort && clusters!.length > 0) {
      const others = [...new Set([...clusters![0].members, "1", "2"])].filter((n) => !refinement!.needed.includes(n));
      expect(await marked(text, { ...request, clusters: [["c", others.join()]] }, GRINGO)).toEqual([]);
    }
  }

  const unlessRefused = (check: Promise<void>) =>
    check.catch((error) => {
      fc.pre(!(error instanceof InputError && /^domain abstraction (cannot take|finds no end)/.test(error.message)));
      throw error;
    });
  const mapping = fc.constantFrom("1,2", "1,3", "2,3", "1..3", "2").map((members) => [["c", members]]);

  it("loses no answer set, and marks just the others as spurious", () =>
    fc.assert(
      fc.asyncProperty(sortedSource, mapping, (text, clusters) => checkMarks(text, { sort: "d/1", clusters })),
      runs(60),
    ));

  it("does so, or refuses, on the whole language", () =>
    fc.assert(
      fc.asyncProperty(randomSource, (text) => unlessRefused(checkMarks(text, { sort: "d/1" }))),
      runs(60),
    ));

  it("refines to a concrete answer if there is an answer set, and else to none", () =>
    fc.assert(
      fc.asyncProperty(fc.oneof(sortedSource, randomSource), (text) =>
        unlessRefused(checkRefinement(text, { sort: "d/1" })),
      ),
      runs(40),
    ));

  it("loses no answer set on a grid, and refines it", () =>
    fc.assert(
      fc.asyncProperty(gridSource, async (text) => {
        await checkRefinement(text, { grid: "d/2" });
        const level = coarsest(text, { grid: "d/2" });
        const { answers } = await solveLoaded({ program: level.program }, { answers: 0 });
        const images = (await shownSets(text, GRINGO, 300)).map((atoms) => atoms.map((atom) => level.image(atom)!));
        expect(distinct(answers.map(({ atoms }) => atoms))).toEqual(expect.arrayContaining(distinct(images)));
      }),
      runs(40),
    ));
});
