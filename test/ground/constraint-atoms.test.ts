import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { maximalCubes } from "../../src/ground/aggregates/cubes.js";
import { groundText } from "../../src/load/write.js";
import { ENGINES } from "../support/engines.js";
import { answers, errorsOf } from "../support/front-end.js";
import { load } from "../support/ground.js";
import { needProgram } from "../support/processes/installed.js";
import { runs } from "../support/random-program.js";
import { answerSets } from "../support/solve.js";
import {
  ALL_SETS,
  atom,
  ATOMS,
  dialect,
  has,
  list,
  name,
  namesIn,
  ruleText,
  subsetsOf,
  textOf,
} from "../support/small-sets.js";

const setText = (set: number) => `{${namesIn(set)}}`;
const domain = list(atom, 0, 3).map((atoms) => atoms.reduce((set, a) => set | (1 << a), 0));

/** Each part of a rule is a constraint atom: a domain, the subsets that satisfy it, and its text in each dialect. */
const plain = atom.map((a) => ({ domain: 1 << a, rows: [1 << a], text: () => name(a) }));
const negative = atom.map((a) => ({ domain: 1 << a, rows: [0], text: () => `not ${name(a)}` }));
const table = fc.tuple(domain, fc.noBias(fc.nat(255)), fc.boolean()).map(([domain, chosen, negated]) => {
  const listed = subsetsOf(domain).filter((_, i) => has(chosen, i));
  const rows = subsetsOf(domain).filter((row) => listed.includes(row) !== negated);
  return { domain, rows, text: () => `${negated ? "not " : ""}#catom(${setText(domain)}; ${listed.map(setText)})` };
});
const bounded = fc.tuple(domain, fc.nat(2), fc.nat(3)).map(([domain, lower, upper]) => ({
  domain,
  rows: subsetsOf(domain).filter((row) => lower <= namesIn(row).length && namesIn(row).length <= upper),
  text: (dialect) => `${lower} {${namesIn(domain).join(dialect === "lparse" ? "," : ";")}} ${upper}`,
}));
const rule = fc
  .record({
    head: fc.oneof(list(plain, 1, 1), list(fc.oneof(plain, table, bounded), 0, 3)),
    body: list(fc.oneof(plain, negative, table, table), 0, 2),
  })
  .filter(({ head, body }) => head.length + body.length > 0);
const programs = fc.record({ rules: list(rule, 1, 5), dialect });

function textFor({ rules, dialect }) {
  const texts = (parts) => parts.map(({ text }) => text(dialect));
  return rules.map(({ head, body }) => ruleText(texts(head).join(" | "), texts(body))).join("\n");
}

/**
 * Shen, You and Yuan 2009, Definitions 5.1 and 5.2. In the reduct a body's table holds in a subset if it holds in
 * all sets from there to the candidate (Theorem 6.1), and a head's if the subset has all its true atoms.
 */
function stableModels({ rules }) {
  return ALL_SETS.filter((candidate) => {
    const holds = ({ domain, rows }, set: number) => rows.includes(set & domain);
    const isModel = (subset: number) =>
      rules.every(
        ({ head, body }) =>
          subsetsOf(candidate & ~subset).some((more) => body.some((part) => !holds(part, subset | more))) ||
          head.some((part) => holds(part, candidate) && (candidate & part.domain & ~subset) === 0),
      );
    return subsetsOf(candidate).every((subset) => isModel(subset) === (subset === candidate));
  })
    .map(textOf)
    .sort();
}

describe("agrees with the definition", () => {
  for (const { name, engine, count, needs } of ENGINES) {
    it(`on ${name}`, async (context) => {
      if (needs) needProgram(context, needs);
      const property = fc.asyncProperty(programs, engine, async (program, settings) => {
        const found = await answerSets(textFor(program), { dialect: program.dialect }, settings);
        expect(found.map((atoms) => atoms.join(" ")).sort()).toEqual(stableModels(program));
      });
      await fc.assert(property, runs(Math.ceil(count / 5)));
    });
  }

  it("in what ground writes", () =>
    fc.assert(
      fc.asyncProperty(programs, fc.constantFrom("text", "smodels", "aspif"), async (program, format) => {
        const { dialect } = program;
        const written = groundText(load(textFor(program), { dialect }), format, () => undefined);
        expect(await answers(written, { dialect })).toEqual(stableModels(program));
      }),
      runs(100),
    ));

  it("in the maximal cubes", () =>
    fc.assert(
      fc.property(fc.subarray(ALL_SETS), fc.boolean(), (rows, complemented) => {
        const cubes = ALL_SETS.flatMap((present) => subsetsOf(~present).map((absent) => ({ present, absent }))).filter(
          ({ present, absent }) =>
            subsetsOf(~present & ~absent).every((more) => rows.includes(present | more) !== complemented),
        );
        const includes = (big, small) =>
          big !== small && (big.present & ~small.present) + (big.absent & ~small.absent) === 0;
        const texts = (all) => all.map(({ present, absent }) => `${present} ${absent}`).sort();
        const maximal = cubes.filter((cube) => !cubes.some((other) => includes(other, cube)));
        expect(texts(maximalCubes(rows, ATOMS, complemented, () => undefined))).toEqual(texts(maximal));
      }),
      runs(100),
    ));
});

