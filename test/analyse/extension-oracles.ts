/** Small programs with `&diff`, `#edge`, ordered rules or partial models, and their answers by brute force. */
import fc from "fast-check";
import { atomsIn, nameOf, sourceOf } from "../support/analyse.js";
import { isTrueIn, stableModels, type Program, type Rule } from "../support/oracle.js";

export const ATOMS = 3;
export const SETS = Array.from({ length: 2 ** ATOMS }, (_, bits) => 2 * bits);
export const namesIn = (set: number) => atomsIn(set).map(nameOf);

const among = <T>(...items: T[]) => fc.noBias(fc.constantFrom(...items));
const atom = among(1, 2, 3);
const literal = among(1, 2, 3, -1, -2, -3);
const list = (item, minLength: number, maxLength: number) => fc.array(item, { minLength, maxLength, size: "max" });
const literalText = (each: number) => (each < 0 ? `not ${nameOf(-each)}` : nameOf(each));
const bodyText = (body: number[], mark = ":-") =>
  body.length > 0 ? ` ${mark} ${body.map(literalText).join(", ")}` : "";
const holdsIn = (set: number, body: number[]) => body.every((each) => isTrueIn(set, each));
const programOf = (rules: Rule[]): Program => ({ atoms: ATOMS, rules, costs: [], outputs: [], externals: [] });
const textOf = (rules: Rule[]) =>
  `${sourceOf(programOf(rules))} #defined a1/0. #defined a2/0. #defined a3/0. :- a1, a2, a3, 1 = 2.`;

const normal = fc.record({ choice: fc.constant(false), head: list(atom, 1, 1), body: list(literal, 0, 2) });
const constraint = fc.record({ choice: fc.constant(false), head: fc.constant([]), body: list(literal, 2, 2) });
const choice = fc.record({
  choice: fc.constant(true),
  head: fc.uniqueArray(atom, { minLength: 1 }),
  body: list(literal, 0, 1),
});
const rule = fc.oneof(normal, normal, choice, choice, constraint);

/** A program, and one that is the same but for a few statements. */
export const pairOf = (statement, most: number) =>
  fc.tuple(list(statement, 1, most), list(statement, 0, 1), list(statement, 0, 1)).map(([both, first, second]) => [
    [...both, ...first],
    [...second, ...both.toReversed()],
  ]);

const RELATIONS = { "<=": (d, k) => d <= k, ">": (d, k) => d > k, "=": (d, k) => d === k, "!=": (d, k) => d !== k };
const difference = (relations: string[]) =>
  fc.record({ sides: among("x-y", "y-x", "x-0", "0-y"), relation: among(...relations), bound: among(-1, 0, 1) });
const edge = fc.record({ edge: fc.tuple(among(1, 2, 3), among(1, 2, 3)), body: list(literal, 0, 1) });
const implied = (...relations: string[]) => fc.record({ implies: difference(relations), body: list(literal, 0, 2) });
const tested = fc.record({
  tests: difference(Object.keys(RELATIONS)),
  head: list(atom, 0, 1),
  isNegated: fc.boolean(),
});
export const edgeStatement = fc.oneof(rule, edge);
export const convexStatement = fc.oneof(rule, rule, edge, implied("<=", ">", "="), implied("<="));
export const graphStatement = fc.oneof(
  rule,
  rule,
  rule,
  edge,
  implied(...Object.keys(RELATIONS)),
  implied("<="),
  tested,
);

export function graphText(statements): string {
  const diff = ({ sides, relation, bound }) => `&diff { ${sides} } ${relation} ${bound}`;
  const lines = statements.flatMap(({ edge, implies, tests, head, body, isNegated }) => {
    if (edge) return `#edge (${edge})${bodyText(body, ":")}.`;
    if (tests) return `${head.map(nameOf)} :- ${isNegated ? "not " : ""}${diff(tests)}.`;
    return implies ? `${diff(implies)}${bodyText(body)}.` : [];
  });
  return [textOf(statements.filter((each) => "choice" in each)), ...lines].join("\n");
}

/** No bound exceeds 2, so any constraints that can hold do so within this range. */
const RANGE = Array.from({ length: 11 }, (_, i) => i - 5);
export const POINTS = RANGE.flatMap((x) => RANGE.map((y) => ({ x, y, 0: 0 })));
const meets = (point, { sides, relation, bound }) => RELATIONS[relation](point[sides[0]] - point[sides[2]], bound);

