/** Problems about points in a square. */
import type { Random } from "../../src/backends/random.js";
import { upTo } from "../graphs.js";
import { between, numbered, ones, termsOf, total, type Problem, type Row, type Term, type Twin } from "./problem.js";

type Point = [number, number];

const points = (random: Random, count: number): Point[] =>
  upTo(count).map(() => [random.below(1000), random.below(1000)]);
const distance = ([x, y]: Point, [u, v]: Point): number => Math.round(Math.sqrt((x - u) ** 2 + (y - v) ** 2));

/** Each client is served by one open site. `prices[site][client]` counts both from 0. */
function location(rents: number[], prices: number[][]): { facts: Record<string, (number | string)[][]>; twin: Twin } {
  const [sites, clients] = [upTo(rents.length), upTo(prices[0].length)];
  const delivery = sites.flatMap((site) => clients.map((client) => [site, client, prices[site - 1][client - 1]]));
  const rows = [
    ...clients.map((client): Row => [ones(sites.map((site) => `${site},${client}`)), "=", 1]),
    ...delivery.map(([site, client]): Row => [
      [
        [1, site],
        [-1, `${site},${client}`],
      ],
      ">=",
      0,
    ]),
  ];
  const minimise = [...termsOf(rents), ...delivery.map(([site, client, price]): Term => [price, `${site},${client}`])];
  return { facts: { site: numbered(rents), client: [[`1..${clients.length}`]], delivery }, twin: { minimise, rows } };
}

/** A delivery costs its distance and a random toll, which makes the relaxation fractional. */
export function facilities(sites: number, clients: number): Problem {
  return (random) => {
    const homes = points(random, clients);
    const prices = points(random, sites).map((site) => homes.map((home) => distance(site, home) + random.below(1000)));
    return location(
      upTo(sites).map(() => between(random, 1000, 2000)),
      prices,
    );
  };
}

/** Cornuéjols, Sridharan and Thizy (1991), with a single source for each client. The sites hold thrice the demand. */
export function capacitatedFacilities(sites: number, clients: number): Problem {
  return (random) => {
    const homes = points(random, clients);
    const demands = homes.map(() => between(random, 5, 35));
    const sizes = upTo(sites).map(() => between(random, 10, 160));
    const rents = sizes.map((size) => Math.round(random.below(91) + between(random, 100, 110) * Math.sqrt(size)));
    const supplies = sizes.map((size) => Math.round((size * 3 * total(demands)) / total(sizes)));
    const prices = points(random, sites).map((site) =>
      homes.map((home, c) => Math.round((distance(site, home) * demands[c]) / 100)),
    );
    const { facts, twin } = location(rents, prices);
    for (const [site, supply] of numbered(supplies)) {
      const served = demands.map((demand, c): Term => [demand, `${site},${c + 1}`]);
      twin.rows.push([[...served, [-supply, site]], "<=", 0]);
    }
    return { facts: { ...facts, demand: numbered(demands), supply: numbered(supplies) }, twin };
  };
}

/** The twin has a row for every set of cities (Dantzig, Fulkerson and Johnson 1954), so only a short tour gets one. */
const MOST_CITIES_OF_A_TWIN = 10;

export function tour(cities: number): Problem {
  return (random) => {
    const places = points(random, cities);
    const road = places.flatMap((from, x) =>
      places.flatMap((to, y) => (x === y ? [] : [[x + 1, y + 1, distance(from, to)]])),
    );
    const facts = { city: [[`1..${cities}`]], road };
    if (cities > MOST_CITIES_OF_A_TWIN) return { facts };
    const roads = (test: (from: number, to: number) => boolean): Term[] =>
      ones(road.filter(([from, to]) => test(from, to)).map(([from, to]) => `${from},${to}`));
    const has = (set: number, city: number): boolean => ((set >> (city - 1)) & 1) === 1;
    const rows = [
      ...upTo(cities).map((city): Row => [roads((from) => from === city), "=", 1]),
      ...upTo(cities).map((city): Row => [roads((_, to) => to === city), "=", 1]),
      ...upTo(2 ** (cities - 1) - 1).map((set): Row => [roads((from, to) => has(set, from) && !has(set, to)), ">=", 1]),
    ];
    return { facts, twin: { minimise: road.map(([from, to, length]) => [length, `${from},${to}`]), rows } };
  };
}
