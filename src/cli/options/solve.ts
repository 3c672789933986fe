import { inputError } from "../../base/errors.js";
import { makeRoomForThreads } from "../../platform/address-space.js";
import { DEFAULT_SETTINGS, usesCore, type SolveSettings } from "../../solve/settings.js";
import { BACKEND_OPTIONS, engineSettings } from "./backend.js";
import { choice, integer, single, toggle, type Option, type OptionValues } from "./options.js";

const OPT_MODES = ["opt", "optN", "enum", "ignore"] as const;
const MOST_THREADS = 64;

function optMode(text: string): Pick<SolveSettings, "optMode" | "optBound"> | undefined {
  const [word, ...bounds] = text.split(",");
  const mode = OPT_MODES.find((each) => each === word);
  const areCosts = bounds.every((bound) => /^-?\d+$/.test(bound) && Number.isSafeInteger(Number(bound)));
  return mode && areCosts && (mode !== "ignore" || bounds.length === 0)
    ? { optMode: mode, optBound: bounds.map(Number) }
    : undefined;
}

function tuning(given: string[]): Record<string, number> {
  const pairs = given.flatMap((text) => text.split(","));
  return Object.fromEntries(
    pairs.map((pair) => {
      const match = /^(\w+)=(\d+)$/.exec(pair);
      if (!match) throw inputError(`'${pair}' is no value for --tune`, "give NAME=NUMBER; --tune=help lists the names");
      return [match[1], Number(match[2])];
    }),
  );
}

export const TASK_OPTIONS = {
  models: integer("find this many answer sets, 0 for all (default 1)", [0, Number.MAX_SAFE_INTEGER], undefined, {
    short: "n",
  }),
  project: choice("count answer sets that show the same atoms once", ["auto", "show", "project", "no"], "no", {
    implicit: "auto",
  }),
  "enum-mode": choice("brave: atoms in some answer set; cautious: in all", ["auto", "brave", "cautious"], "auto", {
    short: "e",
  }),
  "consequence-strategy": choice(
    `how to find those (default ${DEFAULT_SETTINGS.consequenceStrategy})`,
    ["over", "under", "mixed"],
    DEFAULT_SETTINGS.consequenceStrategy,
  ),
  "opt-mode": single(
    "find an optimum (opt), all optima (optN), all within the costs (enum), or ignore costs",
    "opt, optN or enum, each with optional costs as in enum,10,3, or ignore",
    optMode,
    undefined,
    { placeholder: "MODE[,COST...]" },
  ),
  "opt-strategy": choice("branch and bound, cores, or both by turns (default auto)", ["auto", "bb", "usc"], "auto"),
};

export const SEARCH_OPTIONS = {
  threads: integer("search on this many threads (default 1)", [1, MOST_THREADS], 1, { short: "t" }),
  seed: integer("vary the search (default 0)", [0, 2 ** 31 - 1], 0),
  check: choice("look for unfounded loops in whole models, or during search too", ["model", "partial"], undefined),
  verify: toggle("check every answer against the ground program; --no-verify checks none"),
  tune: {
    help: "set options of the core; --tune=help lists them",
    placeholder: "NAME=N,...",
    read: tuning,
  } satisfies Option<SolveSettings["tuning"]>,
};

export const SOLVE_OPTIONS = { ...TASK_OPTIONS, ...SEARCH_OPTIONS, ...BACKEND_OPTIONS };

/** Refuses options that would change nothing. */
export function solveSettings(
  options: OptionValues<typeof SOLVE_OPTIONS>,
  given: ReadonlySet<PropertyKey>,
): SolveSettings {
  const refuse = (condition: boolean, what: string, context: string, remedy: string): void => {
    if (condition) throw inputError(`${what} has no effect with ${context}`, remedy);
  };
  const backend = `--backend=${options.backend}`;
  const [lacksCore, isLocal] = [!usesCore(options), options.backend === "wsat"];
  const consequences = options["enum-mode"] !== "auto";
  refuse(lacksCore && options.check === "partial", "--check=partial", backend, "use --check=model, or the core");
  refuse(lacksCore && options.threads > 1, "--threads", backend, "only the core runs on several threads");
  refuse(lacksCore && given.has("tune"), "--tune", backend, "it sets options of the core");
  refuse(isLocal && options["opt-strategy"] === "usc", "--opt-strategy=usc", backend, "local search finds no cores");
  if (given.has("consequence-strategy")) {
    refuse(!consequences, "--consequence-strategy", "--enum-mode=auto", "add --enum-mode=brave or cautious");
    refuse(
      isLocal && options["consequence-strategy"] !== "over",
      "this strategy",
      backend,
      "local search proves nothing",
    );
  }
  makeRoomForThreads(options.threads);
  return {
    ...DEFAULT_SETTINGS,
    ...engineSettings(options, given),
    ...options["opt-mode"],
    answers: options.models,
    backend: options.backend,
    check: options.check,
    seed: options.seed,
    threads: options.threads,
    tuning: options.tune,
    verify: options.verify,
    project: options.project === "no" ? undefined : options.project,
    enumMode: options["enum-mode"],
    consequenceStrategy: options["consequence-strategy"],
    optStrategy: options["opt-strategy"],
  };
}
