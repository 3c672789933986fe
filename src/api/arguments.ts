/** Checks what a caller gives, and puts it in the form that the worker takes. */
import { NOTIONS } from "../analyse/results.js";
import { nearest } from "../base/spelling.js";
import type { GivenAtoms, Input, Question, SentPart } from "./protocol.js";
import { termText, type Term } from "../extend/terms.js";
import type {
  AnswerSet,
  Atom,
  GivenAnswer,
  Part,
  Program,
  ProgramOptions,
  SessionOptions,
  SolveOptions,
} from "./types.js";

type Rule = [expected: string, test: (value: unknown) => boolean];
type Rules = Record<string, Rule>;

const oneOf = (...words: unknown[]): Rule => [
  `one of ${words.map((word) => JSON.stringify(word)).join(", ")}`,
  (value) => words.includes(value),
];
const isRecord = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !(Symbol.iterator in value);
const recordOf = (...words: unknown[]): Rule => [
  `an object whose values are ${words.map((word) => JSON.stringify(word)).join(" or ")}`,
  (value) => isRecord(value) && Object.values(value).every((each) => words.includes(each)),
];
const isAtom = (value: unknown): boolean => typeof value === "string" || isRecord(value);
const CALLBACK: Rule = ["a function", (value) => typeof value === "function"];
const POSITIVE: Rule = ["a number above 0", (value) => typeof value === "number" && value > 0];
const STEP: Rule = ["a whole number from 0", (value) => Number.isInteger(value) && (value as number) >= 0];
const RECORD: Rule = ["a plain object", isRecord];
const ATOMS: Rule = [
  "a text, or a list of atoms",
  (value) => typeof value === "string" || (Array.isArray(value) && value.every(isAtom)),
];
const isList = (value: unknown, type: string): boolean =>
  Array.isArray(value) && value.every((each) => typeof each === type);
const isAnswerSet = ({ atoms, costs = [], undefined: open = [], hidden = [] }: Partial<AnswerSet>): boolean =>
  [atoms, open, hidden].every((each) => isList(each, "string")) && isList(costs, "number");
const ANSWER: Rule = [
  `${ATOMS[0]}, or an answer set`,
  (value) => (isRecord(value) ? isAnswerSet(value) : ATOMS[1](value)),
];
const TEXT: Rule = ["a text", (value) => typeof value === "string"];
const isTerms = (value: unknown): boolean =>
  typeof value === "string" || (Array.isArray(value) && value.every((term: Term) => termText(term)));

const LIMITS: Rules = {
  signal: ["an AbortSignal", (value) => isRecord(value) && "throwIfAborted" in value],
  timeLimit: POSITIVE,
  memoryLimit: POSITIVE,
  onProgress: CALLBACK,
};
const PREFERENCES: Rules = { preference: oneOf("pareto", "inclusion", "cardinality"), degrees: oneOf(true, false) };
const PROGRAM: Rules = {
  ...LIMITS,
  dialect: oneOf("auto", "lparse", "gringo"),
  constants: RECORD,
  facts: RECORD,
  semantics: oneOf("lparse", "conditional"),
  ...PREFERENCES,
  partial: oneOf(true, false, "fewest"),
  include: CALLBACK,
  functions: ["an object that has functions", isRecord],
  lua: ['what "wasmodels/lua" exports', (value) => isRecord(value) && "wasm" in value],
  onPrint: CALLBACK,
  onWarning: CALLBACK,
  onDialect: CALLBACK,
};
const TASK: Rules = {
  maxAnswers: [
    "a whole number, or Infinity",
    (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
  ],
  optMode: oneOf("opt", "optN", "enum", "ignore"),
  minimizeVariable: TEXT,
  enumMode: oneOf("brave", "cautious", "domRec"),
  project: oneOf(true, false),
  hidden: oneOf(true, false),
};
const SEARCH: Rules = {
  heuristic: oneOf("domain"),
  branch: oneOf("backdoor"),
  lazy: oneOf("auto", "always", "never"),
  seed: ["a whole number from 0 to 2^31 - 1", (value) => typeof value === "number" && (value & 0x7fffffff) === value],
};

const OPTIONS = {
  solve: { ...PROGRAM, ...SEARCH, ...TASK },
  session: { ...PROGRAM, ...SEARCH },
  growth: { ...LIMITS, include: CALLBACK, onWarning: CALLBACK },
  query: {
    ...LIMITS,
    ...SEARCH,
    ...TASK,
    ...PREFERENCES,
    onWarning: CALLBACK,
    assumptions: recordOf(true, false),
    externals: recordOf(true, false, "free"),
  },
  ground: { ...PROGRAM, format: oneOf("text", "smodels", "aspif") },
  check: { ...PROGRAM, step: STEP },
  explain: { ...PROGRAM, step: STEP, atom: ["an atom", isAtom], answer: ANSWER },
  abstract: {
    ...PROGRAM,
    omit: ATOMS,
    omitAbout: ["a text, or a list of terms", isTerms],
    sort: TEXT,
    clusters: [
      "an object of texts, or of lists of terms",
      (value) => isRecord(value) && Object.values(value).every(isTerms),
    ],
    grid: TEXT,
    refine: oneOf(true, false),
    maxAnswers: TASK.maxAnswers,
    why: oneOf(true, false),
    program: oneOf(true, false),
  },
  inspect: { ...PROGRAM, step: STEP, kernel: oneOf(true, false), extraModels: TASK.maxAnswers },
  equivalent: {
    ...PROGRAM,
    notion: oneOf(...NOTIONS),
    inputs: ["a list of texts", (value) => Array.isArray(value) && value.every((each) => typeof each === "string")],
    optMode: oneOf("opt", "ignore"),
  },
} satisfies Record<string, Rules>;

export function checkOptions(options: object, call: keyof typeof OPTIONS): void {
  const rules: Rules = OPTIONS[call];
  if (!isRecord(options)) throw new TypeError("the options must be an object");
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      const near = nearest(name, Object.keys(rules));
      throw new TypeError(
        `unknown option ${name}; ${near ? `did you mean ${near}?` : `there are ${Object.keys(rules).join(", ")}`}`,
      );
    }
    if (!rules[name][1](value)) throw new TypeError(`${name} must be ${rules[name][0]}`);
  }
}

