import { readFileSync } from "node:fs";
import { Random } from "../src/backends/random.js";
import { inputError } from "../src/base/errors.js";
import * as generate from "./generators.js";
import { INTEGER_FAMILIES } from "./integer/families.js";
import { opbText, type Problem } from "./integer/problem.js";

export interface Family {
  /** Files of benchmarks/encodings, without their extension. */
  encodings: string[];
  generator: generate.Generator;
  /** How many instances there are, if they are not random. */
  size?: number;
  /** Asks for all answer sets, or for the optimum. */
  exhaustive?: boolean;
  /** The source of its facts, if that can state an instance as an integer program too. */
  problem?: Problem;
}

function random(encodings: string, generator: generate.Generator): Family {
  return { encodings: encodings.split(" "), generator };
}

function listed(encoding: string, instances: generate.Facts[]): Family {
  return { encodings: [encoding], generator: (_, instance) => instances[instance - 1], size: instances.length };
}

function integer(encodings: string[], problem: Problem): Family {
  return { encodings, generator: (random) => problem(random).facts, exhaustive: true, problem };
}

const exhaustive = (family: Family): Family => ({ ...family, exhaustive: true });
const boards = (...sizes: number[]): generate.Facts[] => sizes.map((size) => ({ line: [[`1..${size}`]] }));
const squares = (...sizes: number[]): generate.Facts[] => sizes.map((size) => ({ size }));
const towers = (disks: number, ...steps: number[]): generate.Facts[] => steps.map((n) => generate.hanoi(disks, n));

const queens = (bound: number): Family => random("queens weighted-queens", generate.weightedBoard(20, 19, { bound }));
const latin = (bound: number): Family => random("weighted-latin", generate.weightedBoard(10, 10, { bound }));
const tree = (vertices: number, edges: number): Family =>
  random("spanning-tree", generate.weightedGraph(vertices, edges, 29, { bound: 15 }));
const dominating = (bound: number): Family =>
  random("dominating-set", generate.weightedGraph(500, 2000, 19, { need: 40, bound }, true));
const weightedColouring = (most: number): Family =>
  random("weighted-colouring", generate.weightedGraph(60, 400, 19, { colour: [["1..4"]], most, least: most - 2 }));

/** benchmarks/README.md says which sizes and bounds are Liu's (2006). */
export const FAMILIES: Record<string, Family> = {
  "tsp-easy": random("tsp", generate.tsp(20, 100)),
  "tsp-hard": random("tsp", generate.tsp(20, 62)),
  "tsp-large": random("tsp", generate.tsp(40)),
  "queens-easy": queens(70),
  "queens-hard": queens(50),
  "queens-distant": random(
    "queens weighted-queens distant-queens",
    generate.weightedBoard(20, 19, { bound: 80, distance: 10 }),
  ),
  "latin-easy": latin(280),
  "latin-hard": latin(225),
  "magic-easy": listed("magic-square", squares(4, 5)),
  "magic-hard": listed("magic-square", squares(6, 7)),
  "cover-easy": random("vertex-cover", generate.vertexCover(80, 400, "least")),
  "cover-hard": random("vertex-cover", generate.vertexCover(2000, 4000, "greedy")),
  "hanoi-easy": listed("hanoi", towers(6, 31, 36, 41, 63)),
  "hanoi-hard": listed("hanoi", towers(7, 127)),
  "tree-easy": tree(30, 240),
  "tree-hard": tree(1000, 11_000),
  "weighted-colouring-easy": weightedColouring(150),
  "weighted-colouring-hard": weightedColouring(70),
  "dominating-easy": dominating(400),
  "dominating-hard": dominating(330),

  "hamiltonian-easy": random("hamiltonian", generate.hamiltonian(200, 1000)),
  "hamiltonian-hard": random("hamiltonian", generate.hamiltonian(5000, 25_000)),
  "colouring-easy": random("colouring", generate.colouring(150, 640, 4)),
  "colouring-hard": random("colouring", generate.colouring(130, 870, 5)),
  "knapsack-easy": exhaustive(random("knapsack", generate.knapsack(22))),
  "knapsack-hard": exhaustive(random("knapsack", generate.knapsack(60))),
  "pigeons-easy": listed("pigeonhole", [8, 9].map(generate.pigeonhole)),
  "pigeons-hard": listed("pigeonhole", [12, 20, 40].map(generate.pigeonhole)),
  "qbf-easy": random("qbf", generate.qbf(16, 16, 150)),
  "qbf-hard": random("qbf", generate.qbf(24, 24, 360)),
  "enumerate-queens": exhaustive(listed("queens", boards(10, 11, 12))),
  "enumerate-colourings": exhaustive(random("colouring", generate.colouring(24, 60, 4))),
  "enumerate-cycles": exhaustive(random("hamiltonian", generate.hamiltonian(18, 92))),
  // clingo-wasm takes no program of 1 MB or more, since it copies the text to its stack.
  "ground-closure": random("closure", generate.closure(1500, 4500)),
  "ground-triangles": random("triangles", generate.triangles(1000, 55_000)),
  "ground-colouring": random("colouring", generate.colouring(15_000, 45_000, 10)),

  ...Object.fromEntries(
    Object.entries(INTEGER_FAMILIES).flatMap(([name, { encodings, large, small }]) => [
      [`integer-${name}`, integer(encodings, large)],
      [`small-${name}`, integer(encodings, small)],
    ]),
  ),
};

/** The rows of Liu's Tables 5.3 and 5.4. */
const THESIS_FAMILIES = [
  "tsp-easy",
  "tsp-hard",
  "queens-easy",
  "queens-hard",
  "latin-easy",
  "latin-hard",
  "cover-easy",
];

/** A word selects the families that have it between hyphens: `tsp`, `easy`, `tsp-easy`. */
export function selectedFamilies(words: string[], names = Object.keys(FAMILIES)): string[] {
  const matches = (name: string, word: string): boolean =>
    word === "thesis" ? THESIS_FAMILIES.includes(name) : `-${name}-`.includes(`-${word}-`);
  const unknown = words.find((word) => !names.some((name) => matches(name, word)));
  if (unknown !== undefined) throw inputError("invalid-option", `there is no family '${unknown}'`, "--help lists them");
  return names.filter((name) => words.length === 0 || words.some((word) => matches(name, word)));
}

/** The whole program. Families that differ only in a bound have the same data in the same instance. */
export function programText({ encodings, generator }: Family, instance: number): string {
  const rules = encodings.map((name) => readFileSync(new URL(`encodings/${name}.lp`, import.meta.url), "utf8"));
  const facts = Object.entries(generator(new Random(instance), instance)).flatMap(([predicate, rows]) =>
    (typeof rows === "number" ? [[rows]] : rows).map((row) => `${predicate}(${row.join()}).\n`),
  );
  return `${rules.join("\n")}\n${facts.join("")}`;
}

/** The same instance in the OPB format, if it has a twin. */
export function twinText({ problem }: Family, instance: number): string | undefined {
  const twin = problem?.(new Random(instance)).twin;
  return twin && opbText(twin);
}
