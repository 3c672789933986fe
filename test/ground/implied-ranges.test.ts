import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, it } from "vitest";
import { answers, errorsOf } from "../support/front-end.js";
import { needPeer } from "../support/processes/peers.js";
import { runs } from "../support/random-source.js";

const GRINGO = { dialect: "gringo" };

it.each([
  ["p(S) :- 0 < S, S + 1 <= 4.", "p(1) p(2) p(3)"],
  ["p(A,B) :- A >= 0, B >= 0, 4*A + 7*B = 29.", "p(2,3)"],
  ["p(R,C) :- R = 1..2, 1 <= C <= R.", "p(1,1) p(2,1) p(2,2)"],
  ["p(X) :- X + X = 4.", "p(2)"],
  ["p(X) :- not X < 1, -X > -3.", "p(1) p(2)"],
  ["#const n=2. p(X) :- 0 < X, n*X <= 2*n.", "p(1) p(2)"],
  ["p(X) :- 0 < X - 4000000000 < 2.", "p(4000000001)"],
  ["p(X,Y) :- 0 < X < 0, Y > X.", ""],
  ["p(X) :- 0 <= X <= 1000, X < Y, Y < X.", ""],
  ["p(R,N) :- R = 1..2, N = #count { C : 1 <= C <= R }.", "p(1,1) p(2,2)"],
  ["2 { p(C) : 1 <= C <= R } :- R = 2..2.", "p(1) p(2)"],
  ["q(1). p(R) :- R = 1..2, q(C) : 0 < C < R + 1.", "p(1) q(1)"],
  ["p(C) : R <= C, 2*C < 4 :- R = 1..1.", "p(1)"],
  ["p(N) :- N = #count { 1 }, 0 < N, N + 1 < 1000000000000.", "p(1)"],
])("grounds %j", async (text, atoms) => expect(await answers(text, GRINGO)).toEqual([atoms]));

it.each([
  "p(X) :- X > 0.",
  "p(X) :- 0 < X, X*X < 9.",
  "p(X) :- 0 < X, X != 9.",
  "p(X) :- 0 < X, X < Y, Y < X.",
  "p(X) :- a < X, X < 9.",
  "n(3). p(X) :- n(N), 0 < X < N.",
])("finds no range in %j", (text) => expect(errorsOf(text, GRINGO)[0]).toMatch(/nothing gives the variable X/));

it("takes no limit from an interval that lparse reads backwards", () =>
  expect(errorsOf("p(X) :- R = 3..1, 0 < X, X < R.", { dialect: "lparse" })[0]).toMatch(/nothing gives/));

const FAR = 150;
const small = fc.integer({ min: -3, max: 3 });
const RELATIONS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "=": (a, b) => a === b,
};
const comparison = fc.tuple(small, small, fc.constantFrom(...Object.keys(RELATIONS)), small);

it("finds exactly the solutions of linear comparisons that it takes for safe", async () => {
  let solved = 0;
  const property = fc.asyncProperty(
    small,
    small,
    fc.array(comparison, { minLength: 1, maxLength: 3 }),
    async (x0, y0, system) => {
      const body = system.map(([a, b, relation, c]) => `${a}*X ${relation} ${c} - Y*${b}`);
      const text = `p(X,Y) :- X > ${x0}, Y <= ${y0}, ${body.join(", ")}.`;
      if (errorsOf(text, GRINGO).length > 0) return;
      const expected: string[] = [];
      for (let x = x0 + 1; x < FAR; x++) {
        for (let y = y0; y > -FAR; y--) {
          if (system.every(([a, b, relation, c]) => RELATIONS[relation](a * x, c - y * b)))
            expected.push(`p(${x},${y})`);
        }
      }
      if (expected.length > 0) solved++;
      const [found] = await answers(text, GRINGO);
      expect(found.split(" ").filter(Boolean).sort(), text).toEqual(expected.sort());
    },
  );
  await fc.assert(property, runs(400));
  expect(solved).toBeGreaterThan(15);
});

const term = fc.constantFrom(..."X X X Y Y -2 0 1 3 5 X+1 2*X Y-X -X 3*(X-1) X+2*Y X/2".split(" "));
const literal = fc.oneof(
  fc.tuple(term, fc.constantFrom(...Object.keys(RELATIONS)), term).map((parts) => parts.join(" ")),
  fc.tuple(small, term, term).map((parts) => parts.join(" <= ")),
  fc.tuple(term, small, term).map(([value, from, to]) => `${value} = ${from}..${to}`),
);
const SHAPES = ["p(X) :- %.", "p(Y,N) :- Y = 0..2, N = #count { X : % }.", "{ p(X) : % } = 1 :- Y = 1..1."];

it("accepts what clingo 5.8 accepts, with the same answer sets", async (context) => {
  const clingo = needPeer(context, "clingo 5.8");
  const body = fc.array(literal, { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(fc.constantFrom(...SHAPES), body, async (shape, literals) => {
    const input = shape.replace("%", literals.join(", "));
    const { status, stdout } = spawnSync(clingo, ["0", "--outf=2", "-Wnone"], {
      input,
      encoding: "utf8",
      timeout: 2000,
    });
    fc.pre(status === 20 || status === 30);
    const theirs = (JSON.parse(stdout).Call[0].Witnesses ?? []).map(({ Value }) => Value.sort().join(" "));
    const ours = (await answers(input, GRINGO)).map((answer) => answer.split(" ").sort().join(" "));
    expect(ours.sort(), input).toEqual(theirs.sort());
  });
  await fc.assert(property, runs(100));
});
