/** Times `explain` and `equiv` as whole processes, and checks what they find. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Equivalence, Finding } from "../src/analyse/results.js";
import { Random } from "../src/backends/random.js";
import { integer, parseArguments } from "../src/cli/options/options.js";
import { stdout } from "../src/cli/output/stdout.js";
import { upTo } from "./graphs.js";
import { pathTo, runScript, WASMODELS } from "./script.js";

const OPTIONS = { seed: integer("draws the square and the graph (default 1)", [1, 2 ** 31 - 1], 1) };

interface Case {
  title: string;
  /** The subcommand and its options. The programs follow as files. */
  args: string[];
  programs: string[];
  /** What was found, in words; undefined if it is wrong. */
  judge(result: Finding & Equivalence & { Result?: string }): string | undefined;
  /** The most seconds that it should take, given those of the case before. */
  target?(before: number): number;
}

const encoding = (name: string): string => readFileSync(pathTo(`encodings/${name}.lp`), "utf8");
const pairsOf = (items: number[]): number[][] => items.flatMap((a) => items.filter((b) => a < b).map((b) => [a, b]));

function latinSquare(random: Random): Case {
  const [rows, columns] = [0, 1].map(() => random.shuffle(upTo(9)));
  const [asked, ...cells] = random.shuffle(upTo(81)).map((cell) => [(cell % 9) + 1, Math.ceil(cell / 9)]);
  const argumentsOf = ([row, column]: number[]): string =>
    `${row},${column},${((rows[row - 1] + columns[column - 1]) % 9) + 1}`;
  // As many cells are given as in the square of Alviano et al. 2024.
  const given = cells.slice(0, 36).map((cell) => `given(${argumentsOf(cell)}).`);
  return {
    title: "A cell of a 9 × 9 Latin square",
    args: ["explain", "--const=n=9", `--atom=cell(${argumentsOf(asked)})`],
    programs: [encoding("latin-square"), given.join("\n")],
    judge: (result) =>
      result.kind === "derivation" && result.minimal
        ? `${result.steps.length} steps, ${result.assumptions.length} assumed`
        : undefined,
  };
}

/** But for the clique's own edges, none joins two vertices of one class, so only the clique needs five colours. */
function plantedClique(random: Random): Case {
  const clique = random
    .shuffle(upTo(200))
    .slice(0, 5)
    .sort((a, b) => a - b);
  const others = pairsOf(upTo(200)).filter(([a, b]) => (a - b) % 4 !== 0 && random.below(1000) < 35);
  const edge = ([a, b]: number[]): string => `edge(${a},${b}).`;
  const planted = pairsOf(clique).map(edge);
  const rules = `vertex(1..200). colour(1..4). 1 { has(V,C) : colour(C) } 1 :- vertex(V). :- edge(U,V), has(U,C), has(V,C).`;
  return {
    title: "A 200-vertex graph with a planted 5-clique, in 4 colours",
    args: ["explain"],
    programs: [rules, [...new Set([...others.map(edge), ...planted])].sort().join("\n")],
    judge(result) {
      const edges =
        result.kind === "conflict" && result.minimal
          ? result.rules.map(({ instance }) => instance).filter((text) => text.startsWith("edge"))
          : [];
      return edges.sort().join() === planted.sort().join() ? "the clique's 10 edges" : undefined;
    },
  };
}

const proof = (title: string, programs: string[]): Case => ({
  title,
  args: ["equiv"],
  programs,
  judge: ({ equivalent, method }) => (equivalent && method === "translation" ? "equivalent" : undefined),
});

/** After Janhunen and Oikarinen 2007, Fig. 3. */
function queens(): Case {
  const board = `d(1..11). hide. show q(R,C).
    :- q(R,C), q(S,C), d(R), d(S), d(C), R != S.
    :- q(R,C), q(S,D), d(R), d(S), d(C), d(D), R != S, abs(R-S) == abs(C-D).`;
  const byNegation = `empty(R,D) :- q(R,C), d(R), d(C), d(D), D != C.
    q(R,C) :- not empty(R,C), not q(R,D) : d(D) : D != C, d(R), d(C).`;
  return proof("Two encodings of 11 queens", [`${board}\n${byNegation}`, `${board}\n1 { q(R,C) : d(C) } 1 :- d(R).`]);
}

/** 61 bits of even parity, guessed in two ways, with the parity summed from either end. */
function parity(): Case {
  const chain = (step: string, last: number): string =>
    `odd(I) :- bit(I), not odd(I${step}). odd(I) :- index(I), not bit(I), odd(I${step}). :- odd(${last}). index(1..61). #show bit/1.`;
  const evenLoops = "bit(I) :- index(I), not off(I). off(I) :- index(I), not bit(I).";
  return proof("Two programs with 2^60 answer sets each", [
    `{ bit(1..61) }. ${chain("-1", 61)}`,
    `${evenLoops} ${chain("+1", 1)}`,
  ]);
}

function longConflict(): Case[] {
  const programs = ["p(0). p(X+1) :- p(X), X < 10000. :- p(10000)."];
  return [
    {
      title: "Solving a chain of 10,000 rules",
      args: [],
      programs,
      judge: ({ Result }) => (Result === "UNSATISFIABLE" ? "no answer set" : undefined),
    },
    {
      title: "The conflict along that chain",
      args: ["explain"],
      programs,
      judge: (result) =>
        result.kind === "conflict" && result.minimal && result.rules.length === 10_002 ? "10,002 instances" : undefined,
      target: (solving) => 5 * solving,
    },
  ];
}

function strongEquivalence(random: Random): Case {
  const rules = upTo(1000).map((i) => `a${i} :- not b${i}.`);
  const programs = [rules.join("\n"), random.shuffle([...rules, "a1 :- not b1, b2."]).join("\n")];
  return {
    ...proof("Strong equivalence of 1,000 rules, shuffled and with a redundant one", programs),
    args: ["equiv", "--notion=strong"],
    target: () => 2,
  };
}

async function main(args: string[]): Promise<number> {
  const random = new Random(parseArguments(args, OPTIONS).options.seed);
  const folder = mkdtempSync(join(tmpdir(), "wasmodels-bench-"));
  let [wrong, before] = [0, 0];
  try {
    stdout.write("| Task | Seconds | Target | Result |\n| --- | ---: | ---: | --- |\n");
    for (const { title, args: command, programs, judge, target } of [
      latinSquare(random),
      plantedClique(random),
      queens(),
      parity(),
      ...longConflict(),
      strongEquivalence(random),
    ]) {
      const files = programs.map((_, i) => join(folder, `${i}.lp`));
      programs.forEach((program, i) => writeFileSync(files[i], program));
      const start = performance.now();
      const run = spawnSync(WASMODELS[0], [WASMODELS[1], ...command, "--outf=2", "--time-limit=120", ...files], {
        encoding: "utf8",
        maxBuffer: 2 ** 30,
      });
      const seconds = (performance.now() - start) / 1000;
      const result = run.stdout ? judge(JSON.parse(run.stdout)) : undefined;
      wrong += +!result;
      stdout.write(
        `| ${title} | ${seconds.toFixed(2)} | ${target?.(before).toFixed(2) ?? ""} | ${result ?? `WRONG ${run.stderr.trim()}`} |\n`,
      );
      before = seconds;
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return Number(wrong > 0);
}

await runScript({ usage: "npm run ts -- benchmarks/analysis.ts", groups: { Options: OPTIONS }, examples: [] }, main);
