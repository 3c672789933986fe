import type { Control } from "../base/control.js";
import { inputError } from "../base/errors.js";
import type { Backend } from "./backend.js";
import { WSAT_DEFAULTS, type EngineName, type EngineSettings } from "./engine-settings.js";

/** Loads only the engine that is asked for. With seed 0, the engines made elsewhere keep the variables' order. */
export async function createEngine(
  name: EngineName,
  { seed, wsat, external }: EngineSettings & { seed: number },
  control: Control,
): Promise<Backend> {
  switch (name) {
    case "minisat":
      return new (await import("./minisat.js")).MiniSatBackend(seed, control);
    case "cadical":
      return (await import("./cadical.js")).createCadical(seed, control);
    case "wsat":
      return new (await import("./wsat.js")).WsatBackend({ ...WSAT_DEFAULTS, ...wsat }, seed, control);
    case "external":
      if (!external)
        throw inputError("invalid-option", "the external back end needs a solver", "give the command that runs one");
      return new (await import("./external.js")).ExternalBackend(external, seed, control);
  }
}
