import { describe, expect, it } from "vitest";
import { Interrupted } from "../../src/base/errors.js";
import { UNLIMITED } from "../../src/base/control.js";
import { errorsOf } from "../support/front-end.js";
import { groundText, load } from "../support/ground.js";

const listed = (length: number, item: (i: number) => string, separator = "") =>
  Array.from({ length }, (_, i) => item(i)).join(separator);
const nested = (open: string, inner: string, depth: number) => open.repeat(depth) + inner + ")".repeat(depth);

describe("a runaway program ends at its rule:", () =>
  it.each([
    ["endless counting", "p(0).\np(X+1) :- p(X).", /^2:1 .* after 5,000,000 rounds/],
    ["endless nesting", "p(0).\np(f(X)) :- p(X).", /^2:1 .* nested more than 50,000 deep/],
    ["endless doubling", "p(1).\np(2*X) :- p(X).", /^2:1 an integer here exceeds 2\^53/],
    ["a huge interval", "p(1..1000000000000).", /^1:4 the interval .* more than 100,000,000 values/],
    ["a deep term", `p(${nested("f(", "a", 100_000)}).`, /^1:\d+ .* nested more than 50,000 deep/],
    ["a deep expression", `p(${nested("(1+", "1", 100_000)}).`, /^1:\d+ .* nested more than 500 deep/],
    ["many pools", `p(${listed(30, () => "(1;2)", ",")}).`, /^1:1 the pools .* too many/],
    ["heavy weights", "{a;b}.\n:- #sum { 2**52,1 : a; 2**52,2 : b } > 1.", /^2:1 these weights add up/],
    ["many sums", "{p(1..30)}.\ns(S) :- S = #sum { 2**X : p(X) }.", /^2:13 .* more than 1,000,000 values/],
  ])("%s", (_, text, message) => expect(errorsOf(text)[0]).toMatch(message)));

describe("large input works:", () => {
  it("a million facts", () =>
    expect(groundText(listed(1e6, (i) => `e(${i},${i % 7}).\n`)).outputName.length).toBe(1e6));

  it("a chain of a million atoms", () =>
    expect(groundText("{a(0)}. a(X+1) :- a(X), X < 1000000.").ruleCount).toBe(1_000_001));

  it("a long cycle of rules, written backwards", () => {
    const rules = listed(50_000, (i) => `a${50_000 - i} :- a${49_999 - i}.\n`);
    expect(groundText(`a0. a0 :- a50000. ${rules}`)).toMatchObject({ ruleCount: 0, outputName: { length: 50_001 } });
  });

  it.each(["q(1,%)", "q(X,%)"])("a body of 50,000 literals %s", (literal) => {
    const program = groundText(`{q(1,0..49999)}. a :- ${listed(50_000, (i) => literal.replace("%", `${i}`), ",")}.`);
    expect(program.bodyOf(1).length).toBe(50_000);
  });

  it.each(["c", ""])("a list of 10,000 cells %s(H,T)", (cell) => {
    const list = `${listed(10_000, (i) => `${cell}(${i},`)}nil${")".repeat(10_000)}`;
    const program = groundText(`l(${list}). l(T) :- l(${cell}(H,T)). m(H) :- l(${cell}(H,_)). #show m/1.`);
    expect(program.outputName.length).toBe(10_000);
  });
});

it("can be interrupted inside one join", () => {
  let calls = 0;
  const checkpoint = () => {
    if (++calls > 20) throw new Interrupted("signal");
  };
  const text = "n(1..3000). :- n(X), n(Y), n(Z), X*X + Y*Y < -Z*Z.";
  expect(() => load(text, {}, { control: { ...UNLIMITED, checkpoint } })).toThrow(Interrupted);
});
