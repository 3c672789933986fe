/** Writes the families of Liu 2006, §5.2, in lparse's language, and runs `wasmodels compare` on them. */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { Random } from "../src/backends/random.js";
import { inputError } from "../src/base/errors.js";
import { makeFolderFor, writing } from "../src/batch/files.js";
import { isInstalled } from "../src/batch/run/outside-solver.js";
import { flag, integer, parseArguments, text } from "../src/cli/options/options.js";
import * as generate from "./generators.js";
import { upTo } from "./graphs.js";
import { pathTo, runScript, WASMODELS } from "./script.js";

const OPTIONS = {
  instances: integer("of each random family (default 3; the dissertation has 50)", [1, 10_000], 3),
  "time-limit": integer("CPU seconds for each run (default 2; the dissertation has 1000)", [1, 1_000_000], 2),
  full: flag("the dissertation's sizes and bounds, instead of small ones"),
  out: text("the folder for the programs and the report (default build/dissertation)", { placeholder: "FOLDER" }),
};

/** The dissertation's wsat(wa)-rnp, and the solvers that stand in for the others. */
const ENTRIES = [
  "--config=core=",
  "--config=minisat=--backend=minisat",
  "--config=wsat=--backend=wsat --wsat-noise=0.1 --wsat-tries=10 --wsat-flips=2000000",
  "--solver=clasp=clasp {smodels}",
];
const SMODELS = "--solver=smodels=smodels < {smodels}";

function families(count: number, isFull: boolean): Record<string, [encoding: string, instances: generate.Facts[]]> {
  const drawn = (generator: generate.Generator): generate.Facts[] =>
    upTo(count).map((i) => generator(new Random(i), i));
  const pick = <T>(small: T, full: T): T => (isFull ? full : small);
  // `weight` is a keyword of lparse.
  const board = (size: number, heaviest: number, bound: number): generate.Facts[] =>
    drawn(generate.weightedBoard(size, heaviest, { bound })).map(({ weight, ...rest }) => ({ ...rest, cost: weight }));
  const towers = pick(
    [
      [4, 7],
      [4, 15],
    ],
    [
      [6, 31],
      [6, 36],
      [6, 41],
      [6, 63],
      [7, 127],
    ],
  );
  return {
    "tsp-e": ["tsp", drawn(generate.tsp(pick(9, 20), pick(34, 100)))],
    "tsp-h": ["tsp", drawn(generate.tsp(pick(9, 20), pick(22, 62)))],
    "wnq-e": ["queens", board(pick(10, 20), 19, 70)],
    "wnq-h": ["queens", board(pick(10, 20), 19, pick(52, 50))],
    "wlsq-e": ["latin", board(pick(6, 10), 10, pick(140, 280))],
    "wlsq-h": ["latin", board(pick(6, 10), 10, pick(122, 225))],
    vtxcov: ["cover", drawn(generate.vertexCover(pick(40, 80), pick(200, 400), "least"))],
    msq: [
      "magic",
      pick([3, 4], [4, 5, 6])
        .slice(0, count)
        .map((size) => ({ size })),
    ],
    toh: ["hanoi", towers.slice(0, count).map(([disks, steps]) => generate.hanoi(disks, steps))],
  };
}

/** A single number becomes a `const`, which holds only for later lines: hence --instance-first. */
function instanceText(facts: generate.Facts): string {
  const lines = Object.entries(facts).flatMap(([name, rows]) =>
    typeof rows === "number" ? `const ${name} = ${rows}.` : rows.map((row) => `${name}(${row.join()}).`),
  );
  return `${lines.join("\n")}\n`;
}

function save(path: string, content: string): string {
  makeFolderFor(path);
  writing(path, () => writeFileSync(path, content));
  return path;
}

async function main(args: string[]): Promise<number> {
  const { options, operands } = parseArguments(args, OPTIONS);
  if (!isInstalled("clasp"))
    throw inputError("missing-file", "there is no program clasp", "install it (Debian: clasp)");
  const folder = options.out ?? pathTo("../build/dissertation");
  const instances = Object.entries(families(options.instances, options.full)).flatMap(([name, [encoding, all]]) => {
    save(join(folder, name, "encoding.lp"), readFileSync(pathTo(`dissertation/${encoding}.lp`), "utf8"));
    return all.map((facts, i) => relative(folder, save(join(folder, name, `${i + 1}.lp`), instanceText(facts))));
  });
  const command = [
    ...[...WASMODELS.slice(1), "compare", ...instances, "--encoding={folder}/encoding.lp", "--instance-first"],
    ...["--dialect=lparse", ...ENTRIES, ...(isInstalled("smodels") ? [SMODELS] : [])],
    ...[`--time-limit=${options["time-limit"]}`, "--clock=cpu", "--out=.", ...operands],
  ];
  return spawnSync(WASMODELS[0], command, { cwd: folder, stdio: "inherit" }).status ?? 1;
}

const usage =
  "npm run ts -- benchmarks/dissertation.ts [-- OPTIONS OF COMPARE]\n\n" +
  "Our core, MiniSat, wsat and clasp on the dissertation's families; smodels too, if it is on the PATH.";
await runScript({ usage, groups: { Options: OPTIONS }, examples: [] }, main);
