import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { atomOf, atomsIn, equivalence, nameOf, plainProgram, setOf, sourceOf } from "../../support/analyse.js";
import { costsIn, stableModels, type Program, type Rule } from "../../support/oracle.js";
import { runs } from "../../support/random-program.js";
import { answerSets } from "../../support/solve.js";

const verdict = async (...args) => (await equivalence(...args)).equivalent;
const showing = (...atoms: string[]) => `#show. ${atoms.map((atom) => `#show ${atom}/0.`).join(" ")}`;

describe("the examples of Janhunen and Oikarinen 2007", () => {
  it("compares programs with compute statements and weights", async () => {
    const cafe = (limit: number) => `{coffee, tea, biscuit, cake, cognac}. {cream, sugar} :- coffee. cognac :- coffee.
      {milk, lemon, sugar} :- tea. mess :- milk, lemon. happy :- 1 {biscuit, cake, cognac}.
      bankrupt :- ${limit} [coffee=1, tea=1, biscuit=1, cake=2, cognac=4].
      acceptable :- happy, not bankrupt, not mess. compute {acceptable}.`;
    expect((await answerSets(cafe(6))).length).toBe(33);
    expect([await verdict(cafe(6), cafe(6)), await verdict(cafe(6), cafe(7))]).toEqual([true, false]);
    expect(await verdict("a :- 1 {not a, not b}.", "a.")).toBe(true);
  });

  it("tells weak from strong equivalence", async () => {
    expect(await verdict("a :- not b.", "a.")).toBe(true);
    expect((await equivalence("a :- not b.", "a.", "strong")).counterexample!.context).toEqual(["b."]);
    expect((await equivalence("a.", "a :- not a.")).counterexample).toEqual({ atoms: ["a"], side: "first" });
  });

  it("compares only what is shown", async () => {
    const p =
      "{b1;b2;b3}. odd :- b1, not b2, not b3. odd :- not b1, b2, not b3. odd :- not b1, not b2, b3. odd :- b1, b2, b3. :- odd.";
    const q =
      "{b1;b2;b3}. o1 :- b1. o2 :- b2, not o1. o2 :- not b2, o1. o3 :- b3, not o2. o3 :- not b3, o2. odd :- o3. :- odd.";
    const show = showing("b1", "b2", "b3");
    expect(await equivalence(p + show, q + show)).toMatchObject({ equivalent: true, method: "translation" });
    expect(await equivalence(p, q)).toMatchObject({
      equivalent: false,
      notes: [expect.stringMatching(/only the second program shows o1\/0/)],
    });
  });

  it("enumerates where hidden atoms are not determined", async () => {
    const p = `a :- b. a :- c. b :- not c. c :- not b. ${showing("a")}`;
    const q = `{b;c}. a :- b, c. a :- not b, not c. b :- c, not b. c :- b, not c. ${showing("a")}`;
    expect(await equivalence(p, q)).toMatchObject({ equivalent: true, method: "enumeration" });
    expect((await equivalence("a.", `a. {h}. ${showing("a")}`)).counterexample).toEqual({
      atoms: ["a"],
      side: "second",
      others: 1,
    });
    expect(await verdict("a.", `{h}. a :- h. :- not a. ${showing("a")}`)).toBe(true);
    expect(await verdict(`a :- not a. b :- a, not b. ${showing("a")}`, ":- not a.")).toBe(true);
  });

  it("tells visible from projected equivalence", async () => {
    const p = `a :- not b. b :- not a. ${showing("a", "b")}`;
    const q = `${p} c :- not d. d :- not c.`;
    expect([await verdict(p, q), await verdict(p, q, "projected")]).toEqual([false, true]);
    expect(await verdict(`a :- not b. b :- not a. ${showing("a")}`, `a :- b, not a. b :- not a. ${showing("a")}`)).toBe(
      false,
    );
  });

  it("proves the two queens encodings equivalent", async () => {
    const both = `d(1..6). :- d(X), d(Y), d(X1), q(X,Y), q(X1,Y), X1 != X.
      :- d(X), d(Y), d(X1), d(Y1), q(X,Y), q(X1,Y1), X != X1, Y != Y1, abs(X-X1) == abs(Y-Y1).`;
    const x1 = `negq(X,Y2) :- q(X,Y), d(X), d(Y), d(Y2), Y2 != Y.
      q(X,Y) :- not negq(X,Y), not q(X,Y2) : d(Y2) : Y2 != Y, d(X), d(Y). hide negq(X,Y).`;
    expect(await equivalence(both + x1, `${both} 1 { q(X,Y) : d(Y) } 1 :- d(X).`)).toMatchObject({
      equivalent: true,
      method: "translation",
    });
    expect(await verdict(both + x1, `${both} { q(X,Y) : d(Y) } 1 :- d(X).`)).toBe(false);
  });
});

