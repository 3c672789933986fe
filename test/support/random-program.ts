import fc from "fast-check";
import { CoreModule } from "../../src/backends/core/module.js";
import type { Program, Rule } from "./oracle.js";

/** WASMODELS_RUNS multiplies the number of random programs, and WASMODELS_SEED picks other ones. */
export function runs(count: number) {
  return { numRuns: count * Number(process.env.WASMODELS_RUNS ?? 1), seed: Number(process.env.WASMODELS_SEED ?? 1) };
}

const weighted = (...choices: [number, fc.Arbitrary<unknown>][]) =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

function programOver(atoms: number, disjunctive: boolean): fc.Arbitrary<Program> {
  const atom = fc.noBias(fc.integer({ min: 1, max: atoms }));
  const literal = weighted([2, atom], [1, atom.map((each) => -each)]) as fc.Arbitrary<number>;
  const list = (item, minLength: number, maxLength: number) => fc.array(item, { minLength, maxLength, size: "max" });
  const sum = (weight) =>
    fc
      .tuple(list(fc.tuple(literal, weight), 1, 7), fc.noBias(fc.integer({ min: 0, max: 105 })))
      .map(([terms, percent]) => ({
        body: terms.map(([each]) => each),
        weights: terms.map(([, each]) => each),
        bound: Math.round((terms.reduce((total, [, each]) => total + each, 0) * percent) / 100),
      }));
  const conjunction = (least: number, most: number) => fc.record({ body: list(literal, least, most) });
  const sums = weighted([3, sum(fc.constant(1))], [4, sum(fc.nat(6))], [1, sum(fc.nat(2 ** 49))]);
  const body = weighted([5, conjunction(1, 3)], [2, conjunction(1, 1)], [4, sums]);
  const rule = (choice: boolean, head, bodies) => fc.tuple(head, bodies).map(([h, b]) => ({ choice, head: h, ...b }));
  const rules = weighted(
    [30, rule(false, list(atom, 1, 1), body)],
    [1, rule(false, list(atom, 1, 1), conjunction(0, 0))],
    [5, rule(true, list(atom, 0, 3), body)],
    [5, rule(true, list(atom, 1, 4), conjunction(0, 0))],
    [4, rule(false, fc.constant([]), weighted([1, conjunction(1, 1)], [6, conjunction(2, 4)], [3, sums]))],
    [disjunctive ? 12 : 0, rule(false, list(atom, 2, 3), weighted([1, conjunction(0, 0)], [1, body]))],
    [disjunctive ? 1 : 0, rule(false, list(atom, 12, 24), weighted([1, conjunction(0, 0)], [1, body]))],
  ) as fc.Arbitrary<Rule>;
  const weight = weighted([8, fc.integer({ min: -5, max: 9 })], [1, fc.integer({ min: -(2 ** 47), max: 2 ** 47 })]);
  const everyAtom = Array.from({ length: atoms }, (_, i) => [i + 1, i + 1]);
  return fc.record({
    atoms: fc.constant(atoms),
    rules: list(rules, 2, 2 * atoms + 2),
    costs: list(fc.record({ priority: fc.integer({ min: -1, max: 1 }), literal, weight }), 1, 14),
    outputs: weighted(
      [2, fc.constant(everyAtom)],
      [1, list(fc.tuple(atom, weighted([9, literal], [1, fc.constant(0)])), 0, 6)],
    ),
    externals: list(fc.tuple(atom, fc.constantFrom("free", "true", "false")), 0, 2),
  }) as fc.Arbitrary<Program>;
}

/** Small ground programs with loops, choices, recursive weight bodies and costs of either sign on three levels. */
export function randomProgram(disjunctive: boolean, mostAtoms = 10): fc.Arbitrary<Program> {
  return fc.noBias(fc.integer({ min: 3, max: mostAtoms })).chain((atoms) => programOver(atoms, disjunctive));
}

/** Each option of the core at its default, an extreme or a small value, so that small programs reach everything. */
export function randomTuning(): fc.Arbitrary<Record<string, number>> {
  const options = new CoreModule().options().map(({ name, fallback, least, most }) => {
    const small = fc.integer({ min: least, max: Math.min(most, least + 3) });
    return [name, fc.noBias(weighted([1, fc.constant(fallback)], [4, small], [1, fc.constant(most)]))];
  });
  return fc.record(Object.fromEntries(options));
}