export function inputOf(program: Program, options: ProgramOptions): Input {
  const { dialect, semantics, preference, degrees, partial, constants = {}, facts = {} } = options;
  const parts = [program].flat();
  const files = parts.map((part, i) => {
    if (typeof part === "string") return { name: parts.length > 1 ? `<program ${i + 1}>` : "<program>", text: part };
    if (typeof part?.name === "string" && typeof part.text === "string") return { name: part.name, text: part.text };
    throw new TypeError("a program must be a text, a { name, text }, or a list of those");
  });
  if (new Set(files.map(({ name }) => name)).size < files.length)
    throw new TypeError("two files of the program have the same name");
  const atoms = Object.entries(facts).flatMap(([name, rows]) => {
    if (!/^-?_*[a-z]/.test(name))
      throw new TypeError(`${JSON.stringify(name)} is no predicate: its name must begin with a lower-case letter`);
    if (typeof rows !== "object" || !(Symbol.iterator in Object(rows)))
      throw new TypeError(`the facts of ${name} must be a list`);
    return Array.from(rows, (row) => ({ name, args: (Array.isArray(row) ? row : [row]) as Term[] }));
  });
  atoms.forEach((atom) => termText(atom));
  if (options.functions && typeof SharedArrayBuffer === "undefined")
    throw new TypeError("functions need a page that is cross-origin isolated; a #script (lua) works on any page");
  return {
    files,
    hasFunctions: options.functions !== undefined,
    dialect,
    semantics,
    extensions: { preference, degrees, partial: partial === true ? "all" : partial || undefined },
    facts: atoms,
    predicates: Object.keys(facts),
    constants: Object.entries(constants).map(([name, value]) => `${name}=${termText(value)}`),
  };
}

export function inputToSolve(program: Program, options: SessionOptions): Input {
  return { ...inputOf(program, options), lazy: options.lazy ?? "auto" };
}

export function questionOf(options: SolveOptions, streams: boolean): Question {
  const { maxAnswers, optMode, minimizeVariable, enumMode, project, seed, heuristic, branch, preference, degrees } =
    options;
  if (enumMode && enumMode !== "domRec" && maxAnswers !== undefined)
    throw new TypeError("enumMode gives one answer, so maxAnswers has no effect");
  return {
    maxAnswers,
    optMode,
    minimizeVariable,
    enumMode,
    project,
    seed,
    heuristic,
    branch,
    preference,
    degrees,
    hidden: options.hidden,
    streams,
  };
}

export function partsOf(parts: readonly Part[]): SentPart[] {
  const misuse = 'the parts must be a list such as ["init", ["step", 1]]';
  if (!Array.isArray(parts)) throw new TypeError(misuse);
  return (parts as Part[]).map((part) => {
    const [name, ...args] = [part].flat();
    if (typeof name !== "string") throw new TypeError(misuse);
    for (const arg of args) termText(arg);
    return { name, args };
  });
}

export function atomOf(atom: Atom): Atom {
  if (!isAtom(atom)) throw new TypeError("an atom must be a text or a symbol");
  return atom;
}

export function givenAtoms(answer: GivenAnswer): GivenAtoms {
  if (!ANSWER[1](answer)) throw new TypeError(`an answer must be ${ANSWER[0]}`);
  if (typeof answer === "string" || !("atoms" in answer)) return { atoms: [answer].flat() };
  const { atoms, costs, undefined: open, hidden } = answer;
  return { atoms, costs, undefined: open?.join(" "), hidden: hidden?.join(" ") };
}