describe("the examples of Oikarinen and Janhunen 2009", () => {
  const modular = (first: string, second: string, ...inputs: string[]) =>
    equivalence(first, second, "modular", { inputs });

  it("takes a hidden odd loop as a constraint", async () => {
    expect(await equivalence("{a}.", `{a}. f :- a, not f. ${showing("a")}`)).toMatchObject({
      equivalent: false,
      method: "translation",
    });
  });

  it("lets no loop pass through an input", async () => {
    expect((await modular("a :- b.", "a :- not not b.", "b/0")).equivalent).toBe(true);
    expect((await modular("a :- b.", "a :- not b.", "b/0")).equivalent).toBe(false);
    await expect(modular("a :- b. b :- a.", "a :- b.", "b/0")).rejects.toThrow(
      /b is an input, but a program defines it/,
    );
  });

  const PIGEONS = "pg(1..3). hole(1..2). hide. show p(I,K).";

  it("finds that no setting of the pigeons passes", async () => {
    const holes = `${PIGEONS} e :- 2 [not p(I,1)=1, not p(I,2)=1], pg(I).
      e :- 2 [p(I,K)=1, p(J,K)=1], pg(I), pg(J), I < J, hole(K). f :- e, not f.`;
    expect((await modular(holes, `${PIGEONS} :- pg(1).`, "p/2")).equivalent).toBe(true);
    expect((await modular(holes.replace("1..3", "1..2"), `${PIGEONS} :- pg(1).`, "p/2")).equivalent).toBe(false);
  });

  it("proves the two generators equivalent", async () => {
    const evenLoops = `${PIGEONS} p(I,K) :- not q(I,K), pg(I), hole(K). q(I,K) :- not p(I,K), pg(I), hole(K).`;
    expect(await verdict("{p(1,1),p(1,2)}. {p(2,1),p(2,2)}. {p(3,1),p(3,2)}.", evenLoops, "modular")).toBe(true);
  });

  it("gives the input that tells two modules apart", async () => {
    const [p3, p4] = ["p :- p, q.", "p :- not p, q."];
    const counterexample = { atoms: ["q"], side: "first", context: ["q."] };
    expect((await modular(p3, p4, "q/0")).counterexample).toEqual(counterexample);
    expect((await modular(`#external q. ${p3}`, p4)).counterexample).toEqual(counterexample);
    expect(await verdict(p3, p4)).toBe(true);
  });
});

