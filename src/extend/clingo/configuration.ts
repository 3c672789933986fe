/** `Control.configuration`: the keys of clingo's that are settings here. */
import type { Diagnostic } from "../../base/errors.js";
import { type SolveSettings } from "../../solve/settings.js";
import { Misuse, unsupported } from "../interpreter.js";

interface Key {
  help: string;
  get(settings: SolveSettings): string;
  /** Undefined for a value that is wrong. The text is in lower case. */
  set(text: string): Partial<SolveSettings> | undefined;
}

const among = <Word extends string>(text: string, ...words: Word[]): Word | undefined =>
  words.find((word) => word.toLowerCase() === text);
const isOff = (text: string): boolean => ["no", "0", "false", "off"].includes(text);
const integers = (words: string[]): number[] | undefined =>
  words.every((word) => /^-?\d{1,15}$/.test(word)) ? words.map(Number) : undefined;

const KEYS: Record<string, Key> = {
  "solve.models": {
    help: "How many answer sets to find; 0 is all, and -1 suits it to the task",
    get: ({ answers = -1 }) => `${answers}`,
    set: (text) => (/^(\d+|-1)$/.test(text) ? { answers: text === "-1" ? undefined : Number(text) } : undefined),
  },
  "solve.opt_mode": {
    help: "opt, optN, enum or ignore, and then the highest costs allowed",
    get: ({ optMode, optBound }) => [optMode, ...optBound].join(),
    set: (text) => {
      const [word, ...costs] = text.split(/\s*,\s*/);
      const [optMode, optBound] = [among(word, "opt", "optN", "enum", "ignore"), integers(costs)];
      return optMode && optBound && { optMode, optBound };
    },
  },
  "solve.enum_mode": {
    help: "auto, brave, cautious or domRec",
    get: ({ enumMode }) => enumMode,
    set: (text) => {
      const enumMode = among(text, "bt", "record") ? "auto" : among(text, "auto", "brave", "cautious", "domRec");
      return enumMode && { enumMode };
    },
  },
  "solve.project": {
    help: "Which atoms tell answers apart: no, auto, show or project",
    get: ({ project = "no" }) => project,
    set: (text) => {
      const [word] = text.split(",");
      const project = /^([1-3]|true|yes|on|)$/.test(word) ? "auto" : among(word, "auto", "show", "project");
      return project || isOff(word) ? { project } : undefined;
    },
  },
  "solve.solve_limit": {
    help: "The most conflicts and restarts of a call",
    get: ({ solveLimit }) =>
      [solveLimit?.conflicts, solveLimit?.restarts].map((n) => (isFinite(n!) ? n : "umax")).join(),
    set: (text) => {
      if (!/^(\d+|umax)(,(\d+|umax))?$/.test(text)) return undefined;
      const [conflicts, restarts = Infinity] = text.split(",").map((word) => (word === "umax" ? Infinity : +word));
      return { solveLimit: Math.min(conflicts, restarts) < Infinity ? { conflicts, restarts } : undefined };
    },
  },
  "solver.heuristic": {
    help: "With domain, #heuristic rules the decisions",
    get: ({ heuristic }) => (heuristic ? "domain" : "auto"),
    set: (text) => {
      const name = among(text.split(",")[0], "domain", "auto", "berkmin", "vmtf", "vsids", "unit", "none");
      return name && { heuristic: name === "domain" ? name : undefined };
    },
  },
  "solver.opt_strategy": {
    help: "auto, bb or usc",
    get: ({ optStrategy }) => optStrategy,
    set: (text) => {
      const optStrategy = among(text.split(",")[0], "auto", "bb", "usc");
      return optStrategy && { optStrategy };
    },
  },
  "solver.seed": {
    help: "Varies the search",
    get: ({ seed }) => `${seed}`,
    set: (text) => (/^\d+$/.test(text) ? { seed: Number(text) % 2 ** 31 } : undefined),
  },
};

/** These only tune clasp's search, and leave the answer sets as they are. */
const TUNING =
  /^(configuration|stats|share|sat_prepro|solve\.(parallel_mode|global_restarts|distribute|integrate)|solver\.(?!dom_mod)\w+|asp\.(?!supp_models)\w+)$/;
