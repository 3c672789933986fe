/** Problems whose rows are sums with general coefficients. */
import { upTo } from "../graphs.js";
import {
  between,
  negated,
  numbered,
  ones,
  sample,
  termsOf,
  total,
  type Problem,
  type Row,
  type Term,
} from "./problem.js";

/** Pisinger (2005): weights up to 1,000, and a capacity of a part of their sum. */
export function knapsack(items: number, correlation: "none" | "weak" | "strong"): Problem {
  return (random) => {
    const weights = upTo(items).map(() => between(random, 1, 1000));
    const values = weights.map((weight) => {
      if (correlation === "none") return between(random, 1, 1000);
      return correlation === "weak" ? between(random, Math.max(1, weight - 100), weight + 100) : weight + 100;
    });
    const capacity = Math.floor((total(weights) * between(random, 10, 60)) / 101);
    return {
      facts: { item: weights.map((weight, i) => [i + 1, weight, values[i]]), capacity },
      twin: { minimise: negated(termsOf(values)), rows: [[termsOf(weights), "<=", capacity]] },
    };
  };
}

/** Chu and Beasley (1998): a value is the item's mean use and up to 500 more; 1, 2 or 3 quarters of all use fit. */
export function multiKnapsack(items: number, resources: number): Problem {
  return (random) => {
    const uses = upTo(resources).map(() => upTo(items).map(() => between(random, 1, 1000)));
    const tightness = between(random, 1, 3) / 4;
    const stocks = uses.map((row) => Math.floor(tightness * total(row)));
    const values = uses[0].map((_, i) => Math.floor(total(uses.map((row) => row[i])) / resources) + random.below(500));
    const consumes = uses.flatMap((row, r) => row.map((amount, i) => [i + 1, r + 1, amount]));
    return {
      facts: { value: numbered(values), stock: numbered(stocks), consumes },
      twin: { minimise: negated(termsOf(values)), rows: uses.map((row, r) => [termsOf(row), "<=", stocks[r]]) },
    };
  };
}

/** Types C and D of Chu and Beasley (1997), and E of Laguna and others (1995). In D and E, quick work is dear. */
export function assignment(agents: number, jobs: number, type: "C" | "D" | "E"): Problem {
  return (random) => {
    const fraction = (): number => between(random, 1, 2 ** 20) / 2 ** 20;
    const draw = (): { hours: number; price: number } => {
      if (type === "C") return { hours: between(random, 5, 25), price: between(random, 10, 50) };
      const hours = type === "D" ? between(random, 1, 100) : Math.floor(1 - 10 * Math.log(fraction()));
      const price = type === "D" ? 111 - hours + between(random, -10, 10) : Math.floor(1000 / hours - 10 * fraction());
      return { hours, price: Math.max(1, price) };
    };
    const offers = upTo(agents).map((agent) => upTo(jobs).map((job) => ({ agent, job, ...draw() })));
    const available = offers.map((own) => {
      const all = own.map(({ hours }) => hours);
      return Math.max(Math.floor((0.8 * total(all)) / agents), ...(type === "E" ? all : []));
    });
    const gets = ({ agent, job }: { agent: number; job: number }): string => `${agent},${job}`;
    const offer = offers.flat().map(({ agent, job, hours, price }) => [agent, job, hours, price]);
    const rows = [
      ...upTo(jobs).map((job): Row => [ones(offers.map((own) => gets(own[job - 1]))), "=", 1]),
      ...offers.map((own, a): Row => [own.map((each) => [each.hours, gets(each)]), "<=", available[a]]),
    ];
    return {
      facts: { job: [[`1..${jobs}`]], available: numbered(available), offer },
      twin: { minimise: offers.flat().map((each) => [each.price, gets(each)]), rows },
    };
  };
}

/** The kinds of row in MIPLIB's 0-1 problems, mixed. A planted assignment satisfies all of them. */
export function mixedRows(variables: number, count: number): Problem {
  return (random) => {
    const planted = upTo(variables).map(() => Number(random.below(3) === 0));
    const plantedSum = (terms: Term[]): number => total(terms.map(([weight, x]) => weight * planted[Number(x) - 1]));
    const some = (least: number, most: number, coefficient: () => number): Term[] =>
      sample(random, Math.min(variables, between(random, least, most)), variables).map((x) => [coefficient(), x]);
    const signed = (most: number): number => between(random, 1, most) * (random.below(4) === 0 ? -1 : 1);
    const around = (terms: Term[], relation: Row[1], slack = 0): Row => [terms, relation, plantedSum(terms) + slack];
    const kinds: (() => Row)[] = [
      () =>
        around(
          some(8, 30, () => between(random, 1, 400)),
          "<=",
          random.below(200),
        ),
      () =>
        around(
          some(8, 30, () => signed(400)),
          ">=",
          -random.below(200),
        ),
      () =>
        around(
          some(3, 10, () => 1),
          "=",
        ),
      () =>
        around(
          some(4, 12, () => signed(6)),
          "=",
        ),
      () =>
        around(
          some(3, 10, () => 1),
          ">=",
          -random.below(2),
        ),
      () => {
        // One variable switches the others on.
        const [[, gate], ...gated] = some(3, 8, () => between(random, 1, 20));
        const terms: Term[] = [[-total(gated.map(([weight]) => weight)), gate], ...gated];
        return [terms, "<=", Math.max(0, plantedSum(terms))];
      },
    ];
    const rows = upTo(count).map(() => kinds[random.below(kinds.length)]());
    const costs = upTo(variables).map(() => signed(500));
    const names = { ">=": "ge", "<=": "le", "=": "eq" };
    const facts = {
      column: numbered(costs),
      row: rows.map(([, relation, bound], r) => [r + 1, names[relation], bound]),
      entry: rows.flatMap(([terms], r) => terms.map(([coefficient, x]) => [r + 1, x, coefficient])),
    };
    return { facts, twin: { minimise: termsOf(costs), rows } };
  };
}

/** Falkenauer's (1996) uniform class: sizes from 20 to 100 in bins of 150. There are as many bins as first fit needs. */
export function binPacking(items: number): Problem {
  const capacity = 150;
  return (random) => {
    const sizes = upTo(items).map(() => between(random, 20, 100));
    const loads: number[] = [];
    for (const size of sizes) {
      const first = loads.findIndex((load) => load + size <= capacity);
      if (first < 0) loads.push(size);
      else loads[first] += size;
    }
    const bins = upTo(loads.length);
    const contents = (bin: number): Term[] => sizes.map((size, i) => [size, `${i + 1},${bin}`]);
    const rows = [
      ...upTo(items).map((item): Row => [ones(bins.map((bin) => `${item},${bin}`)), "=", 1]),
      ...bins.map((bin): Row => [[...contents(bin), [-capacity, bin]], "<=", 0]),
      ...bins.slice(1).map((bin): Row => [
        [
          [1, bin - 1],
          [-1, bin],
        ],
        ">=",
        0,
      ]),
    ];
    return {
      facts: { size: numbered(sizes), bin: [[`1..${bins.length}`]], capacity },
      twin: { minimise: ones(bins), rows },
    };
  };
}
