/** Random programs with theory atoms. */
import { Random } from "../../src/backends/random.js";

class Maker {
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  below = (n: number) => this.random.below(n);
  pick = <T>(items: readonly T[]) => items[this.below(items.length)];
  some = <T>(least: number, most: number, make: () => T) =>
    Array.from({ length: least + this.below(most - least + 1) }, make);
  shuffled = <T>(items: T[]) => this.random.shuffle(items);
}

const OPERATORS = ["+", "-", "*", "..", "<?", "not"];

/** Its few terms make equal atoms likely, and each operator gets a random priority. */
export function randomTheoryProgram(seed: number): string {
  const { below, pick, some, shuffled } = new Maker(seed);
  const operators = () =>
    OPERATORS.map((name) => `${name} : ${below(3)}, unary; ${name} : ${below(3)}, binary, ${pick(["left", "right"])}`);
  const definition = `#theory t { s { ${operators().join("; ")} }; g { ${operators().join("; ")} };
    &a/0 : s, {=, >>}, g, any; &a/1 : g, any; &h/1 : s, {=, >>}, g, head; &b/0 : s, {=, >>}, s, body;
    &d/0 : s, {=, >>}, g, directive }.`;
  const term = (variables: string[], depth = 2): string => {
    const simple = pick([...variables, ...variables, "1", "n", "k", ...(below(4) ? [] : ['"s"', "#sup", "f()", "()"])]);
    if (depth === 0 || below(2)) return simple;
    const inner = () => term(variables, depth - 1);
    const list = () => some(0, 2, inner).join();
    return pick([
      () => `${pick(OPERATORS)} ${inner()}`,
      () => some(2, 4, inner).reduce((left, right) => `${left} ${pick(OPERATORS)} ${right}`),
      () => pick([`(${inner()})`, `(${inner()},${list()})`, `f(${list()})`, `[${list()}]`, `{${list()}}`]),
    ])();
  };
  const atom = (variables: string[]) => pick(["p", "q", `r(${pick([...variables, "1", "2"])})`]);
  const literal = (variables: string[]) => pick(["", "", "not ", "not not "]) + atom(variables);
  const element = (variables: string[]) => {
    const binder = below(2) ? [] : [pick(["r(Z)", "v(Z)", "Z = 1..2", "e(Z,_)", "r(Z;Z+1)"])];
    const inner = binder.length > 0 ? [...variables, "Z"] : variables;
    // With `not not` in a condition, gringo makes two atoms of those that read the same.
    const condition = [...binder, ...some(0, 1, () => literal(inner).replace("not not", "not"))];
    const tuple = some(below(8) ? 1 : 0, 2, () => term(inner));
    return condition.length > 0 || tuple.length === 0 ? `${tuple} : ${condition}` : `${tuple}`;
  };
  const theoryAtom = (name: string, variables: string[]) => {
    if (below(4) === 0 && name === "a") return pick(["&a", "&a { 1 }", "&a { X : r(X) }".replaceAll("X", "W")]);
    const isUnary = name === "h" || (name === "a" && below(3) === 0);
    const argument = isUnary ? `(${pick([...variables, "n+1", "-k", "1;2", "1..2"])})` : "";
    const guard = below(2) && !(isUnary && name === "a") ? ` ${pick(["=", ">>"])} ${term(variables)}` : "";
    return `&${name}${argument} { ${some(0, 2, () => element(variables)).join(" ; ")} }${guard}`;
  };
  const statement = () => {
    const variables = below(2) ? ["X"] : [];
    const body = [
      ...variables.map(() => pick(["r(X)", "X = 1..2", "e(X,_)"])),
      ...some(0, 1, () => literal(variables)),
    ];
    const tested = () => pick(["", "", "not ", "not not "]) + theoryAtom(pick(["a", "b"]), variables);
    return pick([
      () => `${theoryAtom("d", [])} .`,
      () => `${theoryAtom(pick(["a", "h"]), variables)} :- ${[...body, ...some(0, below(2), tested)].join(" ; ")} .`,
      () => `${pick(["", "s", "t", "{ u }", "r(3)", "s | t"])} :- ${[...body, tested()].join(" ; ")} .`,
      () => `#show shown : ${[...body, tested()].join(" ; ")} .`,
      () => `#edge (${pick([...variables, "1", "2"])},${pick(["1", "2"])}) : ${[...body, "p"].join("; ")}.`,
    ])();
  };
  const facts = "#const n = 2. { p; q; r(1..2) }. v(-1; -k; f(-2)). e(1,1). e(1,2).";
  return shuffled([definition, facts, ...some(1, 3, statement)]).join("\n");
}

/** In clingo-dl's language. Each constraint is a difference, however it is written. */
export function randomDifferenceProgram(seed: number): string {
  const { below, pick, some, shuffled } = new Maker(seed);
  const names = shuffled(["x", "y", "t(N)", "t(N+1)", "t(2*N-1)", "(1,z)", '"w"', "f(-1)"]).slice(0, 3);
  const number = () => pick([`${below(5)}`, `${below(5)}`, "N", "n", `${below(3)} * ${below(3)}`, '"2"', "(N - 2)"]);
  type Summand = [isNegative: boolean, text: string];
  const sum = (summands: Summand[]): string => {
    if (summands.length === 0) return "0";
    if (summands.length === 1) return `${summands[0][0] ? "-" : ""}${summands[0][1]}`;
    const cut = 1 + below(summands.length - 1);
    const [left, right] = [sum(summands.slice(0, cut)), summands.slice(cut)];
    const flipped = right.map(([isNegative, text]): Summand => [!isNegative, text]);
    const text = below(2) ? `${left} + ${sum(right)}` : `${left} - (${sum(flipped)})`;
    const plain = text.replace(/- \((\w+)\)$/, "- $1");
    return below(4) ? plain : `(${plain})`;
  };
  const constraint = () => {
    const [first, second, third] = shuffled([...names]);
    const variables: Summand[] = [
      [false, pick([first, first, `1 * ${first}`])],
      [true, second],
    ];
    const cancelled: Summand[] = below(6)
      ? []
      : [
          [false, `2 * ${third}`],
          [true, third],
          [true, third],
        ];
    const all = shuffled([
      ...variables.slice(0, 1 + below(2)),
      ...cancelled,
      ...some(0, 2, (): Summand => [below(2) === 0, number()]),
    ]);
    // One name stays in the braces, where two numbers alone would be taken for variables.
    const left = all.filter(([, text]) => text.includes(first) || below(2));
    const right = all.filter((each) => !left.includes(each)).map(([isNegative, text]): Summand => [!isNegative, text]);
    return `&diff { ${sum(left)} } ${pick(["<=", "<=", "<", ">=", ">", "=", "!="])} ${sum(right)}`;
  };
  const literal = () => pick(["", "", "not "]) + pick(["p", "q", "r", "s"]);
  const body = () => [pick(["N = 1", "N = 1", "N = 1..2"]), ...some(0, 2, literal)].join(", ");
  const statement = () =>
    below(4)
      ? `${constraint()} :- ${body()}.`
      : `${pick(["", "s", "{ s }"])} :- ${body()}, ${pick(["", "not "])}${constraint()}.`;
  return ["#const n = 3. { p; q; r }. #defined s/0.", ...some(3, 8, statement)].join("\n");
}
