import type { Control } from "../base/control.js";
import { inputError } from "../base/errors.js";
import type { Backend } from "./backend.js";

export interface WsatSettings {
  heuristic: "rnovelty" | "skc";
  /** From 0 to 1. */
  noise: number;
  tries: number;
  /** In each try. Undefined suits it to the theory's size. */
  flips: number | undefined;
  doubleFlips: boolean;
}

export const WSAT_DEFAULTS: WsatSettings = {
  heuristic: "rnovelty",
  noise: 0.1,
  tries: 10,
  flips: undefined,
  doubleFlips: true,
};

export interface ExternalSettings {
  /** The program and its arguments. */
  command: readonly string[];
  format: "dimacs" | "opb";
}

export interface EngineSettings {
  wsat?: Partial<WsatSettings>;
  external?: ExternalSettings;
}

export type EngineName = "minisat" | "cadical" | "wsat" | "external";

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
      if (!external) throw inputError("the external back end needs a solver", "give the command that runs one");
      return new (await import("./external.js")).ExternalBackend(external, seed, control);
  }
}
