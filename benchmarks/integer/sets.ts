/** Covering, partitioning and packing: every coefficient of a row is 1. */
import { randomEdges, upTo } from "../graphs.js";
import { between, negated, numbered, ones, sample, termsOf, type Problem, type Row } from "./problem.js";

const memberships = (sets: number[][]): number[][] => sets.flatMap((set, s) => set.map((element) => [s + 1, element]));

/** For each element that some set has, a row that compares the number of its chosen sets with 1. */
function elementRows(sets: number[][], relation: Row[1]): Row[] {
  const holders = new Map<number, number[]>();
  for (const [set, element] of memberships(sets)) holders.set(element, [...(holders.get(element) ?? []), set]);
  return [...holders.values()].map((own) => [ones(own), relation, 1]);
}

/** Balas and Ho (1980), as in Beasley (1987): costs up to 100, no empty set, and each element in two sets or more. */
export function setCover(elements: number, count: number, density: number): Problem {
  return (random) => {
    const drawn = upTo(count).map(() => new Set([between(random, 1, elements)]));
    for (const element of upTo(elements)) for (const set of sample(random, 2, count)) drawn[set - 1].add(element);
    for (let left = density * elements * count - count - 2 * elements; left > 0; left--) {
      drawn[random.below(count)].add(between(random, 1, elements));
    }
    const sets = drawn.map((set) => [...set]);
    const costs = sets.map(() => between(random, 1, 100));
    return {
      facts: { element: [[`1..${elements}`]], price: numbered(costs), contains: memberships(sets) },
      twin: { minimise: termsOf(costs), rows: elementRows(sets, ">=") },
    };
  };
}

/** Like crew scheduling: a duty has a few trips that are near in time. Some duties are planted to form a partition. */
export function setPartition(trips: number, count: number): Problem {
  const span = Math.min(trips, 24);
  return (random) => {
    const duties: number[][] = [];
    for (let first = 1; first <= trips; first += duties.at(-1)!.length) {
      duties.push(upTo(Math.min(between(random, 1, 4), trips + 1 - first)).map((i) => first + i - 1));
    }
    while (duties.length < count) {
      const start = random.below(trips);
      duties.push(sample(random, between(random, 2, 7), span).map((offset) => 1 + ((start + offset) % trips)));
    }
    const costs = random.shuffle(duties).map(({ length }) => 200 + 100 * length + random.below(400));
    return {
      facts: { trip: [[`1..${trips}`]], duty: numbered(costs), serves: memberships(duties) },
      twin: { minimise: termsOf(costs), rows: elementRows(duties, "=") },
    };
  };
}

/** Sandholm's (2002) decay distribution: a bundle grows with probability 3/4, and its price grows with its size. */
export function auction(goods: number, bids: number): Problem {
  return (random) => {
    const bundles = upTo(bids).map(() => {
      let size = 1;
      while (size < goods && random.below(4) > 0) size++;
      return sample(random, size, goods);
    });
    const prices = bundles.map(({ length }) => between(random, 1, 1000 * length));
    return {
      facts: { bid: numbered(prices), wants: memberships(bundles) },
      twin: { minimise: negated(termsOf(prices)), rows: elementRows(bundles, "<=") },
    };
  };
}

export function independentSet(vertices: number, edges: number): Problem {
  return (random) => {
    const edge = randomEdges(random, vertices, edges);
    const weights = upTo(vertices).map(() => between(random, 1, 200));
    return {
      facts: { vertex: numbered(weights), edge },
      twin: { minimise: negated(termsOf(weights)), rows: edge.map((ends) => [ones(ends), "<=", 1]) },
    };
  };
}
