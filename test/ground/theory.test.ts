import { expect, it } from "vitest";
import { writeJson } from "../../src/formats/write/json.js";
import { writeReified } from "../../src/formats/write/reifier.js";
import { loadProgram } from "../../src/load/load.js";
import { groundText } from "../../src/load/write.js";
import { featuresOf, theoryWarnings } from "../../src/program/features.js";
import { theoryAtomText } from "../../src/program/theory-atoms.js";
import { answers, answersOf, errorsOf, written } from "../support/front-end.js";
import { load } from "../support/ground.js";
import { runs } from "../support/random-source.js";
import { randomDifferenceProgram, randomTheoryProgram } from "../support/theory-programs.js";

const THEORY = `#theory t { term { - : 3, unary; ^ : 2, binary, right; * : 1, binary, left; + : 0, binary, left };
  &a/0 : term, {=}, term, any; &a/1 : term, any; &h/0 : term, head; &b/0 : term, body; &d/0 : term, directive }.\n`;

const write = (text: string, format) => groundText(load(text), format, () => undefined);

function atomsOf(text: string) {
  const { program, grounder } = load(text);
  const names = grounder?.atomNames() ?? [];
  const literalText = (literal: number) => `${literal < 0 ? "not " : ""}${names[Math.abs(literal)]}`;
  return program.theoryAtoms.map((atom) => theoryAtomText(atom, literalText));
}

it.each([
  ["&d { 1 + 2 * 3 + 4; 1 ^ 2 ^ -3 }.", ["&d { (1+(2*3))+4; 1^(2^(-3)) }"]],
  ['&d { (1,), (), [a], {}, f(), "s", #sup }.', ['&d { (1,),(),[a],{},f(),"s",#sup }']],
  ["&d { X : X = (-1;-k;f(n)) }. #const n = 1+1.", ["&d { -1; -k; f(2) }"]],
  ["{ p(1) }. p(2). &h { X : p(X), not p(X-1) ; : p(1) }.", ["&h { 2 : not p(1); 1 : p(1); : p(1) }"]],
  ["&a(1..2;n+1). #const n = 2. #const a = 0.", ["&a(1) { }", "&a(2) { }", "&a(3) { }"]],
  ["&a { X } = X :- X = 1..2.", ["&a { 1 } = 1", "&a { 2 } = 2"]],
  ["&h { -1 }. &h { X } :- X = -1.", ["&h { -1 }"]],
  ["p. p :- &b { 1 }.", []],
])("grounds %s", (text, expected) => expect(atomsOf(text + THEORY).sort()).toEqual(expected));

it.each([
  ["p :- &b { }.", ["", "p"]],
  ["p :- &a { 1 }. &a { 1 } :- q. { q }.", ["", "p q"]],
  ["p :- &b { 1 : not not q }. r :- &b { 1 : not not q }. { q }. #show r/0. #show p/0.", ["", "", "p r", "p r"]],
  ["p :- &a. &a :- p.", [""]],
  ["p :- not not &a. &a :- p.", ["", "p"]],
  ["p(1). p(X+1) :- p(X), X < 3, &b { Y : p(Y) }.", ["p(1)", "p(1) p(2) p(3)"]],
])("solves %s as if nothing were known of the theory", async (text, expected) =>
  expect(await answers(THEORY + text)).toEqual(expected),
);

it("names what nothing interprets, and tells clingcon's atoms", () => {
  const { program } = load(`${THEORY}&h { 1 }. &h { 2 }. &diff { x } > 0.`);
  expect(theoryWarnings(program)).toMatchObject([
    { code: "uninterpreted-theory", message: expect.stringContaining("&h/0"), place: { line: 3, column: 1 } },
  ]);
  expect(theoryWarnings(program, 1)).toEqual([]);
  const clingcon = "#theory csp { t { }; &sum/0 : t, any }. &sum { x }.";
  for (const text of [clingcon, write(clingcon, "aspif").replace("3 sum", "7 __sum_h")])
    expect(featuresOf(load(text).program)).toHaveProperty("clingcon");
});

