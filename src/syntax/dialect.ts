import type { Control } from "../base/control.js";
import type { Diagnostic } from "../base/errors.js";
import { headSignatures } from "./traverse.js";
import { LparseWouldStop, divergenceWarning } from "./lparse/divergence.js";
import { parseGringo, type GringoContext } from "./gringo/parser.js";
import { LIMITS } from "./limits.js";
import { LparseState } from "./lparse/context.js";
import { finishLparse } from "./lparse/domains.js";
import { parseLparse } from "./lparse/parser.js";
import { BUILT_INS } from "./lparse/terms.js";
import { Reporter } from "./reporter.js";
import type { Dialect, LparseFlags } from "./settings.js";
import { SourceMap, type Source } from "./source.js";
import { ParsedProgram, arityOf, functorOf } from "./tree.js";

type Warn = (warning: Diagnostic) => void;

export interface ParseRequest {
  sources: readonly Source[];
  dialect: Dialect | "auto";
  flags: LparseFlags;
  setsExternals: boolean;
  /** The names of predicates whose facts will be added to the program. */
  predicates?: readonly string[];
  /** Each as `name=value`. */
  constants: readonly string[];
  warnings: readonly string[];
  control: Control;
  include(path: string, from: string): Source | undefined;
  /** Whether every variable gets a value. */
  isSafe(program: ParsedProgram): boolean;
}

/** The program as one dialect reads it, with the errors and warnings of that reading. */
export interface Reading {
  program: ParsedProgram;
  reporter: Reporter;
  /** gringo's reading, if it is to be taken should lparse stop while grounding. */
  fallback?: Reading;
  /** Where each statement with a syntax error begins. */
  faultyStatements?: number[];
}

/** Parses the files in the dialect that is asked for, or else in the one that the evidence points to. */
export function parse(request: ParseRequest): Reading {
  const reading = read(request, new SourceMap());
  return isParsed(reading) ? reading : (blamingTables(reading, request) ?? reading);
}

/** A table of data is in neither language, so the errors of a reading say nothing of use about it. */
function blamingTables({ program, reporter: { sources } }: Reading, request: ParseRequest): Reading | undefined {
  const reporter = new Reporter(sources, []);
  for (const source of request.sources.filter(looksLikeTable)) {
    const [at, message] = [sources.baseOf(source), `${source.name} looks like a table of data, not a program`];
    reporter.error(
      "syntax",
      at,
      message,
      "write each row as a fact, as in person(bob,3).",
      at + source.text.search(/\n|$/),
    );
  }
  return reporter.errorCount > 0 ? { program, reporter } : undefined;
}