/** The pairs of nodes with a path. */
export function pathsIn(statements, set: number): Set<string> {
  const edges = statements.filter(({ edge, body }) => edge && holdsIn(set, body)).map(({ edge }) => edge);
  const paths = new Set<string>(edges.map(([from, to]) => `${from}${to}`));
  for (const path of paths) for (const [from, to] of edges) if (path[1] === `${from}`) paths.add(`${path[0]}${to}`);
  return paths;
}

export const allows = (statements, set: number, point) =>
  statements.every(({ implies, body }) => !implies || !holdsIn(set, body) || meets(point, implies)) &&
  ![...pathsIn(statements, set)].some((path) => path[0] === path[1]);

/** For each answer set, the values that go with it. */
export function graphAnswers(statements): Map<number, object[]> {
  const answers = new Map<number, object[]>();
  const known = new Map<string, number[]>();
  for (const point of POINTS) {
    const passed = statements.filter(({ tests, isNegated }) => tests && meets(point, tests) !== isNegated);
    const rules = [
      ...statements.filter((each) => "choice" in each),
      ...passed.map(({ head }) => ({ choice: false, head, body: [] })),
    ];
    const key = JSON.stringify(passed);
    if (!known.has(key)) known.set(key, stableModels(programOf(rules)));
    for (const set of known.get(key)!)
      if (allows(statements, set, point)) answers.set(set, [...(answers.get(set) ?? []), point]);
  }
  return answers;
}

export const orderedStatement = fc.oneof(
  rule,
  fc.record({ options: fc.uniqueArray(atom, { minLength: 2 }), body: list(literal, 0, 1) }),
);

export const orderedText = (statements) =>
  [
    textOf(statements.filter(({ options }) => !options)),
    ...statements
      .filter(({ options }) => options)
      .map(({ options, body }) => `${options.map(nameOf).join(" x ")}${bodyText(body)}.`),
  ].join("\n");

/** The answer sets of the split programs, and the preferred among them (Brewka, Niemelä and Syrjänen 2004). */
export function orderedAnswers(statements, order: string): { all: number[]; preferred: number[] } {
  const ordered = statements.filter(({ options }) => options);
  const splits = ordered.reduce(
    (programs, { options, body }) =>
      programs.flatMap((rules) =>
        options.map((option, i) => [
          ...rules,
          { choice: false, head: [option], body: [...body, ...options.slice(0, i).map((each) => -each)] },
        ]),
      ),
    [statements.filter(({ options }) => !options)],
  );
  const all = [...new Set<number>(splits.flatMap((rules) => stableModels(programOf(rules))))];
  const degrees = (set: number): number[] =>
    ordered.map(({ options, body }) => (holdsIn(set, body) ? options.findIndex((each) => isTrueIn(set, each)) : 0));
  const beats = (mine: number[], theirs: number[]) => {
    if (order === "pareto")
      return mine.every((each, i) => each <= theirs[i]) && mine.some((each, i) => each < theirs[i]);
    for (let degree = 0; degree < ATOMS; degree++) {
      const [gained, lost] = [
        [mine, theirs],
        [theirs, mine],
      ].map(([a, b]) => a.filter((each, i) => each === degree && b[i] !== degree).length);
      if (order === "cardinality" ? gained !== lost : gained + lost > 0)
        return order === "cardinality" ? gained > lost : lost === 0;
    }
    return false;
  };
  return { all, preferred: all.filter((set) => !all.some((other) => beats(degrees(other), degrees(set)))) };
}

export const normalStatement = fc.oneof({ weight: 8, arbitrary: normal }, { weight: 1, arbitrary: constraint });
export const normalText = textOf;

/** Each pair of the true atoms and those that are not false: either is the least model of the reduct by the other. */
export function partialAnswers(rules: Rule[]): [certain: number, possible: number][] {
  const applies = ({ body }: Rule, positive: number, negative: number) =>
    body.every((each) => isTrueIn(each > 0 ? positive : negative, each));
  const least = (other: number) =>
    rules.reduce(
      (set) =>
        rules.reduce(
          (more, each) => (each.head.length > 0 && applies(each, more, other) ? more | (1 << each.head[0]) : more),
          set,
        ),
      0,
    );
  return SETS.map((certain): [number, number] => [certain, least(certain)]).filter(
    ([certain, possible]) =>
      least(possible) === certain &&
      (certain & ~possible) === 0 &&
      !rules.some((each) => each.head.length === 0 && applies(each, possible, certain)),
  );
}
