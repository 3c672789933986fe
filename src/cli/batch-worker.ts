/** The entry point of a batch's worker process. */
import { isFormula } from "../batch/run/outside/command.js";
import type { JobRequest } from "../batch/run/request.js";
import { serveJobs } from "../batch/run/worker.js";
import { exportProgram } from "./batch-export.js";
import { RUN_LIMITS, RUN_OPTIONS } from "./options/batch.js";
import { readProgram, toSolve } from "./options/input.js";
import { parseArguments } from "./options/options.js";
import { solveSettings } from "./options/solve.js";

let last: { key: string; request: JobRequest } | undefined;

function requestOf(words: string[]): JobRequest {
  const { options, given } = parseArguments(words, { ...RUN_OPTIONS, ...RUN_LIMITS });
  const settings = { ...solveSettings(options, given), countsOnly: !options.answers };
  return {
    settings,
    load: (paths, control) => readProgram(paths, { ...options, ...toSolve(settings, options) }, control),
    async export(paths, format, write, control) {
      const work = isFormula(format) ? "translate" : "ground";
      const loaded = await readProgram(paths, { ...options, work }, control);
      try {
        return control.interruptibly(() => exportProgram(loaded, settings, format, write, control));
      } finally {
        loaded.scripts.close();
      }
    },
  };
}

// A job names its dialect, and a node of a cluster may have another default.
delete process.env.WASMODELS_DIALECT;

serveJobs((words) => {
  // Parsing takes as long as solving a small program, and neighbouring jobs mostly have the same options.
  const key = JSON.stringify(words);
  if (last?.key !== key) last = { key, request: requestOf(words) };
  return last.request;
});
