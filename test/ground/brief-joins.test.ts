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

it.each([
  "p(#,1..6).",
  "p(#,(a;1..#)).",
  "p#(f#(2*(1..3)+#)).",
  "1 { p(#,1..3) } 2.",
  "q(#) :- d(0..#), not r(#).",
  "q(#,X+#) :- d(X).",
])("compiles no more for sixty rules like %s than for three", (rule) => {
  const few = compilations(rule, 3);
  expect(few).toBeGreaterThan(0);
  expect(compilations(rule, 60)).toBe(few);
});

it("keeps each rule's own constants and place", async () => {
  expect(await answers("p(1,f(1..2)). q(2,g(4..4)).")).toEqual(["p(1,f(1)) p(1,f(2)) q(2,g(4))"]);
  expect(
    warningsOf("d(0).\np(1/X) :- d(X).\nq(2/X) :- d(X).")
      .map((text) => text[0])
      .sort(),
  ).toEqual(["2", "3"]);
});
