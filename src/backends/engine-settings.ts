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
