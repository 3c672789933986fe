import type { Backend } from "../backends/backend.js";
import { CoreBackend } from "../backends/core/core.js";
import type { Tuning } from "../backends/core/module.js";
import type { Control } from "../base/control.js";
import { usesCore, type SolveSettings } from "./settings.js";

export type BackendMaker = (settings: SolveSettings, control: Control) => Backend | Promise<Backend>;

export function coreTuning({ backend, seed, tuning }: SolveSettings): Tuning {
  return { ...(seed !== 0 && { seed }), ...(backend === "core" && { walkShare: 0, flipShare: 0 }), ...tuning };
}

export function coreBackend(settings: SolveSettings, control: Control): CoreBackend {
  if (!usesCore(settings) || settings.threads > 1) throw new Error("these settings need another maker of back ends");
  return new CoreBackend(coreTuning(settings), control);
}
