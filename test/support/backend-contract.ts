/** What every back end must do, checked against brute force on small random theories. */
import fc from "fast-check";
import { expect } from "vitest";
import { holds, type Backend } from "../../src/backends/backend.js";
import { normalised, TRUE, type Theory } from "../../src/translate/theory.js";

export interface Constraint {
  kind: "clause" | "and" | "sum";
  output: number;
  literals: number[];
  weights: number[];
  bound: number;
}

/** New variables and constraints, then a call under assumptions. */
export interface Round {
  variableCount: number;
  constraints: Constraint[];
  assumptions: number[];
}

const sumOf = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

function literalUpTo(variableCount: number) {
  const variable = fc.oneof({ arbitrary: fc.integer({ min: 2, max: variableCount }), weight: 12 }, fc.constant(TRUE));
  return fc.tuple(variable, fc.boolean()).map(([number, positive]) => (positive ? number : -number));
}

function termsUpTo(variableCount: number, hugeWeights: boolean) {
  const kinds = [fc.constant(1), fc.integer({ min: -4, max: 9 }), fc.integer({ min: 1, max: 1000 })];
  if (hugeWeights) kinds.push(fc.integer({ min: -2, max: 0 }).map((offset) => 2 ** 50 - 2 + offset));
  if (hugeWeights) kinds.push(fc.integer({ min: -(2 ** 49), max: 2 ** 49 }));
  const term = (weight) => fc.record({ literal: literalUpTo(variableCount), weight, inBound: fc.boolean() });
  return fc
    .tuple(
      fc.oneof(...kinds.map((weight) => fc.array(term(weight), { maxLength: 8 }))),
      fc.integer({ min: -1, max: 1 }),
    )
    .map(([terms, offset]) => ({
      literals: terms.map(({ literal }) => literal),
      weights: terms.map(({ weight }) => weight),
      // Bounds beside the sum of a subset are where errors by one show.
      bound: sumOf(terms.filter(({ inBound }) => inBound).map(({ weight }) => weight)) + offset,
    }));
}

function constraintUpTo(variableCount: number, hugeWeights: boolean): fc.Arbitrary<Constraint> {
  const literal = literalUpTo(variableCount);
  const plain = (kind, output, minLength: number) =>
    fc
      .record({ output, literals: fc.array(literal, { minLength, maxLength: 4 }) })
      .map((parts) => ({ kind, ...parts, weights: parts.literals.map(() => 1) }))
      .map((parts) => ({ ...parts, bound: kind === "and" ? parts.literals.length : 1 }));
  const sum = (output) =>
    fc.tuple(output, termsUpTo(variableCount, hugeWeights)).map(([o, terms]) => ({ kind: "sum", output: o, ...terms }));
  return fc.oneof(
    { arbitrary: plain("clause", fc.constant(TRUE), 2), weight: 8 },
    { arbitrary: plain("clause", fc.constant(TRUE), 0), weight: 1 },
    { arbitrary: plain("and", literal, 0), weight: 6 },
    { arbitrary: sum(literal), weight: 8 },
    { arbitrary: sum(fc.constant(TRUE)), weight: 5 },
  ) as fc.Arbitrary<Constraint>;
}

/** A theory of up to ten variables that grows in rounds. */
export function randomTheory(hugeWeights = true): fc.Arbitrary<Round[]> {
  const round = (variableCount: number) =>
    fc.record({
      variableCount: fc.constant(variableCount),
      constraints: fc.array(constraintUpTo(variableCount, hugeWeights), { maxLength: 4 }),
      assumptions: fc.array(literalUpTo(variableCount), { maxLength: 4 }),
    });
  return fc
    .array(fc.integer({ min: 4, max: 10 }), { minLength: 1, maxLength: 3 })
    .chain((counts) => fc.tuple(...counts.sort((a, b) => a - b).map(round)));
}

export function addRound(theory: Theory, { variableCount, constraints }: Round) {
  while (theory.variableCount < variableCount) theory.newVariable();
  for (const { kind, output, literals, weights, bound } of constraints) {
    if (kind === "clause") theory.clause(literals);
    else if (kind === "and") theory.and(output, literals);
    else theory.sum(output, literals, weights, bound);
  }
}

