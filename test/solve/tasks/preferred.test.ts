import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UNLIMITED } from "../../../src/base/control.js";
import { LAZINESS } from "../../../src/ground/lazy/laziness.js";
import { groundText } from "../../../src/load/write.js";
import { Session } from "../../../src/solve/session.js";
import { DEFAULT_SETTINGS } from "../../../src/solve/settings.js";
import { Summary } from "../../../src/solve/summary.js";
import { ENGINES } from "../../support/engines.js";
import { answers, errorsOf } from "../../support/front-end.js";
import { load } from "../../support/ground.js";
import { needProgram } from "../../support/processes/installed.js";
import { runs } from "../../support/random-program.js";
import { solveLoaded } from "../../support/solve.js";
import {
  ALL_SETS,
  atom,
  dialect,
  has,
  list,
  literalTexts,
  name,
  namesIn,
  ruleText,
  textOf,
  upTo,
} from "../../support/small-sets.js";

const LONGEST = 4;
const shape = (least: number, most: number, positive: number) =>
  fc.record({
    head: list(atom, least, most),
    positive: list(atom, positive, positive + 1),
    negative: list(atom, 0, 1),
  });
const order = fc.constantFrom("pareto", "inclusion", "cardinality");
const programs = fc.record({
  ordered: list(shape(2, LONGEST, 0), 1, 5),
  others: list(fc.oneof(shape(0, 0, 2), shape(0, 0, 1), shape(1, 1, 1)), 0, 4),
  free: list(atom, 0, 2),
  preference: order,
  dialect,
});

const textFor = ({ ordered, others, free }) =>
  [...ordered, ...others]
    .map((rule) => ruleText(rule.head.map(name).join(" x "), literalTexts(rule)))
    .concat(free.map((a) => `{${name(a)}}.`))
    .join("\n");
const applies = ({ positive, negative }, set: number) =>
  positive.every((a) => has(set, a)) && !negative.some((a) => has(set, a));
const degree = (rule, set: number) => (applies(rule, set) ? 1 + rule.head.findIndex((a) => has(set, a)) : 1);

/** Syrjänen 2003, section 7.2: a model that is the least model of its reduct. */
function isAnswerSet({ ordered, others, free }, set: number) {
  const rules = [...ordered, ...others].filter((rule) => applies(rule, set));
  if (rules.some((rule) => degree(rule, set) === 0)) return false;
  let least = free.reduce((atoms, a) => atoms | (1 << a), 0) & set;
  for (let round = 0; round < rules.length; round++) {
    for (const rule of rules)
      if (rule.positive.every((a) => has(least, a))) least |= 1 << rule.head[degree(rule, set) - 1];
  }
  return least === set;
}

/** Brewka, Niemelä and Syrjänen 2004. */
function beats({ ordered, preference }, one: number, other: number) {
  const differences = ordered.map((rule) => degree(rule, one) - degree(rule, other));
  if (preference === "pareto") return differences.some((d) => d < 0) && !differences.some((d) => d > 0);
  for (let k = 1; k <= LONGEST; k++) {
    const [mine, theirs] = [one, other].map((set) => upTo(ordered.length).filter((r) => degree(ordered[r], set) === k));
    if (preference === "inclusion" && !theirs.every((r) => mine.includes(r))) return false;
    if (mine.length !== theirs.length) return mine.length > theirs.length;
  }
  return false;
}

function preferred(program, isAllowed: (set: number) => boolean = () => true) {
  const sets = ALL_SETS.filter((set) => isAnswerSet(program, set) && isAllowed(set));
  return sets.filter((set) => !sets.some((other) => beats(program, other, set)));
}

const loaded = (program, extra = "", dialect = program.dialect) =>
  load(textFor(program) + extra, { dialect, preference: program.preference, degrees: extra === "" });
const found = async (loaded, settings) =>
  (await solveLoaded(loaded, { answers: 0, ...settings })).answers.map(({ atoms }) => atoms.join(" "));

