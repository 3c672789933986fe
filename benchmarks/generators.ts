/** Each function gives a generator of facts for the encoding of the same name. */
import type { Random } from "../src/backends/random.js";
import { coverSize, nearestNeighbourTour, randomCycle, randomEdges, upTo, type Edge } from "./graphs.js";

/** The rows of each predicate. A number stands for a single fact. */
export type Facts = Record<string, number | (number | string)[][]>;

/** `instance` counts from 1. */
export type Generator = (random: Random, instance: number) => Facts;

const range = (last: number): string[][] => [[`1..${last}`]];

function weighted(random: Random, pairs: Edge[], heaviest: number): number[][] {
  return pairs.map((pair) => [...pair, 1 + random.below(heaviest)]);
}

function squares(size: number): Edge[] {
  return upTo(size).flatMap((row) => upTo(size).map((column): Edge => [row, column]));
}

/** A complete graph with symmetric lengths below the number of cities. The default bound is that of a greedy tour. */
export function tsp(cities: number, bound?: number): Generator {
  return (random) => {
    const lengths = upTo(cities).map(() => upTo(cities).map(() => 0));
    for (const [x, y] of squares(cities)) {
      if (x < y) lengths[x - 1][y - 1] = lengths[y - 1][x - 1] = 1 + random.below(cities - 1);
    }
    const road = squares(cities).flatMap(([x, y]) => (x === y ? [] : [[x, y, lengths[x - 1][y - 1]]]));
    return { city: range(cities), road, bound: bound ?? nearestNeighbourTour(lengths) };
  };
}

export function weightedBoard(size: number, heaviest: number, limits: Facts): Generator {
  return (random) => ({ line: range(size), weight: weighted(random, squares(size), heaviest), ...limits });
}

export function weightedGraph(
  vertices: number,
  edges: number,
  heaviest: number,
  rest: Facts,
  directed = false,
): Generator {
  return (random) => {
    const edge = weighted(random, randomEdges(random, vertices, edges, { directed }), heaviest);
    return { vertex: range(vertices), edge, ...rest };
  };
}

export function vertexCover(vertices: number, edges: number, cover: "least" | "greedy"): Generator {
  return (random) => {
    const edge = randomEdges(random, vertices, edges);
    return { vertex: range(vertices), edge, bound: coverSize(vertices, edge, cover === "least") };
  };
}

/** The position on the shortest way from peg 1 to peg 3 that is `steps` from its end. */
export function hanoi(disks: number, steps: number): Facts {
  const start: number[][] = [];
  let [from, to, left] = [1, 3, steps];
  for (let disk = disks; disk >= 1; disk--) {
    const spare = 6 - from - to;
    const hasMoved = left < 2 ** (disk - 1);
    start.push([disk, hasMoved ? to : from]);
    if (hasMoved) from = spare;
    else [to, left] = [spare, left - 2 ** (disk - 1)];
  }
  return { start, steps };
}

/** Random arcs hide a planted cycle. */
export function hamiltonian(vertices: number, arcs: number): Generator {
  return (random) => {
    const planted = randomCycle(random, vertices);
    return { vertex: range(vertices), arc: randomEdges(random, vertices, arcs, { directed: true, planted }) };
  };
}

export function colouring(vertices: number, edges: number, colours: number): Generator {
  return (random) => ({ vertex: range(vertices), edge: randomEdges(random, vertices, edges), colour: range(colours) });
}

/** Values lie near the weights, and half of the weight fits. */
export function knapsack(items: number): Generator {
  return (random) => {
    const weights = upTo(items).map(() => 20 + random.below(100));
    const item = weights.map((weight, i) => [i + 1, weight, weight - 10 + random.below(21)]);
    return { item, capacity: weights.reduce((a, b) => a + b) >> 1 };
  };
}

export function pigeonhole(holes: number): Facts {
  return { pigeon: range(holes + 1), hole: range(holes) };
}

/** Each term has two existential and three universal literals (Chen and Interian 2005). */
export function qbf(existential: number, universal: number, terms: number): Generator {
  return (random) => {
    const pick = (count: number, among: number): number[] => random.shuffle(upTo(among)).slice(0, count);
    const literal = upTo(terms).flatMap((term) => {
      const variables = [...pick(2, existential), ...pick(3, universal).map((variable) => existential + variable)];
      return variables.map((variable) => [term, variable, random.below(2)]);
    });
    return { exists: range(existential), forall: [[`${existential + 1}..${existential + universal}`]], literal };
  };
}

export function closure(vertices: number, arcs: number): Generator {
  return (random) => ({ arc: randomEdges(random, vertices, arcs, { directed: true }) });
}

export function triangles(vertices: number, edges: number): Generator {
  return (random) => ({ edge: randomEdges(random, vertices, edges) });
}
