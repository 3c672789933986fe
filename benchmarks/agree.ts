/** Checks our optimum against SCIP's on many small integer programs. Exits 1 if they differ. */
import { integer, parseArguments } from "../src/cli/options/options.js";
import { printedLines } from "../src/cli/output/batch-summary.js";
import { stdout } from "../src/cli/output/stdout.js";
import { selectedFamilies } from "./families.js";
import { upTo } from "./graphs.js";
import { disagreements, scipProgram, SMALL_FAMILIES } from "./integer/agreement.js";
import { runScript } from "./script.js";

const OPTIONS = {
  instances: integer("instances of each family (default 200)", [1, 10_000], 200),
  first: integer("the number of the first instance, which is its seed (default 1)", [1, 1_000_000_000], 1),
};

async function main(args: string[]): Promise<number> {
  const { options, operands } = parseArguments(args, OPTIONS);
  const names = selectedFamilies(operands, SMALL_FAMILIES);
  const scip = scipProgram();
  const instances = upTo(options.instances).map((i) => options.first + i - 1);
  let differing = 0;
  for (const name of names) {
    const found = await disagreements(scip, name, instances);
    stdout.write(printedLines([`${name}: ${instances.length - found.length} of ${instances.length} agree`, ...found]));
    stdout.flush();
    differing += found.length;
  }
  return Number(differing > 0);
}

const usage = `npm run ts -- benchmarks/agree.ts [FAMILY...]\n\nFamilies, by name or by a part of it: ${SMALL_FAMILIES.join(" ")}`;
await runScript({ usage, groups: { Options: OPTIONS }, examples: [] }, main);
