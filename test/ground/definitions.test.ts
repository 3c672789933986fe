/** Recursion through aggregates and conditions, against the definitions. A set of atoms is a bit mask. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { holds, type Relation } from "../../src/syntax/values/arithmetic.js";
import { answers } from "../support/front-end.js";
import { runs } from "../support/random-source.js";

const NAMES = ["a", "b", "c", "d"];
const SETS = Array.from({ length: 2 ** NAMES.length }, (_, set) => set);

/** A piece of a program, and whether it holds in the here-and-there interpretation (here, there). */
interface Piece {
  text: string;
  holds(here: number, there: number): boolean;
}

const has = (set: number, atom: number) => ((set >> atom) & 1) === 1;
const subsets = (set: number) => SETS.filter((subset) => (subset & set) === subset);
const textOf = (set: number) => NAMES.filter((_, atom) => has(set, atom)).join(" ");
const texts = (pieces: { text: string }[], separator: string) => pieces.map(({ text }) => text).join(separator);
const all = (pieces: Piece[], here: number, there: number) => pieces.every((piece) => piece.holds(here, there));
const implies = (premises: Piece[], conclusion: Piece, here: number, there: number) =>
  [here, there].every((world) => !all(premises, world, there) || conclusion.holds(world, there));
const some = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength: number) =>
  fc.array(item, { minLength, maxLength });
const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));

function signed(sign: number, piece: Piece): Piece {
  if (sign === 0) return piece;
  return { text: "not ".repeat(sign) + piece.text, holds: (_, there) => piece.holds(there, there) === (sign === 2) };
}

const sign = fc.constantFrom(0, 0, 0, 0, 1, 2);
const atomNumber = between(0, NAMES.length - 1);
const atom = atomNumber.map((n): Piece => ({ text: NAMES[n], holds: (here) => has(here, n) }));
const literal = fc.tuple(sign, atom).map(([sign, atom]) => signed(sign, atom));
const relation = fc.constantFrom<Relation>("=", "!=", "<", "<=", ">", ">=");

const FUNCTIONS = {
  count: (weights: number[]) => weights.length,
  sum: (weights: number[]) => weights.reduce((a, b) => a + b, 0),
  "sum+": (weights: number[]) => weights.reduce((a, b) => a + Math.max(b, 0), 0),
  min: (weights: number[]) => Math.min(...weights),
  max: (weights: number[]) => Math.max(...weights),
};

/** Ferraris's reading: it must hold in both worlds. In a head, the first literal of each element is chosen. */
const aggregate = (inHead: boolean) =>
  fc
    .tuple(
      fc.constantFrom("sum", ...Object.keys(FUNCTIONS)),
      some(fc.tuple(between(-2, 2), between(0, 1), inHead ? atom : literal, some(literal, 0, 1)), 1, 4),
      relation,
      between(-2, 3),
    )
    .map(([name, elements, relation, bound]): Piece => {
      const inWorld = (world: number, there: number) => {
        const present = elements.filter(([, , first, rest]) => all([first, ...rest], world, there));
        const tuples = new Map(present.map(([weight, tag]) => [`${weight},${tag}`, weight]));
        return holds(relation, FUNCTIONS[name]([...tuples.values()]) - bound);
      };
      const chosen = (first: Piece): Piece => ({ text: "", holds: (h, t) => first.holds(h, t) || !first.holds(t, t) });
      const written = elements.map(([weight, tag, first, rest]) => {
        return `${weight},${tag} : ${texts([first, ...rest], inHead ? " : " : ", ")}`;
      });
      return {
        text: `#${name} { ${written.join("; ")} } ${relation} ${bound}`,
        holds: (here, there) =>
          inWorld(there, there) &&
          (inHead
            ? elements.every(([, , first, rest]) => implies(rest, chosen(first), here, there))
            : inWorld(here, there)),
      };
    });

const conditional = (inHead: boolean) =>
  fc.tuple(literal, some(literal, 1, 2)).map(([literal, condition]): Piece => ({
    text: `${literal.text} : ${texts(condition, ", ")}`,
    holds: (here, there) => implies(condition, literal, here, there) && (!inHead || all(condition, there, there)),
  }));

