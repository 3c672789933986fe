/** What the benchmark scripts share. */
import { fileURLToPath } from "node:url";
import { InputError } from "../src/base/errors.js";
import { formatDiagnostic } from "../src/base/diagnostics.js";
import { EXIT } from "../src/cli/output/exit-codes.js";
import { printHelp, type Help } from "../src/cli/output/help.js";
import { wantsHelp } from "../src/cli/options/options.js";
import { stdout } from "../src/cli/output/stdout.js";

export const pathTo = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

export const WASMODELS = [process.execPath, pathTo("../dist/cli/main.cjs")];

export async function runScript(help: Help, main: (args: string[]) => Promise<number>): Promise<void> {
  const args = process.argv.slice(2);
  try {
    if (wantsHelp(args)) await printHelp(help);
    else process.exitCode = await main(args);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    process.stderr.write(error.diagnostics.map(formatDiagnostic).join(""));
    process.exitCode = EXIT.badInput;
  }
  stdout.flush();
}
