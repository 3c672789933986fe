import type { Tuning } from "../backends/core/module.js";
import type { EngineName, EngineSettings } from "../backends/engine-settings.js";
import { option } from "../base/advice.js";
import { definedIn } from "../base/objects.js";
import { Features, type Uses } from "../base/features/features.js";
import type { ExtensionFlags } from "../syntax/settings.js";

export type DomainPick = "all" | "scc" | "hcc" | "disj" | "opt" | "show" | "backdoor";

/** A modifier for the atoms of some kinds that have no `#heuristic` statement. */
export interface DomainDefault {
  modifier: "level" | "pos" | "true" | "neg" | "false" | "init" | "factor";
  picks: readonly DomainPick[];
}

/** `preference` and `degrees` take the place of those that the program was loaded with. */
export interface SolveSettings extends EngineSettings, Pick<ExtensionFlags, "preference" | "degrees"> {
  /** How many answer sets to find; 0 is all. Undefined suits it to the task and the program. */
  answers: number | undefined;
  /** Nobody reads the answers, so an enumeration may count most of them without reporting them. */
  countsOnly: boolean;
  backend: "auto" | "core" | EngineName;
  /** When loops are checked. Undefined is as early as the back end can. */
  check: "model" | "partial" | undefined;
  seed: number;
  threads: number;
  tuning: Tuning;
  /** Undefined checks every answer, except where the core finds them faster than that is worth. */
  verify: boolean | undefined;
  project: "auto" | "show" | "project" | undefined;
  /** Projection on shown atoms leaves out those whose names begin with `_`. */
  skipsUnderscores?: boolean;
  /** "domRec" lists the answers that are best by inclusion, in the eyes of the domain heuristic. */
  enumMode: "auto" | "brave" | "cautious" | "domRec";
  /** With "domain", `#heuristic` rules the decisions. It needs the core, as `solveLimit` does. */
  heuristic?: "domain";
  domainDefault?: DomainDefault;
  /** For each call. */
  solveLimit?: { conflicts: number; restarts: number };
  consequenceStrategy: "over" | "under" | "mixed";
  optMode: "opt" | "optN" | "enum" | "ignore";
  /** The highest costs allowed, compared level by level. */
  optBound: readonly number[];
  /** Optimisation stops at an answer that costs no more. */
  optStop?: readonly number[];
  optStrategy: "auto" | "bb" | "usc";
  /** The variable of `&diff` whose value is the most important cost. */
  minimizeVariable?: string;
}

export const DEFAULT_SETTINGS: SolveSettings = {
  answers: undefined,
  countsOnly: false,
  backend: "auto",
  check: undefined,
  seed: 0,
  threads: 1,
  tuning: {},
  verify: undefined,
  project: undefined,
  enumMode: "auto",
  consequenceStrategy: "mixed",
  optMode: "opt",
  optBound: [],
  optStrategy: "auto",
};

/** What has search decide on the atoms of the backdoor first. */
export const BACKDOOR_BRANCHING = {
  heuristic: "domain",
  domainDefault: { modifier: "level", picks: ["backdoor"] },
} as const satisfies Partial<SolveSettings>;

export function usesCore({ backend }: Pick<SolveSettings, "backend">): boolean {
  return backend === "auto" || backend === "core";
}

/** What a caller asks of solving. The rest has its default. */
export type SolveRequest = Partial<SolveSettings> & { branch?: "backdoor" };

/** Throws if they do not go together. */
export function settingsFor({ branch, ...request }: SolveRequest): SolveSettings {
  const settings: SolveSettings = { ...DEFAULT_SETTINGS, ...definedIn(request) };
  const { domainDefault, consequenceStrategy, tuning = {} } = request;
  Features.NONE.with({
    ...usesOfSettings(settings),
    backdoor: !!branch,
    domainDefault: !!domainDefault,
    tuning: Object.keys(tuning).length > 0,
    consequenceStrategy: !!consequenceStrategy,
    provingStrategy: consequenceStrategy &&
      consequenceStrategy !== "over" && { name: option("consequence-strategy", consequenceStrategy) },
    earlyCheck: settings.check === "partial",
    threads: settings.threads > 1,
    cores: settings.optStrategy === "usc",
  });
  return { ...settings, ...(branch && BACKDOOR_BRANCHING) };
}

/** Those that bear on the answers or on the program, and so are checked for each query. */
export function usesOfSettings(settings: SolveSettings): Uses {
  const { backend, enumMode, optMode } = settings;
  return {
    otherEngine: !usesCore(settings) && { name: option("backend", backend) },
    wsat: backend === "wsat",
    solveLimit: !!settings.solveLimit,
    heuristic: !!settings.heuristic,
    domRec: enumMode === "domRec",
    consequences: (enumMode === "brave" || enumMode === "cautious") && { name: option("enum-mode", enumMode) },
    project: !!settings.project,
    optimum: optMode === "opt",
    ignoredCosts: optMode === "ignore",
    severalBounds: settings.optBound.length > 1 && optMode !== "ignore",
    minimizeVariable: settings.minimizeVariable !== undefined,
  };
}