const disjunction = some(fc.oneof(atom, atom, literal, conditional(true)), 0, 3).map((parts): Piece => ({
  text: texts(parts, "; "),
  holds: (here, there) => parts.some((part) => part.holds(here, there)),
}));
const bodyAggregate = fc.tuple(sign, aggregate(false)).map(([sign, aggregate]) => signed(sign, aggregate));
const gringoRule = fc
  .tuple(
    fc.oneof(atom, atom, atom, disjunction, aggregate(true)),
    some(fc.oneof(literal, bodyAggregate, conditional(false)), 0, 2),
  )
  .map(([head, body]): Piece => ({
    text: `${head.text} :- ${texts(body, "; ")}.`,
    holds: (here, there) => implies(body, head, here, there),
  }));

it("gives gringo's constructs their equilibrium models", async () => {
  const property = fc.asyncProperty(some(gringoRule, 1, 5), async (rules) => {
    const stable = SETS.filter((set) => subsets(set).every((here) => all(rules, here, set) === (here === set)));
    const text = texts(rules, "\n");
    expect(await answers(text, { dialect: "gringo" }), text).toEqual(stable.map(textOf).sort());
  });
  await fc.assert(property, runs(2000));
});

const weightConstraint = fc.record({
  lower: between(-3, 3),
  upper: fc.option(between(-2, 4), { nil: Infinity, freq: 2 }),
  elements: some(fc.record({ atom: atomNumber, positive: fc.boolean(), weight: between(-2, 3) }), 1, 4),
});
const lparseRule = fc.record({ head: atomNumber, choice: fc.boolean(), body: some(weightConstraint, 0, 2) });

function lparseText({ head, choice, body }) {
  const constraints = body.map(({ lower, upper, elements }) => {
    const items = elements.map(({ atom, positive, weight }) => `${positive ? "" : "not "}${NAMES[atom]} = ${weight}`);
    return `${lower} [ ${items.join(", ")} ] ${upper === Infinity ? "" : upper}`;
  });
  return `${choice ? `{ ${NAMES[head]} }` : NAMES[head]}${body.length > 0 ? " :- " : ""}${constraints.join(", ")}.`;
}

/** Once negative weights are flipped, positive literals count in `derived` and negative ones in `model`. */
function sumOf({ elements }, derived: number, model: number) {
  const counts = ({ atom, positive, weight }) => has(positive === weight > 0 ? derived : model, atom) === positive;
  return elements.filter(counts).reduce((sum, { weight }) => sum + weight, 0);
}

const satisfies = (constraint, set: number) =>
  constraint.lower <= sumOf(constraint, set, set) && sumOf(constraint, set, set) <= constraint.upper;

const FIRES = {
  lparse: (constraint, derived: number, model: number) =>
    satisfies(constraint, model) && sumOf(constraint, derived, model) >= constraint.lower,
  conditional: (constraint, derived: number, model: number) =>
    subsets(model).every((set) => (set & derived) !== derived || satisfies(constraint, set)),
};

it.each(["lparse", "conditional"])("gives weight constraints their %s semantics", async (semantics) => {
  const property = fc.asyncProperty(some(lparseRule, 1, 5), async (rules) => {
    const stable = SETS.filter((model) => {
      const violated = ({ head, choice, body }) =>
        !choice && !has(model, head) && body.every((c) => satisfies(c, model));
      let derived = 0;
      for (let round = 0; round < NAMES.length; round++) {
        for (const { head, body } of rules) {
          if (has(model, head) && body.every((c) => FIRES[semantics](c, derived, model))) derived |= 1 << head;
        }
      }
      return derived === model && !rules.some(violated);
    });
    const text = rules.map(lparseText).join("\n");
    expect(await answers(text, { dialect: "lparse", semantics }), text).toEqual(stable.map(textOf).sort());
  });
  await fc.assert(property, runs(800));
});
