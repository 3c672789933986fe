import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { Parser } from "../../src/syntax/parser.js";
import { answers, errorsOf, warningsOf } from "../support/front-end.js";
import { load } from "../support/ground.js";
import { runs } from "../support/random-source.js";

const differences = (text: string) => warningsOf(text).filter((warning) => /dialects differ|--dialect/.test(warning));

it.each([
  ["gringo", "{a;b}."],
  ["gringo", "e(1,2). n(X) :- e(X,_). #show n/1."],
  ["gringo", "c(1..2). :- assign(1,C), c(C). 1 { assign(1,C) : c(C) } 1."],
  ["gringo", "d(1..2). { lt(X,Y) } :- d(X), d(Y)."],
  ["gringo", "%* c *%\n{a;b}."],
  ["gringo", "{p(1..2)}. #minimize { X : p(X) }."],
  ["lparse", "#external a. b :- not a."],
  ["lparse", "a :- not _b."],
  ["lparse", "d(1). p((-2)**2, -(2**2)) :- d(1)."],
  ["gringo", "eq(1,1). a :- eq(1,1)."],
  ["gringo", "{a}. #minimize { 2 : a }."],
  ["gringo", "{p(1..2)}. a :- 2 { p(X) }."],
  ["lparse", "{a,b}."],
  ["lparse", "n(1..2). a :- n(X), eq(X,1). hide n(X)."],
  ["lparse", "{a}. minimize [ a ]."],
  ["lparse", "n(1..2). p(X) :- n(X;Y), X*X < Y."],
  ["lparse", "p(1). hide p(_)."],
])("takes %s's reading of %j without a word", (dialect, text) => {
  expect(load(text).dialect).toBe(dialect);
  expect(differences(text)).toEqual([]);
});

it("takes lparse's flags as evidence", () => {
  expect(warningsOf("p(3..1).", { domains: "facts" })).toEqual([]);
  expect(load("p(3..1).", { domains: "facts" }).program.outputName.length).toBe(3);
});

it.each([
  "q(1). a :- q(1;2).",
  "q(1). a :- q(1..2).",
  "p(3..1).",
  "p(plus(1,2)).",
  "d(1). c. a :- d(X) : d(X), c.",
  "e(1,1;1,2). 2 { p(X) : e(X,Y) }.",
  "d(2..3). 1 { p(X/2) : d(X) } 1.",
  "d(1..2). a :- 2 { d(X) }.",
  "_a.",
  "n(1..2). a :- n(X), eq(X,1).",
  "{p(1..2)}. :- p(X), p(Y), neq(X,Y).",
  "{a}. minimize { a }.",
  "a. hide.",
  "n(1..2). p(Y) :- n(X), assign(Y,X+1).",
  "p(abs(-1)).",
  "p(lt(1,2)).",
  "f(a). { pick(F) } :- f(F). #maximize { pick(F) : f(F) }.",
  "#external p(1). p(2).",
  "#const n=2. q(-n).",
  "q(-n). #const n=2.",
  "d(1..3). p(X) :- d(X), X & 1 == 0.",
  "d(1..3). p(X,Y) :- d(X), Y = X < 2, d(Y).",
  "d(1..2). p(||d(X)||) :- d(X).",
  "p(~2**2).",
  "p(n). #const n=2.",
  "d(f(9)). d(f(10)). a(X) :- d(X), d(Y), X < Y.",
  "p(1^3&2).",
  "p(-2**2).",
])("warns that the dialects differ on %j, and takes lparse's", async (text) => {
  expect(differences(text)[0]).toMatch(/^1:\d+ the dialects differ here: lparse .*, gringo .*--dialect=gringo/);
  expect(await answers(text)).toEqual(await answers(text, { dialect: "lparse" }));
});