it.each([
  ["&sum { a } <= 2.", "3:1 the theory atom &sum is not supported"],
  ["&c { }.", "3:1 no #theory defines the atom &c/0"],
  ["&b { }.", "3:1 &b/0 can only stand in a body"],
  [":- &h { }.", "3:4 &h/0 can only stand in a head"],
  ["&d { } :- p.", "3:1 &d/0 can only stand alone"],
  ["&h { } = 1.", "3:1 &h/0 cannot have the guard ="],
  ["&a { } < 1.", "3:1 &a/0 cannot have the guard < | it takes ="],
  ["&h { 1*-2 }.", "3:7 terms of the kind term have no binary operator *-"],
  ["&h { +2 }.", "3:6 terms of the kind term have no unary operator +"],
  ["&h { X }.", "3:6 nothing gives the variable X a value"],
  [":- &a { } = X.", "3:13 nothing gives the variable X a value | X occurs only in a theory atom"],
  [":- &b { } : p.", "3:11 a theory atom cannot have a condition"],
  ["#theory t { }.", "3:1 the theory t is defined twice"],
  ["#theory u { &e/0 : none, any }. &e.", "3:33 &e/0 has terms of the kind none"],
  ["n(0,z). n(I+1,s(X)) :- n(I,X), I < 2000. &d { X : n(2000,X) }.", "3:42 a term of a theory atom is too long"],
])("refuses %s", (text, message) => expect(errorsOf(THEORY + text)).toEqual([expect.stringContaining(message)]));

it.each([
  ["9 5 0 0 0", "no earlier line defines the theory term 0"],
  ["9 1 0 1 a\n9 5 0 0 1 7", "no earlier line defines the theory element 7"],
  ["9 3 0", "3 is no type of theory statement"],
  ["9 1 0 5 #edge\n9 5 0 0 0", "#edge is no name"],
  ["9 1 0 4 diff\n9 5 1 0 0", "is not of the form"],
])("refuses the aspif %j", (lines, message) =>
  expect(errorsOf(`asp 1 0 0\n${lines}\n0\n`)).toEqual([expect.stringContaining(message)]),
);

it.each([randomTheoryProgram, randomDifferenceProgram])("reads back what it writes, alone or joined", async (make) => {
  const { numRuns, seed } = runs(30);
  for (let i = 0; i < numRuns; i++) {
    const source = make(seed * 1e6 + i);
    const [expected, aspif] = [await answers(source), write(source, "aspif")];
    for (const text of [aspif, write(source, "text"), write(aspif, "text")])
      expect(await answers(text), `${source}\n${text}`).toEqual(expected);
    const files = [aspif, "#defined none/0."].map((content, i) => ({ name: `${i}.lp`, content }));
    expect(await answersOf(loadProgram(files)), source).toEqual(expected);
  }
});

it("writes no two atoms that read the same, since clingo would drop one", () => {
  const aspif = write("p :- &diff { x } < 0. q :- &diff { x } != 0. &diff { y } != 0. &diff { y } > 0 :- p.", "aspif");
  expect(aspif.match(/^9 6 /gm)).toHaveLength(4);
});

it("writes readable text, facts and JSON", () => {
  const source = '{ p }. &diff { a - b } <= -1 :- p. q :- not &diff { "é" } > 0. #edge (u,v) : p.';
  expect(write(source, "text").split("\n").sort()).toEqual([
    "",
    "#edge (u,v) : p.",
    "&diff { a-b } <= -1 :- p.",
    'q :- not &diff { "é" } > 0.',
    "{ p }.",
  ]);
  expect(atomsOf(write(source, "aspif").replaceAll("\n", "  \n"))).toContain('&diff { "é" } > 0');
  const { program } = load(`${THEORY}&a { [1] } = f(1). #edge (u,v).`);
  expect(
    written((to) => writeReified(program, to, {}))
      .text.match(/^(theory|edge).*/gm)!
      .join(" "),
  ).toBe(
    'theory_string(0,"a"). theory_number(1,1). theory_tuple(0). theory_tuple(0,0,1). theory_sequence(2,list,0). ' +
      'theory_tuple(1). theory_tuple(1,0,2). theory_element(0,1,0). theory_string(3,"="). theory_string(4,"f"). ' +
      "theory_function(5,4,0). theory_element_tuple(0). theory_element_tuple(0,0). theory_atom(1,0,0,3,5). edge(0,1,0).",
  );
  expect(JSON.parse(written((to) => writeJson(program, {}, to)).text).theoryAtoms[0]).toEqual({
    atom: 1,
    occurrence: "head",
    name: "a",
    elements: [{ tuple: ["[1]"], condition: [] }],
    guard: { operator: "=", term: "f(1)" },
  });
});
