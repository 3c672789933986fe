import { dependencyDot } from "../../../analyse/inspection/dependencies.js";
import { DEFAULT_EXTRA_MODELS, inspectProgram } from "../../../analyse/inspection/inspect.js";
import { extraModelLines, inspectionLines } from "../../../analyse/inspection/wording.js";
import { Origins } from "../../../analyse/origins.js";
import { inputError } from "../../../base/errors.js";
import { ALL_OPTION, FORMAT_OPTION, printJson, printLines, refuseAllWith, STEP_OPTION } from "./shared.js";
import { printHelp, type Help } from "../../output/help.js";
import { INPUT_OPTIONS, readProgram } from "../../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../../options/limits.js";
import { flag, integer, parseArguments, wantsHelp } from "../../options/options.js";
import { stdout } from "../../output/stdout.js";

const OWN_OPTIONS = {
  ...ALL_OPTION,
  dot: flag("draw the dependencies, for Graphviz"),
  kernel: flag("print the kernel form: a program with the same number of answer sets"),
  "extra-models": flag("list the near misses of a normal program"),
  models: integer(
    `find this many extra-models, 0 for all (default ${DEFAULT_EXTRA_MODELS})`,
    [0, Number.MAX_SAFE_INTEGER],
    undefined,
    { short: "n" },
  ),
  ...STEP_OPTION,
  ...FORMAT_OPTION,
};

export const HELP: Help = {
  usage:
    "wasmodels inspect [FILE...]\n\nShows what makes a program costly: sizes by rule, loops, odd cycles and the backdoor.",
  groups: { Inspection: OWN_OPTIONS, Input: INPUT_OPTIONS, Limits: LIMIT_OPTIONS },
  examples: [
    ["wasmodels inspect tour.lp", "see why an encoding is large or hard"],
    ["wasmodels inspect tour.lp --dot | dot -Tsvg >tour.svg", "draw its dependencies"],
    ["wasmodels inspect odd.lp --kernel | wasmodels 0", "solve the kernel"],
  ],
};

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  const { options, operands } = parseArguments(args, { ...OWN_OPTIONS, ...INPUT_OPTIONS, ...LIMIT_OPTIONS });
  const { dot, kernel, all, step, models = DEFAULT_EXTRA_MODELS } = options;
  const isJson = options.outf === "2";
  const [view, another] = (["dot", "kernel", "extra-models"] as const).filter((name) => options[name]);
  if (another || (dot && isJson))
    throw inputError(
      "incompatible",
      `--${view} and --${another ?? "outf=2"} cannot go together`,
      "leave one of them out",
    );
  refuseAllWith(all, isJson ? "--outf=2" : (dot || kernel) && `--${view}`);
  if (options.models !== undefined && !options["extra-models"])
    throw inputError("incompatible", "--models has no effect without --extra-models", "add it");
  const control = processControl(options);
  const origins = new Origins();
  const inspection = await inspectProgram(
    await readProgram(operands, { ...options, work: "inspect" }, control, origins),
    origins,
    { step, kernel, extraModels: options["extra-models"] ? models : undefined },
    control,
  );
  if (isJson) printJson(inspection);
  else if (kernel) stdout.write(inspection.kernel!);
  else if (dot) printLines(dependencyDot(inspection));
  else printLines((options["extra-models"] ? extraModelLines : inspectionLines)(inspection, all));
  return 0;
}
