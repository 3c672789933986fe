import { describe, expect, it, vi } from "vitest";
import { formatDiagnostic } from "../../src/base/diagnostics.js";
import { loadProgram } from "../../src/load/load.js";
import { errorsOf, warningsOf } from "../support/front-end.js";
import { load } from "../support/ground.js";

describe("an error gives place, cause and remedy for", () =>
  it.each([
    ["a :- b c.", /^1:8 syntax error at 'c' \| expected ',' or '.'/],
    ["a :- b\nc :- d.", /^1:7 a full stop is missing \| add '.' here/],
    ["p(1.5).", /^1:3 1.5 is a decimal number/],
    ["p(“a”).", /^1:3 '“' \(U\+201C\) is a typographic quotation mark \| replace it with "/],
    ["p(1–2).", /^1:4 '–' \(U\+2013\) is a typographic dash/],
    ["p(99999999999999999).", /^1:3 this integer exceeds/],
    ["p(X).", /^1:3 nothing gives the variable X a value \| a fact cannot have variables/],
    ["a :- #count { X : not p(X) } > 1.", /^1:15 .* X is local to this element/],
    ["p(X) :- q(X*X).", /^1:3 .* in arithmetic that cannot be solved/],
    ["p(Itm) :- q(Item).", /^1:3 .* did you mean Item\?/],
    ["p(_) :- q.", /^1:3 nothing gives this _ a value/],
    ["a :- X < #count { 1 }.", /^1:6 .* X occurs only in a bound/],
    ["#const a = b. #const b = a. p(a). #show p/1.", /^1:1 the constant a is defined by itself/],
    ["#script (perl)\nx = 1.\n#end.", /^1:1 this language of #script is not supported/],
    ["a. #script (lua)\nx = 1", /^1:4 this script never ends/],
    ["a :- p(X), X < 1.5.", /^1:16 1.5 is a decimal number/],
    [":- 2 { a; b }\nc :- d.", /^1:14 a full stop is missing/],
    ["hide. :- 2 { a, b }\nc :- d.", /^1:20 a full stop is missing/],
    ["p(X)? q(1).", /^1:5 a query must be the last statement/],
    ["a | b?", /^1:1 a query must be one atom/],
    ["#edge (a,b,c).", /^1:7 an edge is a pair/],
    ["a :- $x $> 1.", /^1:6 the variable \$x has no range/],
    ["hide. a x b.", /^1:7 ordered disjunction \(x\) needs --priorities/],
    ["function f. f(1).", /^1:13 f is declared as a function/],
    ['#include "gone.lp".', /^1:1 there is no file gone.lp/],
    ["country(USA).", /^1:9 .* write usa or "USA" for a constant/],
    ["city(NewYork).", /^1:6 .* write newYork or "NewYork" for a constant/],
    ["p('Bob').", /^1:3 'Bob' is a variable, not a string \| write "Bob"/],
    ["#minimize { q(X) }.", /^1:15 .* X occurs only in the weight or its tuple; add a condition/],
    ["#external e(X). #show e/1.", /^1:13 .* X occurs only in the external atom; add a condition/],
    ["n(3). p(X) :- n(N), 1 <= X <= N.", /^1:9 .* or an interval such as X = 1..N/],
    ["#shwo p/1.", /^1:1 gringo's language has no #shwo \| did you mean #show\?/],
  ])("%j", (text, message) => expect(errorsOf(text)[0]).toMatch(message)));

describe("a habit from another language is named", () =>
  it.each([
    [":- count { X : p(X) } > 2.", "count", "write #count"],
    [":- 2 < count { X : p(X) }.", "count", "write #count"],
    ["n(N) :- N = sum { X,Y : p(X,Y) }.", "sum", "write #sum"],
    [":- #count { X : p(X) } < #sum { X : q(X) }.", "#sum", "assign one to a variable"],
    ["n(N) :- N = #count { X : p(X) } + 1.", "+", "assign it to a variable"],
    ["n(N) :- N = 1 + #count { X : p(X) }.", "#count", "assign it to a variable"],
    [":- #count(X) > 1.", "#count", "in braces"],
    [":- #count { X | p(X) } > 2.", "|", "write a colon"],
    ["a :- p(X), X \\= 2.", "\\=", "write !="],
    ["a :- p(X), X =\\= 2.", "=\\=", "write !="],
    ["a :- p(X), X =:= 2.", "=:=", "write = "],
    ["a :- p(X), X =< 2.", "=<", "write <="],
    ["a :- p(X), X => 2.", "=>", "write >="],
    ["a :- \\+ b.", "\\+", "write 'not'"],
    ["a :- !b.", "!", "write 'not'"],
    ["a :- ~p(1).", "~", "write 'not'"],
    ["a(Y) :- p(X), Y is X+1.", "is", "write ="],
    ["a(Y) :- p(X), Y = X//2.", "//", "/ divides integers"],
    ["a :- p(X), X % 2 == 0.\nb.", "%", "the remainder is"],
    ["#show a/0. :~ a. [1] a :- p(X), X mod 2 = 0.", "mod", "for the remainder"],
    ["a. // remark", "//", "write % before a line"],
    ["a. /* remark */", "/*", "write % before a line"],
    ["# remark", "#", "write % before a line"],
    ["a :- b, !.", "!", "there is no cut"],
    ["?- p(X).", "?-", "as in p(X)?"],
    ["p([1,2]).", "[", "there are no lists"],
    [":- dynamic p/1.", "dynamic", "a directive of Prolog"],
    ["p('two words').", "'", "single quotes"],
    ["a :- p(X), (X = 1; X = 2).", "(X =", "brackets cannot group"],
    ["a v b.", "v", "write | between"],
    [":~ a. [1:2]", ":2", "WEIGHT@LEVEL"],
    ["p(X) :- #int(X).", "#int", "use an interval"],
    ["p(Z) :- q(X), +(X,1,Z).", "+", "write Z = X + Y"],
    ["a :- b && c.", "&&", "write a comma"],
    ["a :- p(1) & c.", "&", "write a comma"],
    ["a :- b and c.", "and", "write a comma"],
    ["a :- b | c.", "|", "a rule for each case"],
    ["a :- b or c.", "or", "a rule for each case"],
    ["a if b.", "if", "write :-"],
    ["Edge(1,2).", "Edge", "lower-case"],
    ["p(1st).", "1st", "cannot begin with a digit"],
    ["p(1...3).", "...", "two dots"],
    ["#show p/1, q/2.", ",", "a #show for each"],
    ["show p/1.", "show", "write #show"],
    ["minimize { 1,X : p(X) }.", "minimize", "write #minimize"],
  ])("%j", (text, culprit, words) => {
    for (const dialect of ["auto", "gringo"]) {
      const [error] = errorsOf(text, { dialect });
      expect(error, dialect).toMatch(new RegExp(`^1:${text.indexOf(culprit) + 1} `));
      expect(error, dialect).toContain(words);
    }
  }));

it.each([
  'a :- p("x \\\\= y") b.',
  "a :- b % it's n = 3.\nc.",
  "p(1 2). a v b.",
  "const max = 2. max { a, b c }.",
  "p(X) :- q(X), X = |a b|.",
])("sees no habit behind the first error of %j", (text) =>
  expect(errorsOf(text)[0]).toMatch(/syntax error|a full stop is missing/),
);

it("says when a program mixes the dialects", () => {
  const warned = (text: string) => {
    const warnings: string[] = [];
    errorsOf(text, {}, { warn: ({ place, message }) => warnings.push(`${place.line} ${message}`) });
    return warnings;
  };
  expect(warned("const n=3.\n{a;b}.")).toEqual([expect.stringMatching(/^1 .* lparse's .* test.lp:2 is in gringo's/)]);
  expect(warned("const n=3.\na b.")).toEqual([]);
});

it.each([
  ["data.csv", "name,age\nbob,3\n"],
  ["data", 'name\tage\n"Smith, Bob"\t3.5\n'],
])("says that %s is a table, whatever else is given", (name, content) => {
  const files = [
    { name: "g.lp", content: "p(X) :- q(X). #show p/1." },
    { name, content },
  ];
  const warn = vi.fn();
  expect(() => loadProgram(files, {}, { warn })).toThrow(
    new RegExp(`^${name} looks like a table of data, not a program$`),
  );
  expect(warn).not.toHaveBeenCalled();
});

it.each([
  ["a :- b cat.", "syntax", "cat"],
  ["a :- p(X), X =\\= 2.", "syntax", "=\\="],
  ["p(12.50).", "syntax", "12.50"],
  ["a :- b\nc.", "syntax", ""],
  ["p(Item) :- q.", "unsafe-variable", "Item"],
  ["a :- not -miss(f(1),\n2), a.", "atom-undefined", "-miss(f(1),\n2)"],
  ["#show q/1. a.", "signature-undefined", "#show q/1."],
  ["p(1). q(X-k) :- p(X).", "operation-undefined", "-"],
  ["{a}. :- #sum { x : a } > 0.", "operation-undefined", "#sum { x : a }"],
  ["#const a = 1. #const a = 2. #show.", "invalid-constant", "#const a = 2."],
  ['#include "gone.lp". a.', "missing-file", '#include "gone.lp".'],
  ["a. :- &c(1) { 2 }, a.", "invalid-theory", "&c(1) { 2 }"],
  ["&diff { a + b } < 1 :- #true. a.", "invalid-difference", "&diff { a + b } < 1 :- #true."],
  ["p(1..10**9).", "too-large", ".."],
  ["{a}. :- 2 [a].\nweight a = 2.", "late-weight", "a"],
  ["asp 1 0 0\n1 77 0\n0\n", "damaged-file", "77"],
])("marks all that is wrong in %j, with its code", (text, code, marked) => {
  const found = [];
  try {
    load(text, {}, { warn: (warning) => found.push(warning) });
  } catch ({ diagnostics }) {
    found.unshift(...diagnostics);
  }
  const offset = ({ line, column }) =>
    text
      .split("\n")
      .slice(0, line - 1)
      .join("").length +
    line +
    column -
    2;
  const [{ place }] = found;
  expect([found[0].code, text.slice(offset(place), offset(place.end))]).toEqual([code, marked]);
});

it("reads a string with millions of escapes", () => expect(errorsOf(`p("${"\\n".repeat(5e6)}"). #show.`)).toEqual([]));

it("shows the user's own rule", () => {
  const attempt = () => load("next(Y) :- city(X), not seen(Y).", { warnings: ["none"] });
  expect(attempt).toThrow();
  try {
    attempt();
  } catch ({ diagnostics }) {
    expect(formatDiagnostic(diagnostics[0]).split("\n")).toEqual([
      "test.lp:1:6: error: nothing gives the variable Y a value",
      "  1 | next(Y) :- city(X), not seen(Y).",
      "    |      ^ Y occurs only in the head and under 'not'; add a positive literal such as city(Y)",
      "",
    ]);
  }
});

it("reports several errors in one run", () => {
  expect(errorsOf("a :- b c.\nok.\np(1.5).").map((error) => error.split(" ")[0])).toEqual(["1:8", "3:3"]);
  expect(errorsOf("p(X,Y) :- q.\nr(Z) :- q.").map((error) => error.split(" ")[0])).toEqual(["1:3", "1:5", "2:3"]);
});

describe("a warning is given for", () =>
  it.each([
    ["edge(1,2). a :- edges(X,Y).", /^1:17 edges\/2 is used, but no rule .* did you mean edge\/2\?/],
    ["edge(1,2). a :- edge(1).", /^1:17 edge\/1 is used, .* did you mean edge\/2\?/],
    ["queen(1). #show queens/1.", /^1:11 queens\/1 is shown, .* did you mean queen\/1\?/],
    ["p(1..n).", /^1:4 the constant n has no value.* -c n=VALUE/],
    ["p(1..n+1).", /^1:4 the constant n has no value/],
    ["q(1). p(X*n) :- q(X).", /^1:10 the constant n has no value/],
    ["city(new-york).", /a name cannot have '-', but new_york is one/],
    ["p(1/0).", /^1:4 this operation is undefined .* division by zero/],
    ['q("7"). p(X+1) :- q(X).', /^1:12 this operation is undefined for "7".* write 7 without quotes/],
    ["p(M+1) :- M = #min { 1 : #false }.", /^1:4 .* undefined for #sup.* a #min without elements is #sup/],
    ["p(M..1) :- M = #max { 1 : #false }.", /^1:4 .* undefined for #inf.* a #max without elements is #inf/],
    ["edge(1,2). a :- egde(1,2).", /^1:17 egde\/2 is used, .* did you mean edge\/2\?/],
    ["parent(a,b). x :- parnet(a).", /parnet\/1 is used, .* did you mean parent\/2\?/],
    ["p(X) :- between(1,3,X).", /between\/3 is used, .* write an interval/],
    ["p(1). {a;b}. #show p.", /^1:14 this does not select the atoms of p\/1 \| write '#show p\/1.'/],
    ["p(1). #show p(X).", /^1:7 .* no effect, since nothing is hidden/],
    ["{p(1)}. #show p/1. #maximize { p(X) : p(X) }.", /^1:32 a weight must be an integer, not an atom/],
    ["{a;b}. :- count { a } > 2.", /the bound count .* write #count/],
    ["a <- b.", /^1:1 '<-' is read as '<' and a minus sign/],
    ["n = 3.", /^1:1 this compares two terms.* '#const n = VALUE.'/],
    ["#program step(t). p(t) :- q(t).", /^1:1 the part step is never ground.*<incmode>/],
    ["#include <incmode>. #program setp(t). p(t).", /^1:21 the part setp is never ground/],
    ["a :- 1 < 2.5 < 9.", /^1:10 this point ends a statement/],
    ["{a;b} k.", /^1:1 the bound k is not an integer/],
    ["{a}. :- #sum { x : a } > 0.", /^1:9 the weight x is not an integer/],
  ])("%j", (text, message) => expect(warningsOf(text)).toEqual([expect.stringMatching(message)])));

it("lets warnings be silenced or made errors", () => {
  expect(warningsOf("#defined b/0. a :- b.")).toEqual([]);
  expect(warningsOf("a :- b. p(1/0).", { warnings: ["none"] })).toEqual([]);
  expect(warningsOf("a :- b. p(1/0).", { warnings: ["no-atom-undefined"] })).toHaveLength(1);
  expect(errorsOf("a :- b.", { warnings: ["error"] })).toHaveLength(1);
});

it("reads each included file once, and names a cycle", () => {
  const files = { "test.lp": 'a. #include "b.lp".', "b.lp": 'b. #include "test.lp".' };
  const host = { include: (name: string) => ({ name, content: files[name] }) };
  expect(warningsOf(files["test.lp"], {}, host)[0]).toMatch(/include cycle: test.lp includes b.lp includes test.lp/);
  expect(load(files["test.lp"], {}, host).program.outputName.length).toBe(2);
});