function valueOf(model: Uint8Array, { literals, weights }: Pick<Constraint, "literals" | "weights">) {
  return sumOf(weights.filter((_, i) => holds(model, literals[i])));
}

/** By brute force. */
export function modelsOf(rounds: Round[]): Uint8Array[] {
  const { variableCount } = rounds[rounds.length - 1];
  const constraints = rounds.flatMap((round) => round.constraints);
  const assignments = Array.from({ length: 2 ** (variableCount - 1) }, (_, bits) =>
    Uint8Array.from({ length: variableCount + 1 }, (_, variable) => ((4 * bits + 2) >> variable) & 1),
  );
  return assignments.filter((model) =>
    constraints.every((each) => holds(model, each.output) === valueOf(model, each) >= each.bound),
  );
}

const allowing = (models: Uint8Array[], literals: readonly number[]) =>
  models.filter((model) => literals.every((literal) => holds(model, literal)));

export interface ContractOptions {
  runs?: number;
  seed?: number;
  /** False for an engine that answers "unknown" where there is no model. */
  complete?: boolean;
  hugeWeights?: boolean;
}

/** Solves, and checks the verdict with its model or core. Returns the model, if there is one. */
async function checkedSolve(backend: Backend, models: Uint8Array[], assumptions: number[], complete: boolean) {
  const allowed = allowing(models, assumptions);
  const failure = complete ? "unsatisfiable" : "unknown";
  expect(await backend.solve(assumptions)).toBe(allowed.length > 0 ? "satisfiable" : failure);
  if (allowed.length > 0) {
    const model = backend.model().slice(0, allowed[0].length);
    expect(allowed.map((each) => each.slice(1).join(""))).toContain(model.slice(1).join(""));
    return model;
  }
  if (complete) {
    const core = backend.failedAssumptions();
    expect(assumptions).toEqual(expect.arrayContaining(core));
    expect(allowing(models, core)).toEqual([]);
  }
  return undefined;
}

/** Checks incremental solving, assumptions and cores, then either projected enumeration or ever tighter bounds. */
export async function checkBackend(
  create: () => Backend | Promise<Backend>,
  { runs = 200, seed = 1, complete = true, hugeWeights = true }: ContractOptions = {},
) {
  const finale = fc.oneof(
    fc.record({ scope: fc.subarray([2, 3, 4, 5, 6]) }),
    fc.record({ objective: termsUpTo(4, hugeWeights), guarded: fc.boolean() }),
  );
  const property = fc.asyncProperty(randomTheory(hugeWeights), finale, async (rounds, last) => {
    const backend = await create();
    let models: Uint8Array[] = [];
    for (const [i, round] of rounds.entries()) {
      addRound(backend.theory, round);
      models = modelsOf(rounds.slice(0, i + 1));
      await checkedSolve(backend, models, round.assumptions, complete);
    }
    const { variableCount } = rounds[rounds.length - 1];
    const assumptions = rounds[rounds.length - 1].assumptions.slice(0, 1);
    if ("scope" in last) {
      const variables = Int32Array.from(last.scope.filter((variable) => variable <= variableCount));
      const scope = { variables, determinesAll: variables.length === variableCount - 1 };
      while (allowing(models, assumptions).length > 0) {
        const model = (await checkedSolve(backend, models, assumptions, complete))!;
        backend.excludeModel(scope);
        models = models.filter((other) => variables.some((variable) => other[variable] !== model[variable]));
      }
      expect(await backend.solve(assumptions)).toBe(complete ? "unsatisfiable" : "unknown");
    } else {
      const { objective } = last;
      const guard = last.guarded ? backend.theory.newVariable() : TRUE;
      const unguarded = models;
      if (last.guarded) models = models.map((model) => Uint8Array.of(...model, 1));
      for (let model; (model = await checkedSolve(backend, models, [guard], complete));) {
        const bound = valueOf(model, objective) + 1;
        backend.theory.tighterBound(guard, normalised(objective.literals, objective.weights, bound));
        models = models.filter((other) => valueOf(other, objective) >= bound);
      }
      if (last.guarded) await checkedSolve(backend, unguarded, [], complete);
    }
    backend.dispose();
  });
  await fc.assert(property, { numRuns: runs, seed });
}