describe("the examples of Shen, You and Yuan", () => {
  const maskOf = (row: string) => [...row].reduce((set, letter) => set | (1 << "abcd".indexOf(letter)), 0);
  const lettersOf = (set: number) => [..."abcd"].filter((_, i) => has(set, i)).join("");

  it.each([
    [4, ",b,c,ac,bc,cd,abc,bcd", ["+bc", "c+ab", "c+bd"]],
    [4, "d,a,ab,ac,abc", ["a+bc", "d+"]],
    [2, "a,b,ab", ["a+b", "b+a"]],
    [3, ",b,bc", ["+b", "b+c"]],
    [3, ",a,b,c,ac,bc,abc", ["+ac", "+bc", "c+ab"]],
  ])("has the cubes of %i atoms with the rows %s", (size, rows, expected) => {
    const cubes = maximalCubes(rows.split(",").map(maskOf), size, false, () => undefined);
    const texts = cubes.map(
      ({ present, absent }) => `${lettersOf(present)}+${lettersOf((2 ** size - 1) & ~present & ~absent)}`,
    );
    expect(texts.sort()).toEqual(expected);
  });

  const sum = "[p(-1)=-1, p(1)=1, p(2)=2]";
  it.each([
    [`p(1). p(-1) :- p(2). p(2) :- 1 ${sum}.`, []],
    [
      "p(1). p(-1) :- p(2). p(2) :- #catom({p(-1),p(1),p(2)}; {p(1)}, {p(2)}, {p(1),p(2)}, {p(-1),p(2)}, {p(-1),p(1),p(2)}).",
      [],
    ],
    ["1 {a, b}.", ["a", "a b", "b"]],
    ["a :- 0 {a} 1.", ["a"]],
    ["a :- #catom({a}; {}, {a}).", ["a"]],
    ["a :- #catom({a,b,c}; {}, {b}, {b,c}).", []],
    ["p. a :- #catom({p,b}; {p}). b :- #catom({p,a}; {p}).", ["a p", "b p"]],
    ["b :- c. c :- d. d :- #catom({b,c}; {}, {b}, {b,c}).", []],
    ["1 {a, not a} 1. 1 {b, c} 1 | 2 {d, e, f} 2 :- a.", ["", "a b", "a c", "a d e", "a d f", "a e f"]],
    [`p(1) | p(-1). 3 ${sum} | ${sum} 0 :- 1 {p(-1), p(1), p(2)}.`, ["p(-1)", "p(-1) p(1)", "p(1) p(2)"]],
    ["a | b. a :- b.", ["a"]],
    ["a :- not #catom({a}; {}).", [""]],
  ])("solves %s", async (text, expected) => expect(await answers(text)).toEqual(expected));
});

it("has a table, and a disjunction of bounds, in each step", async () => {
  const step = "#catom({p(t),q(t)}; {p(t)}) | 2 {q(t); r(t)}. :- p(t), not #catom({p(t-1)}; {}). :- q(t), not p(t-1).";
  const text = `#include <incmode>. #program step(t). ${step} #program check(t). :- query(t), t < 3. #show p/1. #show r/1.`;
  expect(await answers(text)).toEqual(["p(1) p(3) r(2)"]);
});

it("refuses a table that is too much work", () => {
  const scattered = Array.from({ length: 50_000 }, (_, i) => Math.imul(i * i + i, 0x9e3779b1) >>> 8);
  expect(() => maximalCubes(scattered, 24, true, () => undefined)).toThrow("too many maximal cubes");
});

describe.each(["gringo", "lparse"])("in %s's language", (dialect) => {
  const solved = async (text: string) =>
    (await answers(text, { dialect })).map((atoms) => atoms.replace(/d\(\d\) ?/g, ""));

  it("makes a table for each instance", async () =>
    expect(await solved("d(1..2). #catom({p(X),q(X+1)}; {p(X),q(X+1)}, {}) :- d(X). :- not p(1).")).toEqual([
      "p(1) p(2) q(2) q(3)",
      "p(1) q(2)",
    ]));

  it("takes conditions and intervals in sets, and a row for each instance of a row's condition", async () =>
    expect(await solved("d(1..2). #catom({p(X) : d(X); q(1..2)}; {p(X), q(3-X)} : d(X); {q(X) : d(X)}).")).toEqual([
      "p(1) q(2)",
      "p(2) q(1)",
      "q(1) q(2)",
    ]));

  it("has variables and intervals in a disjunction", async () =>
    expect(await solved("d(1). #catom({p(X,1..2)}; {p(X,2)}) | X {q(1..2)} X | r :- d(X).")).toEqual([
      "p(1,2)",
      "q(1)",
      "q(2)",
      "r",
    ]));

  it("tells a bar after a brace from arithmetic", async () => {
    expect(await solved("1 {a} | b.")).toEqual(["a", "b"]);
    expect(await solved("1 {a} 1 | b.")).toEqual(["a", "b"]);
    expect(await solved(dialect === "lparse" ? "{a} 0|1." : "{a} ||-1|-2|.")).toEqual(["", "a"]);
  });

  it("negates a large table with few rows", async () =>
    expect(
      await answers("d(1..24). 23 {p(1..24)}. :- not #catom({p(1..24)}; {p(1..24)}, {p(2..24)}).", { dialect }),
    ).toHaveLength(2));

  it.each([
    ["#catom({p(1..25)}; {}).", "1:1 the domain of this #catom has more than 24 atoms"],
    ["a :- #catom({b}; {c}).", "1:6 c is in a subset of this #catom, but not in its domain"],
    ["{c}. a :- #catom({b : c}; {}).", "1:11 a condition in this #catom is not decided by grounding"],
    ["a :- #catom({p(X)}; {}).", "1:16 nothing gives the variable X a value"],
    ["a :- #catom({1 < 2}; {}).", "1:14 the sets of a #catom can hold only atoms"],
    ["a :- #catom({b}, {b}).", "1:16 syntax error at ',' | expected ';' and the allowed subsets"],
  ])("refuses %s", (text, message) => expect(errorsOf(text, { dialect })[0]).toContain(message));
});