describe("strong and uniform equivalence", () => {
  it("differ on a disjunction and its shift", async () => {
    const pair = ["a | b.", "a :- not b. b :- not a."];
    expect(await verdict(...pair, "uniform")).toBe(true);
    expect((await equivalence(...pair, "strong")).counterexample).toEqual({
      atoms: ["a", "b"],
      side: "first",
      context: ["a :- b.", "b :- a."],
    });
  });

  it.each([
    ["p(X) :- q(X).", "", false],
    ["p(X) :- d(X). d(1).", "p(1). d(1).", false],
    ["p :- q(f(X)).", "", false],
    ["p(X) :- q(X), X < 5.", "p(X) :- q(X), X <= 5.", false],
    ["p(1..2) :- q(3..4).", "p(1..2) :- q(3).", false],
    ["p(X) :- q(X), not r(X). p(X) :- q(X).", "p(Y) :- q(Y).", true],
    ["{ p(X) } :- q(X).", "p(X) :- q(X), not not p(X).", true],
    ["a :- not #count { 1 : not b } >= 1.", "a :- b.", false],
  ])("judges %s against %s", async (first, second, expected) => {
    const { equivalent, counterexample } = await equivalence(first, second, "strong", {}, { dialect: "gringo" });
    expect(equivalent).toBe(expected);
    if (!counterexample) return;
    const answers = await Promise.all(
      [first, second].map((text) => answerSets([text, ...counterexample.context!].join("\n"), { dialect: "gringo" })),
    );
    const has = answers.map((sets) => sets.some((atoms) => atoms.join() === counterexample.atoms.sort().join()));
    expect(has).toEqual([counterexample.side === "first", counterexample.side === "second"]);
  });
});

it("compares costs, unless told not to", async () => {
  const pair = ["{ a }. #minimize { 2 : a }.", "{ a }. #minimize { 3 : a }."];
  expect((await equivalence(...pair)).counterexample).toEqual({ atoms: ["a"], side: "first", costs: [2] });
  expect(await equivalence(...pair, "visible", { ignoresCosts: true })).toMatchObject({
    equivalent: true,
    notes: ["costs are not compared"],
  });
});

it("needs no enumeration for hidden choices that both programs share", async () => {
  const guess = "{ h(1..60) }. #show s/1.";
  const result = await equivalence(`${guess} s(X) :- h(X), h(X+1).`, `${guess} s(X-1) :- h(X), h(X-1).`);
  expect(result).toMatchObject({ equivalent: true, method: "translation" });
});