it.each([
  "rule(lt(age,18)). rule(gt(4,3)).",
  "%* c *% a.",
  "%* c *% {a;b}.",
  "e(1,2). n(X) :- e(X,_).",
  "{p(1)}. q(abs(X)) :- p(X).",
  "n(0). p(1..N) :- n(N).",
  "d(1,1..2). {p(1)}. a :- p(1), 2 { p(X) : d(X,Y) }.",
  "{d(f(9))}. d(f(10)). a(X) :- d(X), d(Y), X < Y.",
  "{a}. b :- 1 { a = 2 }.",
  "d(age). rule(lt(X,18)) :- d(X).",
  "d(a). p(plus(X,1)) :- d(X).",
])("warns that the dialects differ on %j, and takes gringo's", async (text) => {
  expect(differences(text)[0]).toMatch(/^1:\d+ the dialects differ here: .* \| gringo's reading is taken/);
  expect(await answers(text)).toEqual(await answers(text, { dialect: "gringo" }));
});

it("keeps the warnings of a reading that it gives up to itself", () =>
  expect(warningsOf("d(a). p(plus(X,1)) :- d(X).")).toEqual([expect.stringContaining("gringo's reading is taken")]));

it("warns of every kind of difference, whatever decided the dialect", () =>
  expect(differences("p(abs(-1)). a :- p(1;2). q(3..1).")).toHaveLength(3));

it.each(["auto", "lparse", "gringo"])("takes a name that a head defines for a predicate, under %s", async (dialect) => {
  const colouring = "n(1..2). c(r;g). :- assign(1,C), assign(2,C). 1 { assign(N,C) : c(C) } 1 :- n(N).";
  expect(await answers(colouring, { dialect })).toHaveLength(2);
  expect(await answers("a :- -lt(2,1). -lt(2,1).", { dialect })).toEqual(["-lt(2,1) a"]);
  expect(await answers("a :- abs(1,2). abs(1,2). p(abs(-1)).", { dialect })).toEqual(["a abs(1,2) p(abs(-1))"]);
  expect(await answers("a :- lt(1,2). #external lt(1,2).", { dialect })).toEqual([""]);
});

it("counts the predicates of facts that are still to be added", () =>
  expect(load("n(1). a :- n(X), lt(X,2).", { predicates: ["lt"] }).dialect).toBe("gringo"));

it("warns of a statement that lparse's only reading takes for a comment", () =>
  expect(warningsOf("{a,b}. %* c *% d.")).toEqual([expect.stringMatching(/^1:8 .* this comment goes on after \*%/)]));

it.each(["edge(1,2). a :- not b.", "assign(1,2). lt(2,3). a :- lt(1,2)."])("reads %j only once", (text) => {
  const read = vi.spyOn(Parser.prototype, "parseFile");
  load(text);
  expect(read).toHaveBeenCalledOnce();
  read.mockRestore();
});

it("says nothing where the readings agree", () =>
  expect(warningsOf("n(1..3). e(1,2). 1 { p(X) : e(X,Y) } 1. q(X) :- n(X), not p(X), X < 3.")).toEqual([]));

it("reports the error of the dialect that the text resembles", () => {
  expect(errorsOf("hide. 1 {a,b} 1. c :- d e.")).toEqual([expect.stringMatching(/^1:25 /)]);
  expect(errorsOf("#show a/0. 1 {a;b} 1. c :- d e.")).toEqual([expect.stringMatching(/^1:30 /)]);
});

const joined = (separator: string, ...parts) => fc.tuple(...parts).map((texts) => texts.join(separator));
const plainTerm = fc.constantFrom(..."X X X Y 1 2 k X+1 X/2 1..2 2..X 1;2 X;1 -X n -n _ f(X) X&1 -X**2".split(" "));
const builtIn = fc.constantFrom(..."assign lt eq neq ge plus abs div and norm weight".split(" "));
const call = (name, argument) =>
  fc.tuple(name, fc.array(argument, { minLength: 1, maxLength: 2 })).map(([name, args]) => `${name}(${args})`);
const builtInCall = call(builtIn, fc.constantFrom("X", "X", "1", "2", "-1", "k", "Y"));
const term = fc.oneof({ arbitrary: plainTerm, weight: 5 }, builtInCall);
const atomOf = (...names: string[]) =>
  fc.oneof(
    { arbitrary: fc.tuple(fc.constantFrom(...names), term).map(([name, term]) => `${name}(${term})`), weight: 3 },
    builtInCall,
  );
const atom = atomOf("p", "q", "d", "-p");
/** No head has d, which bounds X, so that no rule counts for ever. */
const headAtom = atomOf("p", "q", "-p");
const literal = fc.oneof(
  atom,
  atom.map((atom) => `not ${atom}`),
  fc.constantFrom("d(X)", "d(Y)", "X < Y", "X != 1", "Y = X+1", "X = 1..2", "a", "not a", "k < X", "0 < Y < 3"),
  joined(" ", term, fc.constantFrom("=", "==", "<", "= X <"), term),
);
const conditional = fc.oneof(literal, joined(" : ", literal, literal));
const bound = fc.constantFrom("", "", "0", "1", "2", "X", "-1");
const bracesOf = (element) =>
  fc.tuple(bound, element, bound).map(([lower, inner, upper]) => `${lower} { ${inner} } ${upper}`);
const braces = bracesOf(conditional);
const choice = bracesOf(fc.oneof(headAtom, joined(" : ", headAtom, literal), fc.constantFrom("not a", "X < 2")));
const rule = fc
  .tuple(
    fc.oneof(headAtom, choice, fc.constantFrom("a", "", "a | p(1)", "_h")),
    fc.array(fc.oneof(literal, conditional, braces), { maxLength: 2 }),
    fc.boolean(),
  )
  .map(([head, body, first]) => `${head} :- ${(first ? ["d(X)", ...body] : [...body, "d(X)"]).join(", ")}.`);
const statement = fc.oneof(
  { arbitrary: rule, weight: 12 },
  fc
    .tuple(fc.constantFrom("#minimize", "#maximize", "minimize", "compute"), fc.oneof(term, atom), literal)
    .map(([word, first, literal]) => `${word} { ${first} : ${literal} }.`),
  joined(" ", fc.constantFrom("#external", "#show", "%* c *%", ""), atom, fc.constant(".")),
  fc.constantFrom("{ p(1;2) }.", "{ a }.", "hide.", "#const k=1.", "#external a.", "#show a."),
);

it("gives the result of both dialects, or of the only one that accepts, or a warning", async () => {
  const seen = { agreed: 0, single: 0, warned: 0 };
  const property = fc.asyncProperty(fc.array(statement, { minLength: 1, maxLength: 3 }), async (statements) => {
    const text = `#const n=2. d(1..3).\n${statements.join("\n")}`;
    const accepting = ["lparse", "gringo"].filter((dialect) => errorsOf(text, { dialect }).length === 0);
    fc.pre(accepting.length > 0);
    const [error] = errorsOf(text);
    // Only lparse accepts a `_` that gets no value, and the guess does not fall for that.
    if (error) return void expect(`${error} in ${text}`).toMatch(/nothing gives [^]* in [^]*\b_\b/);
    if (warningsOf(text).some((warning) => warning.includes("the dialects differ"))) {
      seen.warned++;
      return void expect(accepting, text).toHaveLength(2);
    }
    seen[accepting.length === 2 ? "agreed" : "single"]++;
    const result = await answers(text);
    for (const dialect of accepting) expect(await answers(text, { dialect }), text).toEqual(result);
  });
  await fc.assert(property, runs(600));
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
});
