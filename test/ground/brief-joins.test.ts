import { expect, it, onTestFinished, vi } from "vitest";
import { answers, warningsOf } from "../support/front-end.js";
import { load } from "../support/ground.js";

function compilations(rule: string, count: number) {
  const spy = vi.spyOn(globalThis, "Function");
  onTestFinished(() => spy.mockRestore());
  spy.mockClear();
  load(`d(1). ${Array.from({ length: count }, (_, i) => rule.replaceAll("#", `${i}`)).join("\n")}`, {
    dialect: "gringo",
  });
  return spy.mock.calls.length;
}

it.each(["p(#,1..6).", "p(#,(a;0..#)).", "p#(f#(2*(1..3)+#))."])("compiles nothing for %s", (rule) =>
  expect(compilations(rule, 3)).toBe(0),
);

it.each([
  "p(1..3,a,-2..-1).",
  "p(1..2;a,b;f(3..4)).",
  "p(n..n+2,-(a;1),(1;2)*(1..2),(1..2,a)).",
  "-p(1..2,(a;)).",
  "p(1073741822..1073741825).",
  "p(2..1,1..2). p(a..2). p(1/(0..1)). p(1..(2;3)).",
])("spells out %s as a join does", async (text) => {
  const joined = text.replace(/\.( |$)/g, " :- one(Z). ");
  const given = "#const n = 2. one(1). ";
  const expected = await answers(given + joined);
  expect(expected[0]).toContain("p(");
  expect(await answers(given + text)).toEqual(expected);
});

it.each(["p(#,1..600+#).", "1 { p(#,1..3) } 2.", "q(#) :- d(0..#), not r(#).", "q(#,X+#) :- d(X)."])(
  "compiles no more for sixty rules like %s than for three",
  (rule) => {
    const few = compilations(rule, 3);
    expect(few).toBeGreaterThan(0);
    expect(compilations(rule, 60)).toBe(few);
  },
);

it("keeps each rule's own constants and place", async () => {
  expect(await answers("p(1,f(1..2)). q(2,g(4..4)).")).toEqual(["p(1,f(1)) p(1,f(2)) q(2,g(4))"]);
  expect(
    warningsOf("d(0).\np(1/X) :- d(X).\nq(2/X) :- d(X).")
      .map((text) => text[0])
      .sort(),
  ).toEqual(["2", "3"]);
});