describe("agrees with the definition", () => {
  for (const { name, engine, count, needs } of ENGINES) {
    it(`on ${name}`, async (context) => {
      if (needs) needProgram(context, needs);
      const property = fc.asyncProperty(programs, engine, async (program, settings) => {
        expect((await found(loaded(program), settings)).sort()).toEqual(preferred(program).map(textOf).sort());
      });
      await fc.assert(property, runs(Math.ceil(count / 5)));
    });
  }

  it("on any family of degrees", () => {
    const ordered = upTo(3).map((r) => ({ head: upTo(3).map((k) => 3 * r + k), positive: [], negative: [] }));
    const picks = upTo(27).map((code) => ordered.map(({ head }, r) => head[Math.floor(code / 3 ** r) % 3]));
    const setOf = (atoms: number[]) => atoms.reduce((set, a) => set | (1 << a), 0);
    const property = fc.asyncProperty(fc.subarray(picks, { maxLength: 8 }), order, async (allowed, preference) => {
      const others = picks.flatMap((positive) =>
        allowed.includes(positive) ? [] : { head: [], positive, negative: [] },
      );
      const program = { ordered, others, free: [], preference, dialect: "gringo" };
      const best = allowed.filter((one) => !allowed.some((other) => beats(program, setOf(other), setOf(one))));
      expect((await found(loaded(program), {})).sort()).toEqual(best.map((atoms) => atoms.map(name).join(" ")).sort());
    });
    return fc.assert(property, runs(200));
  });

  it("in the first answer, projections, consequences and optima", () =>
    fc.assert(
      fc.asyncProperty(programs, async (program) => {
        const sets = preferred(program);
        const under = (extra: string, settings) => found(loaded(program, extra, "gringo"), settings);
        const first = await under(" ", { answers: 1 });
        expect(first.filter((text) => sets.map(textOf).includes(text))).toHaveLength(Math.min(1, sets.length));
        const projected = await under("#show. #show p(X) : p(X), X < 2.", { project: "show" });
        expect(projected.sort()).toEqual([...new Set(sets.map((set) => textOf(set & 3)))].sort());
        if (sets.length === 0) return;
        expect((await under(" ", { enumMode: "brave" })).at(-1)).toBe(textOf(sets.reduce((a, b) => a | b)));
        expect((await under(" ", { enumMode: "cautious" })).at(-1)).toBe(textOf(sets.reduce((a, b) => a & b)));
        const most = Math.max(...sets.map((set) => namesIn(set).length));
        const best = sets.filter((set) => namesIn(set).length === most).map(textOf);
        const optima = await under("#maximize { 1,X : p(X); 0 }.", { optMode: "optN" });
        expect(optima.slice(-best.length).sort()).toEqual(best.sort());
      }),
      runs(100),
    ));

  it("in a session, among the answer sets that meet each query's assumptions", () =>
    fc.assert(
      fc.asyncProperty(programs, list(atom, 2, 3), async (program, wanted) => {
        const source = loaded({ ...program, free: [...program.free, ...wanted] });
        const session = new Session(source, UNLIMITED);
        const names = source.grounder.atomNames();
        for (const a of [...wanted, undefined]) {
          const texts: string[] = [];
          await session.solve({
            settings: { ...DEFAULT_SETTINGS, answers: 0 },
            summary: new Summary(),
            assumptions: () => (a === undefined ? [] : [names.indexOf(name(a))].filter((index) => index > 0)),
            onAnswer: (answer) => void texts.push(answer.atoms().sort().join(" ")),
          });
          const sets = preferred(
            { ...program, free: [...program.free, ...wanted] },
            (set) => a === undefined || has(set, a),
          );
          expect(texts.sort()).toEqual(sets.map(textOf).sort());
        }
        session.dispose();
      }),
      runs(100),
    ));

  it("beside a constraint that is left unground", () =>
    fc.assert(
      fc.asyncProperty(programs, async (program) => {
        const options = { dialect: "gringo", preference: program.preference, laziness: LAZINESS.always };
        const source = load(`${textFor(program)} :- p(X), p(X+2).`, options);
        const sets = preferred(program, (set) => (set & (set >> 2)) === 0);
        expect((await found(source, {})).sort()).toEqual(sets.map(textOf).sort());
      }),
      runs(100),
    ));

  it("in the degrees", () =>
    fc.assert(
      fc.asyncProperty(programs, async (program) => {
        for (const { atoms, details } of (await solveLoaded(loaded(program), { answers: 0 })).answers) {
          const set = ALL_SETS.find((each) => textOf(each) === atoms.join(" "))!;
          const all = program.ordered.map((rule) => ({
            rule: rule.head.map(name).join(" x "),
            degree: degree(rule, set),
          }));
          const worse = (degrees) =>
            degrees.flatMap(({ rule, degree }) => (degree > 1 ? `${rule} ${degree}` : [])).sort();
          expect(worse(details.degrees)).toEqual(worse(all));
        }
      }),
      runs(100),
    ));
});

