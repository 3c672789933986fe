import { describe, expect, it } from "vitest";
import { formatDiagnostic } from "../../src/base/diagnostics.js";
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
    ["#script (python)\nx = 1\n#end.", /^1:1 #script is not supported/],
    ["#theory t { }.", /^1:1 #theory is not supported/],
    ["#edge (a,b).", /^1:1 #edge is not supported/],
    ["a :- $x $> 1.", /^1:6 the variable \$x has no range/],
    ["hide. a x b.", /^1:9 ordered disjunction is not supported/],
    ["hide. function f.", /^1:7 C functions are not supported/],
    ['#include "gone.lp".', /^1:1 there is no file gone.lp/],
  ])("%j", (text, message) => expect(errorsOf(text)[0]).toMatch(message)));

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
