/** All that a task can ask for, or a program can have, which does not go with everything else. */
import { option, type Mention } from "../advice.js";

/** What is done with a program. A task has one of these. */
const WORK = {
  solve: "solving",
  session: "a session",
  ground: "ground",
  translate: "translate",
  wellFounded: option("well-founded"),
  check: "check",
  explain: "explain",
  equiv: "equiv",
  inspect: "inspect",
  trace: "trace",
  abstract: "abstract",
};

const OUTPUT = {
  textOutput: option("output", "text"),
  smodelsOutput: option("output", "smodels"),
  jsonOutput: "JSON output",
};

const ANALYSIS = {
  strong: "strong equivalence",
  uniform: "uniform equivalence",
  modular: "modular equivalence",
  inputs: option("input"),
  kernel: option("kernel"),
  extraModels: option("extra-models"),
  clusters: "a sort, cluster or grid",
};

const INPUT = {
  source: "a program that is not ground",
  groundInput: "a program that is ground already",
  formula: "a formula",
  joined: "a ground file beside other files",
  claspMode: option("mode", "clasp"),
  lparse: option("dialect", "lparse"),
  lparseFlags: "a grounding flag of lparse",
  conditional: option("semantics", "conditional"),
  constants: option("const"),
  facts: "the library's facts",
  keepFacts: option("keep-facts"),
  lazyAlways: option("lazy", "always"),
  preference: option("preference"),
  degrees: option("degrees"),
  partial: option("partial"),
};

const LANGUAGE = {
  incremental: "an incremental program",
  main: "a script with a main function",
  integers: "constraint variables ($)",
  constraintAtoms: "constraint atoms",
  nonConvexRecursion: "recursion through a condition, or through an aggregate that is not convex",
  openDisjunct: "a disjunct that has several atoms, or a condition that grounding does not decide",
  headCycle: "a head cycle",
  diff: "&diff",
  edge: "#edge",
  theory: "theory atoms",
  clingcon: "clingcon's atoms",
  objective: "#minimize",
  abridged: "a ground program that leaves parts out for solving",
};

const SEARCH = {
  wsat: option("backend", "wsat"),
  otherEngine: "a back end other than the core",
  threads: option("threads"),
  tuning: option("tune"),
  earlyCheck: option("check", "partial"),
  solveLimit: option("solve-limit"),
  heuristic: option("heuristic", "domain"),
  domainDefault: option("dom-mod"),
  backdoor: option("branch", "backdoor"),
  domRec: option("enum-mode", "domRec"),
  consequences: "brave or cautious consequences",
  consequenceStrategy: option("consequence-strategy"),
  provingStrategy: "a --consequence-strategy other than over",
  project: option("project"),
  cores: option("opt-strategy", "usc"),
  optimum: "the search for an optimum",
  ignoredCosts: option("opt-mode", "ignore"),
  severalBounds: "a bound on several costs",
  minimizeVariable: option("minimize-variable"),
};

export const FEATURE_NAMES = { ...WORK, ...OUTPUT, ...ANALYSIS, ...INPUT, ...LANGUAGE, ...SEARCH } satisfies Record<
  string,
  Name
>;

export type Name = string | Mention;
export type Work = keyof typeof WORK;
export type Feature = keyof typeof FEATURE_NAMES;
