import { WSAT_DEFAULTS, type EngineSettings } from "../../backends/engine-settings.js";
import { inputError } from "../../base/errors.js";
import { choice, integer, single, toggle, type OptionValues } from "./options.js";

/** Splits at spaces outside quotes, as a shell would, but expands nothing. Undefined if a quote is left open. */
export function commandWords(command: string): string[] | undefined {
  const part = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|[^\s'"\\]/gs;
  const word = new RegExp(`(?:${part.source})+`, "gs");
  if (command.replace(word, "").trim() !== "") return undefined;
  const unquoted = (plain: string, literal?: string, quoted?: string, escaped?: string): string =>
    literal ?? quoted?.replace(/\\(["\\])/g, "$1") ?? escaped ?? plain;
  const words = (command.match(word) ?? []).map((written) => written.replace(part, unquoted));
  return words[0] ? words : undefined;
}

const POSITIVE: [number, number] = [1, Number.MAX_SAFE_INTEGER];

export const BACKEND_OPTIONS = {
  backend: choice(
    "the engine that searches (default auto)",
    ["auto", "core", "wsat", "minisat", "cadical", "external"],
    "auto",
  ),
  "external-solver": single(
    "what --backend=external runs, with a file's name added",
    "a program and its arguments, with every quote closed",
    commandWords,
    undefined,
    { placeholder: "COMMAND" },
  ),
  "external-format": choice("what the external solver reads (default dimacs)", ["dimacs", "opb"], "dimacs"),
  "wsat-heuristic": choice(
    `how local search picks a flip (default ${WSAT_DEFAULTS.heuristic})`,
    ["rnovelty", "skc"],
    WSAT_DEFAULTS.heuristic,
  ),
  "wsat-noise": single(
    `how often it passes over the best flip (default ${WSAT_DEFAULTS.noise})`,
    "a number from 0 to 1",
    (text) => (/^\d*\.?\d+$/.test(text) && Number(text) <= 1 ? Number(text) : undefined),
    WSAT_DEFAULTS.noise,
    { placeholder: "P" },
  ),
  "wsat-tries": integer(`tries before it gives up (default ${WSAT_DEFAULTS.tries})`, POSITIVE, WSAT_DEFAULTS.tries),
  "wsat-flips": integer("flips in each try (default: by the program's size)", POSITIVE, undefined),
  "wsat-double-flips": toggle("flip in pairs that keep cardinality constraints satisfied (default yes)"),
};

/** Refuses options that belong to another back end than the chosen one. */
export function engineSettings(
  options: OptionValues<typeof BACKEND_OPTIONS>,
  given: ReadonlySet<PropertyKey>,
): EngineSettings {
  for (const name of Object.keys(BACKEND_OPTIONS)) {
    const [owner] = name.split("-");
    if (name === "backend" || !given.has(name) || owner === options.backend) continue;
    throw inputError(
      "invalid-option",
      `--${name} has no effect with --backend=${options.backend}`,
      `add --backend=${owner}`,
    );
  }
  const command = options["external-solver"];
  if (options.backend === "external" && !command) {
    throw inputError(
      "invalid-option",
      "--backend=external needs a solver",
      "name one, as in --external-solver 'cadical -q'",
    );
  }
  return {
    wsat: {
      heuristic: options["wsat-heuristic"],
      noise: options["wsat-noise"],
      tries: options["wsat-tries"],
      flips: options["wsat-flips"],
      doubleFlips: options["wsat-double-flips"] ?? WSAT_DEFAULTS.doubleFlips,
    },
    external: command && { command, format: options["external-format"] },
  };
}