describe("on random pairs", { timeout: 3_600_000 }, () => {
  /** A program and a slight change of it, so that both verdicts are common. */
  const pairs = (mostAtoms: number) =>
    fc.tuple(plainProgram(mostAtoms), fc.noBias(fc.nat(1 << 20))).map(([program, pick]): Program[] => {
      const at = (pick >> 3) % program.rules.length;
      const rule = program.rules[at];
      const shift = rule.head.map((atom) => ({
        ...rule,
        head: [atom],
        body: [...rule.body, ...rule.head.filter((other) => other !== atom).map((other) => -other)],
      }));
      const changes = [
        [],
        [],
        [{ ...rule, choice: true }],
        rule.weights || rule.choice ? [rule, rule] : shift,
        [{ ...rule, body: rule.body.map((literal, i) => (i ? literal : -literal)) }],
      ];
      return [program, { ...program, rules: program.rules.toSpliced(at, 1, ...changes[pick % 5]).reverse() }];
    });
  const fact = (atom: number): Rule => ({ choice: false, head: [atom], body: [] });
  const joined = (program: Program, rules: Rule[]) => ({ ...program, rules: [...program.rules, ...rules] });
  const everySet = (atoms: number) => Array.from({ length: 2 ** atoms }, (_, bits) => 2 * bits);

  /** Checks each verdict, and that both verdicts occur. */
  async function agree(count: number, inputs, judge) {
    const verdicts = new Set();
    await fc.assert(
      fc.asyncProperty(inputs, async (input) => void verdicts.add(await judge(input))),
      runs(count),
    );
    expect(verdicts.size).toBe(2);
  }

  const cost = fc.record({
    priority: fc.constant(0),
    literal: fc.constantFrom(1, 2, 3, -1, -2),
    weight: fc.integer({ min: -1, max: 2 }),
  });
  const costs = fc.oneof(
    fc.constant([[], []]),
    fc.array(cost, { minLength: 1, maxLength: 3 }).chain((all) => fc.constantFrom([all, all], [all, [...all, all[0]]])),
  );

  it.each(["visible", "projected"])("%s equivalence agrees with brute force", (notion) =>
    agree(
      600,
      fc.tuple(pairs(7), fc.noBias(fc.nat(255)), fc.noBias(fc.nat(255)), costs),
      async ([plain, some, more, weights]) => {
        const programs = plain.map((program, i) => ({ ...program, costs: weights[i] }));
        const shown = (some | more) & 254;
        const lists = programs.map((program) =>
          stableModels(program)
            .map((model) => `${model & shown}:${costsIn(program, model)}`)
            .sort(),
        );
        const [first, second] = lists.map((list) => (notion === "visible" ? list : [...new Set(list)]));
        const { equivalent, counterexample } = await equivalence(
          ...programs.map((program) => sourceOf(program, atomsIn(shown))),
          notion,
        );
        expect(equivalent).toBe(first.join() === second.join());
        if (!counterexample) return equivalent;
        const key = `${setOf(counterexample.atoms.map(atomOf))}:`;
        const [has, lacks] = (counterexample.side === "first" ? lists : lists.toReversed()).map((list) =>
          list.filter((entry) => (counterexample.costs ? entry === key + counterexample.costs : entry.startsWith(key))),
        );
        expect(has.length).toBeGreaterThan(lacks.length);
        if (!counterexample.costs) expect(lacks.length).toBe(counterexample.others ?? 0);
        return equivalent;
      },
    ),
  );

  function expectReal(programs: Program[], { atoms, side, context }) {
    const rules = context
      .map((text) => text.match(/\d+/g).map(Number))
      .map(([head, ...body]) => ({ ...fact(head), body }));
    const has = programs.map((program) => stableModels(joined(program, rules)).includes(setOf(atoms.map(atomOf))));
    expect(has).toEqual([side === "first", side === "second"]);
  }

  const alike = (programs: Program[], contexts: Rule[][]) =>
    contexts.every(
      (rules) => String(stableModels(joined(programs[0], rules))) === String(stableModels(joined(programs[1], rules))),
    );

  it.each(["uniform", "strong"])("%s equivalence agrees with brute force", (notion) =>
    agree(300, pairs(4), async (programs: Program[]) => {
      const sets = everySet(programs[0].atoms);
      const clique = (set: number) => atomsIn(set).flatMap((a) => atomsIn(set).map((b) => ({ ...fact(a), body: [b] })));
      const contexts = sets.flatMap((facts) =>
        sets
          .filter((set) => (notion === "strong" ? !(set & facts) : !set))
          .map((set) => [...atomsIn(facts).map(fact), ...clique(set)]),
      );
      const { equivalent, counterexample } = await equivalence(...programs.map((program) => sourceOf(program)), notion);
      expect(equivalent).toBe(alike(programs, contexts));
      if (counterexample) expectReal(programs, counterexample);
      return equivalent;
    }),
  );

  it("modular equivalence agrees with brute force", () =>
    agree(300, pairs(6), async (given: Program[]) => {
      const programs = given.map((program) => ({
        ...program,
        rules: program.rules.filter(({ head }) => head.every((atom) => atom > 2)),
      }));
      const sources = programs.map((program, i) => `${sourceOf(program)} #external ${nameOf(i + 1)}.`);
      const { equivalent, counterexample } = await equivalence(...sources, "modular");
      expect(equivalent).toBe(
        alike(
          programs,
          everySet(2).map((set) => atomsIn(set).map(fact)),
        ),
      );
      if (counterexample) expectReal(programs, counterexample);
      return equivalent;
    }));
});

it("names no internal predicate as missing", async () =>
  expect((await equivalence("a :- not b.", "a :- not b.", "modular")).notes[0]).toContain("nothing defines b/0, so"));