const GROUPS = new Map([
  ["solve", "What a call looks for"],
  ["solver", "How it searches"],
  ["asp", "Options of clasp's preprocessing, which have no effect here"],
]);

export class Configuration {
  private readonly ignored = new Map<string, string>();
  private hasEnumerationAssumption = true;
  /** How many calls have been made since the first without that assumption, that one included. */
  private unguardedCalls = 0;

  constructor(
    private current: SolveSettings,
    private readonly warn: (warning: Diagnostic) => void,
  ) {}

  settingsOfCall(): SolveSettings {
    const { current } = this;
    if ((this.unguardedCalls > 0 || !this.hasEnumerationAssumption) && ++this.unguardedCalls === 2) {
      const message = "turning off the enumeration assumption has no effect here: this call starts afresh";
      const hint = "to exclude the earlier answers or costs, add constraints or set a bound in solve.opt_mode";
      this.warn({ severity: "warning", code: "no-effect", message, hint });
    }
    return current;
  }

  /** Gets or sets it. Without it clingo may keep what an enumeration has excluded, which only a later call could tell. */
  enumerationAssumption(value = this.hasEnumerationAssumption): boolean {
    return (this.hasEnumerationAssumption = value);
  }

  description(path: string): string {
    const text = Object.hasOwn(KEYS, path) ? KEYS[path].help : GROUPS.get(path);
    if (text === undefined && !TUNING.test(path)) throw unsupported(`configuration.${path}`);
    return text ?? "Has no effect here";
  }

  /** The value of a key, or the names in a group. */
  setting(path: string): string | string[] {
    if (path === "" || GROUPS.has(path)) {
      const names = Object.keys(KEYS).map((key) => key.split("."));
      return path ? names.filter(([group]) => group === path).map(([, name]) => name) : [...GROUPS.keys()];
    }
    const value = Object.hasOwn(KEYS, path) ? KEYS[path].get(this.current) : this.ignored.get(path);
    if (value === undefined) throw unsupported(`reading configuration.${path}`);
    return value;
  }

  configure(path: string, text: string): void {
    if (Object.hasOwn(KEYS, path)) {
      const change = KEYS[path].set(text.trim().toLowerCase());
      if (!change) throw new Misuse(`'${text}' is no value for configuration.${path}`, "write it as for the option");
      this.current = { ...this.current, ...change };
    } else if (TUNING.test(path)) {
      if (!this.ignored.has(path))
        this.warn({ severity: "warning", code: "no-effect", message: `configuration.${path} has no effect here` });
      this.ignored.set(path, text);
    } else throw unsupported(`configuration.${path}`);
  }
}

/** These take a value only after `=`, so the next word is another argument. */
const OPTIONAL_VALUES = ["project", "stats", "sat_prepro"];
const SHORT: Record<string, string> = {
  s: "stats",
  n: "models",
  e: "enum-mode",
  c: "const",
  W: "warn",
  t: "parallel-mode",
};

/** The command line of a `Control` that a script makes. */
export function readArguments(words: readonly string[]): {
  constants: string[];
  warnings: string[];
  assignments: [key: string, value: string][];
} {
  const read = { constants: [] as string[], warnings: [] as string[], assignments: [] as [string, string][] };
  for (const rest = [...words]; rest.length > 0;) {
    const word = rest.shift()!;
    const [, long, letter, attached] =
      /^(?:--([\w-]+)|-(\w))[= ]?(.+)?$/s.exec(/^\d+$/.test(word) ? `-n${word}` : word) ?? [];
    const name = (long ?? SHORT[letter] ?? "").replaceAll("-", "_");
    const value = attached ?? (OPTIONAL_VALUES.includes(name) ? "" : (rest.shift() ?? ""));
    const paths = [`solve.${name}`, `solver.${name}`];
    const path = paths.find((each) => each in KEYS) ?? [name, paths[0]].find((each) => TUNING.test(each));
    if (name === "const" || name === "warn") read[name === "const" ? "constants" : "warnings"].push(value);
    else if (path) read.assignments.push([path, value]);
    else throw unsupported(`the argument ${word} of Control`);
  }
  return read;
}
