import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Circuit } from "../../../src/translate/circuit.js";
import { SumEncoder, type EncodingLimits } from "../../../src/translate/encode/encoder.js";
import type { WeightedSum } from "../../../src/translate/theory.js";

class Encoding {
  clauses: number[][] = [[1]];
  circuit = new Circuit((literals) => void this.clauses.push(literals));
  encoder: SumEncoder;
  inputs: number[];

  constructor(size: number, limits?: EncodingLimits) {
    this.encoder = new SumEncoder(this.circuit, limits);
    this.inputs = Array.from({ length: size }, () => this.circuit.newVariable());
  }

  /** The literals that unit propagation derives; undefined on a conflict. */
  propagate(units: number[]) {
    const known = new Set(units);
    for (let before = -1; before < known.size;) {
      before = known.size;
      for (const clause of this.clauses) {
        const open = clause.filter((literal) => !known.has(-literal));
        if (open.length === 0) return undefined;
        if (open.length === 1) known.add(open[0]);
      }
    }
    return known;
  }
}

const WEIGHTS = {
  equal: fc.constant(3),
  small: fc.integer({ min: 1, max: 12 }),
  wide: fc.integer({ min: 1, max: 2 ** 40 }),
  "up to 2^54 in all": fc.integer({ min: 2 ** 50 - 3, max: 2 ** 50 }),
};

const METHODS = {
  "the default choice": undefined,
  "counters and sorters": { diagramNodes: 0, comparators: Infinity },
  adders: { diagramNodes: 0, comparators: 0 },
  "diagrams that run out of nodes": { diagramNodes: 20, comparators: Infinity },
};

/** Terms with an assignment, and bounds both beside its value and anywhere. */
function cases(weight: fc.Arbitrary<number>, maxLength: number) {
  const term = fc.record({ weight, positive: fc.boolean(), holds: fc.boolean() });
  const bound = fc.oneof(fc.integer({ min: -1, max: 2 }), fc.double({ min: 0.01, max: 0.99, noNaN: true }));
  return fc
    .tuple(fc.array(term, { minLength: 1, maxLength, size: "max" }), fc.array(bound, { minLength: 1, maxLength: 4 }))
    .map(([terms, bounds]) => {
      const sumOf = (some) => some.reduce((sum: bigint, each) => sum + BigInt(each.weight), 0n);
      const value = sumOf(terms.filter((each) => each.holds));
      const literals = terms.map((each, i) => (each.positive ? i + 2 : -i - 2));
      const sums: WeightedSum[] = bounds
        .map((each) => (Number.isInteger(each) ? Number(value) + each : Math.ceil(each * Number(sumOf(terms)))))
        .map((each) => Math.max(1, Math.min(each, Number.MAX_SAFE_INTEGER)))
        .map((each) => ({ literals, weights: terms.map(({ weight }) => weight), bound: each }));
      return { sums, value, units: literals.map((literal, i) => (terms[i].holds ? literal : -literal)) };
    });
}

describe.each(Object.entries(METHODS))("%s", (_, limits) => {
  describe.each(Object.entries(WEIGHTS))("on weights that are %s", (kind, weight) => {
    const examples = cases(weight, kind === "equal" ? 70 : kind === "small" ? 30 : 16);
    const check = (predicate) => fc.assert(fc.property(examples, predicate), { numRuns: 60, seed: 1 });

    it("determine every variable, and each bound's literal rightly", () =>
      check(({ sums, value, units }) => {
        const encoding = new Encoding(units.length, limits);
        const outputs = sums.map((sum) => encoding.encoder.literalOf(sum));
        const known = encoding.propagate(units);
        expect(known?.size).toBe(encoding.circuit.variableCount);
        expect(outputs.map((output) => known?.has(output))).toEqual(sums.map(({ bound }) => value >= BigInt(bound)));
      }));

    it("allow just the assignments that reach a required bound", () =>
      check(({ sums: [sum], value, units }) => {
        const encoding = new Encoding(units.length, limits);
        encoding.encoder.require(sum);
        expect(encoding.propagate(units) !== undefined).toBe(value >= BigInt(sum.bound));
      }));
  });
});

describe("a cardinality constraint", () => {
  it.each([
    [5, 1],
    [40, 1],
    [40, 3],
    [40, 17],
    [40, 33],
  ])("on %i literals makes the others false once %i hold", (size, most) => {
    const encoding = new Encoding(size);
    const literals = encoding.inputs.map((input) => -input);
    encoding.encoder.require({ literals, weights: literals.map(() => 1), bound: size - most });
    const chosen = fc.shuffledSubarray(encoding.inputs, { minLength: most, maxLength: most });
    const property = fc.property(chosen, (units) => {
      const known = encoding.propagate(units);
      expect(literals.filter((literal) => known?.has(literal))).toHaveLength(size - most);
    });
    fc.assert(property, { numRuns: 20, seed: 1 });
  });
});

describe("100,000 literals take linear space", () => {
  it.each([
    ["at most one", () => 1, 99_999],
    ["at least half", () => 1, 50_000],
    ["a weighted sum", (i: number) => 1 + (i % 3), 70_000],
  ])("in %s", (_, weightOf, bound) => {
    let clauses = 0;
    const circuit = new Circuit(() => void clauses++);
    const literals = Array.from({ length: 100_000 }, () => circuit.newVariable());
    new SumEncoder(circuit).require({ literals, weights: literals.map(weightOf), bound });
    expect(clauses).toBeLessThan(30 * literals.length);
  });
});
