import { Origins } from "../../../analyse/origins.js";
import { traceProgram } from "../../../analyse/trace/trace.js";
import { traceLines } from "../../../analyse/trace/wording.js";
import { ALL_OPTION, FORMAT_OPTION, printJson, printLines, refuseAllWith, STEP_OPTION } from "./shared.js";
import { printHelp, type Help } from "../../output/help.js";
import { INPUT_OPTIONS, readProgram } from "../../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../../options/limits.js";
import { parseArguments, repeated, wantsHelp } from "../../options/options.js";

const OWN_OPTIONS = {
  ...ALL_OPTION,
  decide: repeated("decide this first, as in p(1) or 'not p(1)'; may be repeated", { placeholder: "LITERAL" }),
  ...STEP_OPTION,
  ...FORMAT_OPTION,
};

export const HELP: Help = {
  usage: "wasmodels trace [FILE...]\n\nShows each step of a simple reference solver on a small program.",
  groups: { Trace: OWN_OPTIONS, Input: INPUT_OPTIONS, Limits: LIMIT_OPTIONS },
  examples: [
    ["wasmodels trace small.lp", "follow the search to the first answer set"],
    ["wasmodels trace small.lp --decide 'not p'", "see what follows from a guess"],
  ],
};

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  const { options, operands } = parseArguments(args, { ...OWN_OPTIONS, ...INPUT_OPTIONS, ...LIMIT_OPTIONS });
  refuseAllWith(options.all, options.outf === "2" && "--outf=2");
  const control = processControl(options);
  const origins = new Origins();
  const trace = await traceProgram(
    await readProgram(operands, { ...options, work: "trace" }, control, origins),
    origins,
    options,
    control,
  );
  if (options.outf === "2") printJson(trace);
  else printLines(traceLines(trace, options.all));
  return 0;
}
