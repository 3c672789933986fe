/** How a user asks for each feature, and what it does to the answers of one small program, by its definition. */
import type { Feature } from "../../../src/base/features/names.js";

const [FALSE, UNDEFINED, TRUE] = [0, 1, 2];
export type Values = { a: number; b: number; c: number };

export const BASE = {
  gringo: "{ a; b; c }. :- a, b, c. #show a/0. #show b/0.",
  lparse: "{ a, b, c }. :- a, b, c. hide. show a. show b.",
  formula: "* #variable= 3 #constraint= 1\n-1 x1 -1 x2 -1 x3 >= -2 ;\n",
};

export interface Recipe {
  /** Statements in gringo's language. */
  text?: string;
  args?: string[];
  /** Absent if it has `args` and the library lacks them. */
  options?: object;
  /** The form of the input, if it is not gringo's text. */
  form?: "lparse" | "aspif" | "formula" | "joined";
  /** It is asked for by the command's first word, or the library's function. */
  work?: string;
  /** Only solving takes it. */
  isSearch?: boolean;
  implies?: Feature[];
  admits?(values: Values): boolean;
}

const search = (args: string[], options?: object, rest: Recipe = {}): Recipe => ({
  args,
  options,
  isSearch: true,
  ...rest,
});
const work = (name: string, rest: Recipe = {}): Recipe => ({ work: name, ...rest });
const notion = (name: string): Recipe =>
  work("equiv", { args: [`--notion=${name}`], options: { notion: name }, implies: ["equiv"] });
const STEERED = { text: "#heuristic a. [1,false] #heuristic b. [1,false]" };
const MAIN = '#script (lua)\nfunction main(ctl) ctl:ground({{"base", {}}}) ctl:solve() end\n#end.';

/** null: no user can ask for it by itself. */
export const RECIPES: Record<Feature, Recipe | null> = {
  strong: notion("strong"),
  uniform: notion("uniform"),
  modular: notion("modular"),
  inputs: null,
  kernel: work("inspect", { args: ["--kernel"], options: { kernel: true }, implies: ["inspect"] }),
  // They are not defined for the choice in BASE.
  extraModels: null,
  clusters: work("abstract", {
    text: "n(1..2).",
    args: ["--sort=n/1"],
    options: { sort: "n/1" },
    implies: ["abstract"],
  }),
  headCycle: { text: "h ; k. h :- k. k :- h." },
  solve: {},
  // Each pair is tried in a session.
  session: null,
  ground: work("ground", { args: ["--output=aspif"], options: { format: "aspif" } }),
  textOutput: work("ground", { args: ["--output=text"], options: { format: "text" }, implies: ["ground"] }),
  smodelsOutput: work("ground", { args: ["--output=smodels"], options: { format: "smodels" }, implies: ["ground"] }),
  jsonOutput: work("ground", { args: ["--outf=2"], implies: ["ground"] }),
  translate: work("translate", { args: [] }),
  wellFounded: work("", { args: ["--well-founded"] }),
  check: work("check", { args: ["--answer=b"], options: {} }),
  explain: work("explain", { args: ["--answer=b", "--atom=b"], options: { answer: "b", atom: "b" } }),
  equiv: work("equiv"),
  inspect: work("inspect"),
  trace: work("trace", { args: [] }),
  abstract: work("abstract", { args: ["--omit=a"], options: { omit: "a" } }),

  source: null,
  abridged: null,
  groundInput: { form: "aspif" },
  formula: { form: "formula", implies: ["groundInput"] },
  joined: { form: "joined" },
  claspMode: search(["--mode=clasp"]),
  lparse: { form: "lparse", args: ["--dialect=lparse"], options: { dialect: "lparse" } },
  lparseFlags: { form: "lparse", args: ["--default-weight=2"] },
  conditional: { form: "lparse", args: ["--semantics=conditional"], options: { semantics: "conditional" } },
  constants: { args: ["--const=n=1"], options: { constants: { n: 1 } } },
  facts: { options: { facts: { given: [1] } } },
  keepFacts: search(["--keep-facts"]),
  lazyAlways: search(["--lazy=always"], { lazy: "always" }),
  preference: {
    text: "b x a.",
    args: ["--preference=pareto"],
    options: { preference: "pareto" },
    admits: ({ a, b }) => a + b > FALSE,
  },
  degrees: { args: ["--degrees"], options: { degrees: true }, implies: ["preference"] },
  partial: { args: ["--partial"], options: { partial: true } },

  incremental: { text: "#include <incmode>. #const imax = 1." },
  main: { text: MAIN },
  integers: { text: "1 $<= $v $<= 1." },
  constraintAtoms: { text: ":- #catom({a,b}; {a,b}).", admits: ({ a, b }) => !(a && b) },
  nonConvexRecursion: { text: "p :- #sum { 1 : p; -1 : q } >= 0. q :- p. p :- q.", implies: ["headCycle"] },
  openDisjunct: { text: "r : a ; s. :- r." },
  diff: { text: "&diff { u - w } <= -1 :- a. &diff { w - u } <= -1 :- c.", admits: ({ a, c }) => !(a && c) },
  edge: { text: "#edge (1,2) : b. #edge (2,1) : c.", admits: ({ b, c }) => !(b && c) },
  theory: { text: "#theory t { e { }; &note/0 : e, directive }. &note { 1 : a }." },
  clingcon: { text: "#theory k { e { }; &distinct/0 : e, directive }. &distinct { 1; 2 }." },
  objective: { text: "#minimize { 1 : c; 0 : a; -1 : b }." },

  wsat: search(["--backend=wsat", "--wsat-tries=1", "--wsat-flips=300"], undefined, { implies: ["otherEngine"] }),
  otherEngine: search(["--backend=cadical"]),
  threads: search(["--threads=2"]),
  tuning: search(["--tune=seed=3"]),
  earlyCheck: search(["--check=partial"]),
  solveLimit: search(["--solve-limit=100000"]),
  heuristic: search(["--heuristic=domain"], { heuristic: "domain" }),
  domainDefault: search(["--dom-mod=pos,show"], undefined, { implies: ["heuristic"] }),
  backdoor: search(["--branch=backdoor"], { branch: "backdoor" }),
  domRec: search(["--enum-mode=domRec"], { enumMode: "domRec" }, { ...STEERED, implies: ["heuristic"] }),
  consequences: search(["--enum-mode=brave"], { enumMode: "brave" }),
  consequenceStrategy: search(["--consequence-strategy=over"], undefined, { implies: ["consequences"] }),
  provingStrategy: search(["--consequence-strategy=under"], undefined, { implies: ["consequences"] }),
  project: search(["--project"], { project: true }),
  cores: search(["--opt-strategy=usc"]),
  optimum: search(["--opt-mode=opt"], { optMode: "opt" }),
  ignoredCosts: search(["--opt-mode=ignore"], { optMode: "ignore" }),
  severalBounds: search(["--opt-mode=optN,9,9"]),
  minimizeVariable: search(
    ["--minimize-variable=z"],
    { minimizeVariable: "z" },
    {
      text: "&diff { 0 - z } <= -1. &diff { 0 - z } <= -2 :- not a.",
      implies: ["diff"],
    },
  ),
};