describe.each(["gringo", "lparse"])("in %s's language", (dialect) => {
  const best = (text: string, preference = "pareto") => answers(text, { dialect, preference });

  it("solves Syrjänen's example", async () => expect(await best("a x b :- not c. b x c :- not d.")).toEqual(["a b"]));

  it("falls back on the next option", async () =>
    expect(await best("tea x coffee. :- tea. milk x sugar :- coffee.")).toEqual(["coffee milk"]));

  it("tells the three orders apart", async () => {
    const text = "a x b. c x d x e. f x g. :- a, c. :- a, f. :- b, d. :- d, g. :- c, g. :- b, e. :- d, f.";
    expect(await best(text)).toEqual(["a e g", "b c f"]);
    expect(await best(text, "cardinality")).toEqual(["b c f"]);
    const tie = "a x b x c. d x e. :- a. :- b, d. :- c, e.";
    expect(await best(tie)).toEqual(["b e", "c d"]);
    expect(await best(tie, "inclusion")).toEqual(["c d"]);
  });

  it("counts each instance of a rule", async () =>
    expect(await best("n(1..2). a x b :- n(X). c x d. :- a, c.", "cardinality")).toEqual(["a d n(1) n(2)"]));

  it("takes the atoms of a conditional literal in ascending order", async () =>
    expect(await best("d(10). d(9). d(2). z x p(X) : d(X) x q. :- z. :- p(2).")).toEqual(["d(10) d(2) d(9) p(9)"]));

  it("may begin with a conditional literal that has global variables", async () =>
    expect(await best("d(1..2). p(X,Y+1) : d(Y) x q(X) :- d(X). :- p(1,Y), d(Y-1).")).toEqual([
      "d(1) d(2) p(2,2) q(1)",
    ]));

  it("leaves x an ordinary name", async () => expect(await best("x x y. -z x x.")).toEqual(["-z x"]));

  it("names the flag that it needs", () =>
    expect(errorsOf("c.\na x b.", { dialect })[0]).toMatch(/^2:1 ordered disjunction \(x\) needs --priorities/));

  it("refuses a condition that search decides, and an unsafe variable", () => {
    const refusal = (text: string) => errorsOf(text, { dialect, preference: "pareto" })[0];
    expect(refusal("{c}. a x b : c.")).toMatch(/^1:6 a condition in this ordered disjunction is not decided/);
    expect(refusal("a x p(X).")).toMatch(/^1:7 nothing gives the variable X a value/);
  });
});

it("takes #option --priorities", async () => expect(await answers("#option --priorities\na x b.")).toEqual(["a"]));

it("refuses an option that is no atom", () =>
  expect(errorsOf("a x not b.", { dialect: "gringo", preference: "pareto" })[0]).toMatch(/must be an atom/));

it("prefers among the answer sets of each step", async () => {
  const text =
    "#include <incmode>. #program step(t). a(t) x b(t). :- a(t), a(t-1). #program check(t). :- query(t), t < 2.";
  expect(await answers(`${text} #show a/1.`, { preference: "pareto" })).toEqual(["a(1)", "a(2)"]);
});

it("is refused where it would be lost", async () => {
  const source = load("a x b.", { preference: "pareto" });
  expect(() => groundText(source, "aspif", () => undefined)).toThrow(/--preference is not supported with ground/);
  await expect(solveLoaded(source, { backend: "wsat" })).rejects.toThrow(/not supported with --backend=wsat/);
});

it("minimises a variable among the preferred answer sets", async () => {
  const text = "a x b. {c}. &diff { s } >= 5 :- a. &diff { s } >= 7 :- not c.";
  expect((await found(load(text, { preference: "pareto" }), { minimizeVariable: "s" })).at(-1)).toBe("a c dl(s,5)");
});

it.each(["pareto", "cardinality"])("obeys &diff and #edge under %s", async (preference) => {
  const differences = "a x b. &diff { s } >= 3. &diff { s } <= 2 :- a.";
  expect(await answers(differences, { preference })).toEqual(["b dl(s,3)"]);
  expect(await answers("a x b. #edge (1,2). #edge (2,1) : a.", { preference })).toEqual(["b"]);
});
