import type { Control } from "../base/control.js";
import { parseGringo, type GringoContext } from "./gringo/parser.js";
import { LparseState, divergenceWarning } from "./lparse/context.js";
import { finishLparse } from "./lparse/domains.js";
import { parseLparse } from "./lparse/parser.js";
import { BUILT_INS } from "./lparse/terms.js";
import { Reporter } from "./reporter.js";
import type { Dialect, LparseFlags } from "./settings.js";
import { SourceMap, type Source } from "./source.js";
import { ParsedProgram } from "./tree.js";

export interface ParseRequest {
  sources: readonly Source[];
  dialect: Dialect | "auto";
  flags: LparseFlags;
  setsExternals: boolean;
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
}

/** Parses the files in the dialect that is asked for, or else in the one that the evidence points to. */
export function parse(request: ParseRequest): Reading {
  const map = new SourceMap();
  if (request.dialect === "lparse") return readAsLparse(request, map).context;
  if (request.dialect === "gringo") return readAsGringo(request, map);
  if (Object.values(request.flags).some((flag) => flag !== undefined && flag !== false)) {
    const lparse = readAsLparse(request, map).context;
    return lparse.reporter.errorCount === 0 ? lparse : likelier(readAsGringo(request, map), lparse, request.sources);
  }
  const gringo = readAsGringo(request, map);
  const isGringo = gringo.reporter.errorCount === 0;
  if (isGringo && (gringo.program.unmistakable || isNeutral(gringo.program, request.sources))) return gringo;
  const state = readAsLparse(request, map);
  const lparse = state.context;
  if (!isGringo || lparse.reporter.errorCount > 0) return likelier(gringo, lparse, request.sources);
  if (state.characteristic) return lparse;
  if (state.anonymous || (request.setsExternals && lparse.program.withheld.size > 0)) return gringo;
  if (state.extended) return request.isSafe(gringo.program) || !request.isSafe(lparse.program) ? gringo : lparse;
  if (state.divergences.length > 0 && !request.isSafe(gringo.program)) return lparse;
  lparse.program.ambiguous = true;
  for (const divergence of state.divergences) {
    lparse.reporter.warn("other", divergence.at, ...divergenceWarning(divergence));
  }
  return lparse;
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
    open: [],
    seen: new Set(),
  };
  parseGringo(request.sources, definitions(request), context);
  return context;
}

function readAsLparse(request: ParseRequest, map: SourceMap): LparseState {
  const program = new ParsedProgram("lparse", { ...request.flags });
  const state = new LparseState({
    program,
    reporter: new Reporter(map, [...request.warnings]),
    control: request.control,
  });
  parseLparse(request.sources, definitions(request), state);
  if (state.context.reporter.errorCount === 0) finishLparse(state);
  return state;
}

/** Plain facts and rules mean the same in both dialects, which saves reading them twice. */
function isNeutral(program: ParsedProgram, sources: readonly Source[]): boolean {
  return (
    program.parts[0].rules.length === 0 &&
    !["hide", "weight", ...BUILT_INS].some((name) => program.values.hasName(name)) &&
    !sources.some(({ text }) => text.includes("%*") || text.includes("#const"))
  );
}

const GRINGO_WORDS = /#(count|sum|min|max|include|program|script|theory|edge|heuristic|project|defined|true|false)\b/;
const GRINGO_MARKS = /#show[^.\n]*\/|:~|not\s+not\b|\}\s*[=<>!]|[(,]\s*_\s*[,)]/;
const GRINGO_SIGNS = new RegExp(`${GRINGO_WORDS.source}|${GRINGO_MARKS.source}`, "g");
const LPARSE_SIGNS =
  /^[ \t]*(#?(hide|compute)\b|(const|show|weight)[ \t]+[a-z]|(min|max)imize\b|#(domain|option|weight))|\smod\s/gm;

/** Of two readings of which at least one failed, the one whose errors are worth reporting. */
function likelier(gringo: Reading, lparse: Reading, sources: readonly Source[]): Reading {
  const [gringoErrors, lparseErrors] = [gringo.reporter.errorCount, lparse.reporter.errorCount];
  if (gringoErrors === 0 || lparseErrors === 0) return gringoErrors === 0 ? gringo : lparse;
  const texts = sources.map(({ text }) => text.replace(/%.*/g, ""));
  const count = (signs: RegExp): number => texts.reduce((sum, text) => sum + (text.match(signs)?.length ?? 0), 0);
  const lead =
    count(GRINGO_SIGNS) - count(LPARSE_SIGNS) ||
    lparseErrors - gringoErrors ||
    gringo.reporter.firstError - lparse.reporter.firstError;
  return lead >= 0 ? gringo : lparse;
}