export const described = (values: Partial<Values>): string =>
  Object.entries(values)
    .flatMap(([atom, value]) => (value === FALSE ? [] : value === TRUE ? atom : `${atom}?`))
    .join(" ");

const least = (candidates: Values[], cost: (values: Values) => number): Values[] =>
  candidates.filter((values) => cost(values) === Math.min(...candidates.map(cost)));

export function hasCosts(features: Set<Feature>): boolean {
  return (features.has("objective") || features.has("minimizeVariable")) && !features.has("ignoredCosts");
}

/** The answer sets or partial models, whatever they cost. */
export function modelsOf(features: Set<Feature>): Values[] {
  const range = features.has("partial") ? [FALSE, UNDEFINED, TRUE] : [FALSE, TRUE];
  const all = range.flatMap((a) => range.flatMap((b) => range.map((c) => ({ a, b, c }))));
  const models = all.filter(
    (values) =>
      Math.min(...Object.values(values)) === FALSE &&
      [...features].every((each) => RECIPES[each]?.admits?.(values) ?? true),
  );
  return features.has("preference") ? least(models, ({ b }) => (b ? 1 : 2)) : models;
}

/** What solving for all answers, or all optimal ones, must give. */
export function expectedAnswers(features: Set<Feature>): string[] {
  let models = modelsOf(features);
  if (hasCosts(features) && features.has("minimizeVariable")) models = least(models, ({ a }) => (a ? 1 : 2));
  if (hasCosts(features) && features.has("objective"))
    models = least(models, ({ b, c }) => +(c === TRUE) - +(b === TRUE));
  const shown = ({ a, b, c }: Values): Partial<Values> => (features.has("formula") ? { a, b, c } : { a, b });
  if (features.has("consequences")) {
    const highest = (atom: keyof Values): number => Math.max(...models.map((values) => values[atom]));
    return [described(shown({ a: highest("a"), b: highest("b"), c: highest("c") }))];
  }
  if (features.has("domRec")) {
    const sets = models.map(({ a, b }) => ({ a: a === TRUE ? TRUE : FALSE, b: b === TRUE ? TRUE : FALSE }));
    const isMinimal = (set) => !sets.some(({ a, b }) => a <= set.a && b <= set.b && a + b < set.a + set.b);
    return [...new Set(sets.filter(isMinimal).map(described))].sort();
  }
  const answers = models.map((values) => described(shown(values)));
  return (features.has("project") ? [...new Set(answers)] : answers).sort();
}
