/** Compares `--branch=backdoor` with the default search by `Ticks`, which do not depend on the machine's load. */
import { spawnSync } from "node:child_process";
import { mean } from "../src/batch/compare/statistics.js";
import { integer, parseArguments } from "../src/cli/options/options.js";
import { stdout } from "../src/cli/output/stdout.js";
import { FAMILIES, programText, selectedFamilies } from "./families.js";
import { runScript, WASMODELS } from "./script.js";

const OPTIONS = {
  instances: integer("of each family (default 5)", [1, 1000], 5),
  conflicts: integer("stop a run after this many (default 200000)", [1, 2 ** 30], 200_000),
};
const DEFAULT_FAMILIES = ["colouring", "hamiltonian", "hanoi", "queens", "tsp", "knapsack", "qbf"].map(
  (name) => `${name}-easy`,
);

function run(input: string, args: string[]): { ticks: number; isSolved: boolean } {
  const [command, ...first] = WASMODELS;
  const { stdout, status } = spawnSync(command, [...first, "-q", "--stats", ...args], { input, encoding: "utf8" });
  const isSolved = args.includes("0") ? status === 20 || status === 30 : [10, 20, 30].includes(status!);
  return { ticks: Number(/Ticks *: (\d+)/.exec(stdout)![1]), isSolved };
}

await runScript(
  {
    usage: "npm run ts -- benchmarks/branching.ts [FAMILY...]\n\nCompares --branch=backdoor with the default search.",
    groups: { Options: OPTIONS },
    examples: [],
  },
  async (args) => {
    const { options, operands } = parseArguments(args, OPTIONS);
    stdout.write("| Family | Instances | Solved: default, backdoor | Ticks over the default's | Range |\n");
    stdout.write("| --- | ---: | ---: | ---: | ---: |\n");
    for (const name of operands.length > 0 ? selectedFamilies(operands) : DEFAULT_FAMILIES) {
      const family = FAMILIES[name];
      const common = [`--solve-limit=${options.conflicts}`, ...(family.exhaustive ? ["0"] : [])];
      const pairs = Array.from({ length: Math.min(options.instances, family.size ?? Infinity) }, (_, i) =>
        [[], ["--branch=backdoor"]].map((flags) => run(programText(family, i + 1), [...common, ...flags])),
      );
      const solved = [0, 1].map((side) => pairs.filter((pair) => pair[side].isSolved).length);
      const ratios = pairs
        .filter((pair) => pair.some(({ isSolved }) => isSolved))
        .map(([usual, backdoor]) => backdoor.ticks / usual.ticks);
      const [ratio, least, most] = [Math.exp(mean(ratios.map(Math.log))), Math.min(...ratios), Math.max(...ratios)].map(
        (each) => Number(each.toPrecision(2)),
      );
      stdout.write(`| ${name} | ${pairs.length} | ${solved.join(", ")} | ${ratio} | ${least} to ${most} |\n`);
      stdout.flush();
    }
    return 0;
  },
);