function looksLikeTable({ name, text }: Source): boolean {
  const lines = text
    .slice(0, 4096)
    .replace(/"[^"]*"/g, "_")
    .split("\n", 5)
    .filter((line) => line.trim() !== "");
  if (lines.length === 0 || lines.some((line) => /\.\s*(%|$)|:-|^\s*[%#]/.test(line))) return false;
  if (/\.[ct]sv(\.\w+)?$/i.test(name)) return true;
  const isSplitBy = (separator: string): boolean =>
    lines.every(
      (line) => line.includes(separator) && line.split(separator).length === lines[0].split(separator).length,
    );
  return lines.length > 1 && !/[({[]/.test(lines[0]) && [",", ";", "\t"].some(isSplitBy);
}

function read(request: ParseRequest, map: SourceMap): Reading {
  if (request.dialect === "lparse") return withCautions(readAsLparse(request, map));
  if (request.dialect === "gringo") return readAsGringo(request, map);
  const lparseOnly: LparseFlags = { ...request.flags, preference: undefined, degrees: undefined, partial: undefined };
  if (Object.values(lparseOnly).some((flag) => flag !== undefined && flag !== false)) {
    const lparse = withCautions(readAsLparse(request, map));
    return isParsed(lparse) ? lparse : likelier(readAsGringo(request, map), lparse, request.sources);
  }
  const gringo = readAsGringo(request, map);
  const isSettled = isParsed(gringo) && !gringo.hiddenFromLparse;
  if (isSettled && (gringo.unmistakable || isNeutral(gringo.program, request))) return gringo;
  const state = readAsLparse(request, map);
  if (isParsed(gringo) && isParsed(state.context)) return choose(gringo, state, request);
  return likelier(gringo, withCautions(state), request.sources);
}

/** Grounds the reading, or else its fallback. Warnings wait until it is known whose they are. */
export function groundReading<T>(reading: Reading, warn: Warn, ground: (reading: Reading, warn: Warn) => T): T {
  const { reporter, fallback } = reading;
  if (!fallback) return ground(reading, warn);
  const held: Diagnostic[] = [];
  reporter.isTentative = true;
  try {
    return ground(reading, (warning) => (reporter.isTentative ? void held.push(warning) : warn(warning)));
  } catch (error) {
    if (!(error instanceof LparseWouldStop)) throw error;
    held.length = 0;
    return ground(fallback, warn);
  } finally {
    reporter.isTentative = false;
    for (const warning of held) warn(warning);
  }
}

const isParsed = ({ reporter }: Reading): boolean => reporter.errorCount === 0;

/** Of two readings without syntax errors. */
function choose(gringo: GringoContext, state: LparseState, request: ParseRequest): Reading {
  const lparse = state.context;
  const { characteristic, extended, anonymous, divergences } = state;
  const declaresInputs = request.setsExternals && state.externals.length > 0;
  const leansToGringo = gringo.hiddenFromLparse || (!characteristic && (anonymous || declaresInputs || extended));
  if (!leansToGringo && divergences.size === 0) return withWarnings(lparse, state);
  const [gringoIsSafe, lparseIsSafe] = [gringo, lparse].map(({ program }) => request.isSafe(program));
  if (gringoIsSafe && lparseIsSafe) {
    if (leansToGringo) return withWarnings(gringo, state);
    return { ...withWarnings(lparse, state), fallback: characteristic ? undefined : withWarnings(gringo, state) };
  }
  // A `_` that gets no value is a mistake far more often than it is lparse's constant.
  const isGringo = gringoIsSafe || (lparseIsSafe ? anonymous && !characteristic : leansToGringo);
  return isGringo ? gringo : withCautions(state);
}

/** For a reading that is taken although the other dialect accepts the text too. */
function withWarnings(reading: Reading, { divergences }: LparseState): Reading {
  const { program, reporter } = reading;
  program.ambiguous = true;
  for (const { at, lparse, gringo } of divergences.values()) {
    reporter.warn("dialects-differ", at, ...divergenceWarning(lparse, gringo, program.dialect));
  }
  return reading;
}

/** For lparse's reading when it has no rival. */
function withCautions({ context, divergences }: LparseState): Reading {
  for (const { at, caution } of divergences.values())
    if (caution) context.reporter.warn("dialects-differ", at, ...caution);
  return context;
}

function definitions({ constants }: ParseRequest): Source[] {
  return constants.map((text) => ({ name: "--const", text }));
}

function readAsGringo(request: ParseRequest, map: SourceMap): GringoContext {
  const context: GringoContext = {
    program: new ParsedProgram("gringo", { ...request.flags }),
    reporter: new Reporter(map, [...request.warnings]),
    control: request.control,
    include: request.include,
    faultyStatements: [],
    open: [],
    seen: new Set(),
  };
  parseGringo(request.sources, definitions(request), context);
  return context;
}

/** Starts afresh if a head defines a name that was taken for a built-in before. */
function readAsLparse(request: ParseRequest, map: SourceMap, predicates = request.predicates ?? []): LparseState {
  const program = new ParsedProgram("lparse", { ...request.flags });
  const context = {
    program,
    reporter: new Reporter(map, [...request.warnings]),
    control: request.control,
    faultyStatements: [],
  };
  const state = new LparseState(context, new Set(predicates.filter((name) => BUILT_INS.includes(name))));
  parseLparse(request.sources, definitions(request), state);
  const defined = [...state.predicates];
  if (defined.some((name) => state.builtInsUsed.has(name))) return readAsLparse(request, map, defined);
  if (isParsed(context)) finishLparse(state);
  return state;
}

/** Plain facts and rules mean the same in both dialects, which saves reading them twice. */
function isNeutral(program: ParsedProgram, { sources, control }: ParseRequest): boolean {
  const { values, parts } = program;
  if (parts[0].rules.length > 0 || values.hasName("hide") || values.hasName("weight")) return false;
  if (values.hasNameThat((name) => name[0] === "_")) return false;
  if (sources.some(({ text }) => text.includes("%*") || text.includes("#const"))) return false;
  const builtIns = BUILT_INS.filter((name) => values.hasName(name));
  if (builtIns.length === 0) return true;
  const defined = [...headSignatures(program, control)].filter((key) => arityOf(key) > 0).map(functorOf);
  return builtIns.every((name) => defined.includes(values.functor(name)));
}

const GRINGO_WORDS = /#(count|sum|min|max|include|program|script|theory|edge|heuristic|project|defined|true|false)\b/;
const GRINGO_MARKS = /#show[^.\n]*\/|:~|\?\s*$|not\s+not\b|\}\s*[=<>!]|[(,]\s*_\s*[,)]/;
const GRINGO_SIGNS = new RegExp(`${GRINGO_WORDS.source}|${GRINGO_MARKS.source}`, "g");
const LPARSE_SIGNS =
  /^[ \t]*(#?(hide|compute)\b|(const|show|weight)[ \t]+[a-z]|(min|max)imize\b|#(domain|option|weight))|\smod\s/gm;

/** Of two readings of which at least one failed, the one whose errors are worth reporting. */
function likelier(gringo: Reading, lparse: Reading, sources: readonly Source[]): Reading {
  const [gringoErrors, lparseErrors] = [gringo.reporter.errorCount, lparse.reporter.errorCount];
  if (gringoErrors === 0 || lparseErrors === 0) return gringoErrors === 0 ? gringo : lparse;
  const texts = sources.map(({ text }) => text.replace(/%.*/g, ""));
  const count = (signs: RegExp): number => texts.reduce((sum, text) => sum + (text.match(signs)?.length ?? 0), 0);
  // An error that is none of syntax is no evidence against a reading.
  const [gringoReads, lparseReads] = [gringo, lparse].map(({ faultyStatements }) => faultyStatements!.length === 0);
  const lead =
    +gringoReads - +lparseReads ||
    count(GRINGO_SIGNS) - count(LPARSE_SIGNS) ||
    lparseErrors - gringoErrors ||
    gringo.reporter.firstError - lparse.reporter.firstError;
  const [taken, other] = lead >= 0 ? [gringo, lparse] : [lparse, gringo];
  warnOfMixture(taken, other);
  return taken;
}

/** If each dialect stops on a statement that the other accepts, neither's error tells the whole cause. */
function warnOfMixture(taken: Reading, rival: Reading): void {
  const [{ program, reporter, faultyStatements: mine = [] }, { program: other, faultyStatements: theirs = [] }] = [
    taken,
    rival,
  ];
  const [foreign, own] = [mine.find((at) => !theirs.includes(at)), theirs.find((at) => !mine.includes(at))];
  if (foreign === undefined || own === undefined || theirs.length >= LIMITS.diagnostics) return;
  const { file, line } = reporter.sources.place(foreign);
  const message = `this statement is in ${program.dialect}'s language, but one at ${file}:${line} is in ${other.dialect}'s`;
  reporter.warn("dialects-differ", own, message, "all files of a program must keep to one dialect");
}
