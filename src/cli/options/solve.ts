import { inputError } from "../../base/errors.js";
import { LAZY_MODES } from "../../ground/lazy/laziness.js";
import { makeRoomForThreads } from "../../platform/address-space.js";
import { DEFAULT_SETTINGS, settingsFor, type SolveSettings } from "../../solve/settings.js";
import { persona } from "../persona.js";
import { BACKEND_OPTIONS, engineSettings } from "./backend.js";
import { HEURISTIC_OPTIONS } from "./heuristic.js";
import { choice, integer, single, toggle, type Option, type OptionValues } from "./options.js";

const OPT_MODES = ["opt", "optN", "enum", "ignore"] as const;
const MOST_THREADS = 64;
const MOST_SEED = 2 ** 31 - 1;

function costs(words: string[]): number[] | undefined {
  return words.every((word) => /^-?\d+$/.test(word) && Number.isSafeInteger(Number(word)))
    ? words.map(Number)
    : undefined;
}

function solveLimit(text: string): SolveSettings["solveLimit"] {
  if (!/^(\d+|umax|-1)(,(\d+|umax|-1))?$|^no$/i.test(text)) return undefined;
  const [conflicts, restarts = Infinity] = text.split(",").map((word) => (/^\d/.test(word) ? Number(word) : Infinity));
  return { conflicts, restarts };
}

function optMode(text: string): Pick<SolveSettings, "optMode" | "optBound"> | undefined {
  const [word, ...bounds] = text.split(",");
  const mode = OPT_MODES.find((each) => each.toLowerCase() === word.toLowerCase());
  const optBound = costs(bounds);
  return mode && optBound && (mode !== "ignore" || bounds.length === 0) ? { optMode: mode, optBound } : undefined;
}

function minimisedVariable(text: string): { minimizeVariable: string; optBound?: number[] } | undefined {
  const [, name, bound] = /^(.+?)(?:,\s*(-?\d+))?$/s.exec(text) ?? [];
  return name ? { minimizeVariable: name, ...(bound && { optBound: [Number(bound)] }) } : undefined;
}

function tuning(given: string[]): Record<string, number> {
  const pairs = given.flatMap((text) => text.split(","));
  return Object.fromEntries(
    pairs.map((pair) => {
      const match = /^(\w+)=(\d+)$/.exec(pair);
      if (!match)
        throw inputError(
          "invalid-option",
          `'${pair}' is no value for --tune`,
          "give NAME=NUMBER; --tune=help lists the names",
        );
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
  "enum-mode": choice(
    "atoms in some or all answer sets; best by inclusion",
    ["auto", "brave", "cautious", "domRec"],
    "auto",
    {
      short: "e",
    },
  ),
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
    { placeholder: "MODE[,COST...]", words: ["opt", "optN", "enum", "ignore"] },
  ),
  "opt-stop": single(
    "stop at an answer that costs no more",
    "a cost for each level, as in 10,3",
    (text) => costs(text.split(",")),
    undefined,
    { placeholder: "COST[,COST...]", hidden: true },
  ),
  "minimize-variable": single(
    "make the value of this variable of &diff the cost, at most BOUND",
    "a variable's name, with an optional bound as in end,100",
    minimisedVariable,
    undefined,
    { placeholder: "NAME[,BOUND]" },
  ),
  "opt-strategy": choice("branch and bound, cores, or both by turns (default auto)", ["auto", "bb", "usc"], "auto"),
};

export const SEARCH_OPTIONS = {
  threads: integer("search on this many threads (default 1)", [1, MOST_THREADS], 1, { short: "t" }),
  seed: integer("vary the search (default 0)", [0, 2 ** 32], 0),
  ...HEURISTIC_OPTIONS,
  "solve-limit": single(
    "give up after this many conflicts or restarts",
    "a number of conflicts, and optionally one of restarts, as in 1000,10 or umax,10",
    solveLimit,
    undefined,
    { placeholder: "N[,M]", hidden: true },
  ),
  check: choice("look for unfounded loops in whole models, or during search too", ["model", "partial"], undefined),
  lazy: choice("which constraints to test instead of grounding (auto: large ones)", LAZY_MODES, "auto"),
  verify: toggle("check every answer against the ground program; --no-verify checks none"),
  tune: {
    help: "set options of the core; --tune=help lists them",
    placeholder: "NAME=N,...",
    read: tuning,
  } satisfies Option<SolveSettings["tuning"]>,
};

export const SOLVE_OPTIONS = { ...TASK_OPTIONS, ...SEARCH_OPTIONS, ...BACKEND_OPTIONS };

/** The options that need the domain heuristic and do not have it, which clingo passes over. */
export function lackingHeuristic(options: OptionValues<typeof SOLVE_OPTIONS>): string[] {
  if (options.heuristic) return [];
  return [
    ...(options["dom-mod"] ? ["--dom-mod"] : []),
    ...(options["enum-mode"] === "domRec" ? ["--enum-mode=domRec"] : []),
  ];
}

/** Throws if the options do not go together. */
export function solveSettings(
  options: OptionValues<typeof SOLVE_OPTIONS>,
  given: ReadonlySet<PropertyKey>,
): SolveSettings {
  const [mode, variable] = [options["opt-mode"], options["minimize-variable"]];
  if (variable?.optBound && mode?.optBound.length)
    throw inputError("invalid-option", "both --opt-mode and --minimize-variable give a bound", "give one of them");
  const settings = settingsFor({
    ...engineSettings(options, given),
    ...mode,
    ...variable,
    answers: options.models,
    backend: options.backend,
    check: options.check,
    // The engines take 31 bits.
    seed: options.seed > MOST_SEED ? (options.seed % MOST_SEED) + 1 : options.seed,
    heuristic: options.heuristic,
    domainDefault: options["dom-mod"] ?? undefined,
    branch: options.branch,
    solveLimit: options["solve-limit"],
    optStop: options["opt-stop"],
    skipsUnderscores: !persona.projectsUnderscores,
    threads: options.threads,
    tuning: options.tune,
    verify: options.verify,
    project: options.project === "no" ? undefined : options.project,
    enumMode: options["enum-mode"],
    consequenceStrategy: given.has("consequence-strategy") ? options["consequence-strategy"] : undefined,
    optStrategy: options["opt-strategy"],
  });
  makeRoomForThreads(options.threads);
  return settings;
}
