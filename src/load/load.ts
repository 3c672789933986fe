import { UNLIMITED, type Control } from "../base/control.js";
import { inputError, type Diagnostic } from "../base/errors.js";
import { AspifReader, looksLikeAspif } from "../formats/read/aspif.js";
import { readDimacs } from "../formats/formulas/dimacs-reader.js";
import { readOpb } from "../formats/formulas/opb-reader.js";
import { formulaFormat, type FormulaFormat } from "../formats/formulas/recognise.js";
import { refuseNet } from "../formats/net-format.js";
import { looksLikeSmodels, readSmodels } from "../formats/read/smodels.js";
import { Grounder, isSafe } from "../ground/grounder.js";
import { incrementalSteps, type Incremental } from "../ground/incremental.js";
import { KeptFacts } from "../ground/kept-facts.js";
import { LAZINESS, type Laziness } from "../ground/lazy/laziness.js";
import { Profile } from "../ground/profile.js";
import { inlineTotals } from "../ground/totals/inline.js";
import { showTotals } from "../ground/totals/show.js";
import { warnOfUndefinedAtoms } from "../ground/undefined-atoms.js";
import type { GroundProgram } from "../program/ground-program.js";
import { groundReading, parse } from "../syntax/dialect.js";
import type { Reporter } from "../syntax/reporter.js";
import type { Dialect, LparseFlags } from "../syntax/settings.js";
import type { Source, SourceMap } from "../syntax/source.js";
import type { ParsedProgram, Signature } from "../syntax/tree.js";
import { decode, type Gunzip, type InputFile } from "./decode.js";
import { hasExtensions, withExtensions } from "./extensions.js";
import { checkJoinedCosts, JoinedProgram } from "./join.js";

export interface LoadOptions extends LparseFlags {
  dialect?: Dialect | "auto";
  /** Each as `name=value`. */
  constants?: readonly string[];
  /** External atoms will be given values, so `#external` is evidence for gringo's dialect, where it declares atoms. */
  setsExternals?: boolean;
  /** Other parts than `base` may be asked for later. */
  growsOnRequest?: boolean;
  /** The names of predicates whose facts `extend` adds. */
  predicates?: readonly string[];
  /** The program will only be solved, once, with these settings. Its atoms need then not all be ground. */
  solves?: { enumMode: "auto" | "brave" | "cautious" | "domRec"; project: string | undefined; heuristic?: "domain" };
  /** The program is left unground if its dialect is certain, for an analysis that works on its rules. */
  readsOnly?: boolean;
  /** Facts stay in the bodies of ground rules. */
  keepsFacts?: boolean;
  /** Lets the ground program lack large constraints. Only a `Session` of the loaded program then knows them. */
  laziness?: Laziness;
  /** The values of -W. */
  warnings?: readonly string[];
}

export interface ScriptRunner {
  /** Runs the program's new scripts, and gives it its functions. Tells whether grounding is left to a script. */
  attach(parsed: ParsedProgram, sources: SourceMap): boolean;
}

/** What loading needs from its surroundings. */
export interface Host {
  control?: Control;
  warn?(warning: Diagnostic): void;
  /** Finds the file that `#include "path"` names in the file called `from`. One file must always get one name. */
  include?(path: string, from: string): InputFile | undefined;
  gunzip?: Gunzip;
  /** May add to the program once it is read. */
  extend?(parsed: ParsedProgram, sources: SourceMap): void;
  profile?: Profile;
  scripts?: ScriptRunner;
}

export type { Incremental };

type GroundForm = "smodels" | "aspif" | FormulaFormat;

export interface LoadedProgram {
  program: GroundProgram;
  dialect: Dialect | GroundForm;
  incremental?: Incremental;
  /** Some of its rules came ground, so the grounder has no source for them. */
  isJoined?: boolean;
  /** What ground it, unless it came ground. */
  grounder?: Grounder;
  /** The predicates in its heads, so that text that is added is not warned of using them. */
  defined?: Set<Signature>;
}

export type SourceProgram = LoadedProgram & { grounder: Grounder };

/** From files in any supported form to one ground program. */
export function loadProgram(files: readonly InputFile[], options: LoadOptions = {}, host: Host = {}): LoadedProgram {
  return withExtensions(loadFiles(files, options, host), options);
}

function loadFiles(files: readonly InputFile[], options: LoadOptions, host: Host): LoadedProgram {
  const sources = files.map((file) => decode(file, host.gunzip));
  sources.forEach(refuseNet);
  const ground = sources.find(groundFormOf);
  if (!ground) return loadSource(sources, options, host);
  if (sources.length > 1) return loadJoined(sources, options, host);
  if (host.extend)
    throw inputError(
      "incompatible",
      `facts cannot be added to ${ground.name}, which is ground already`,
      "give the source program",
    );
  return loadGround(ground, options, host.control ?? UNLIMITED);
}

function groundFormOf({ text }: Source): GroundForm | undefined {
  return looksLikeAspif(text) ? "aspif" : (formulaFormat(text) ?? (looksLikeSmodels(text) ? "smodels" : undefined));
}

function loadJoined(sources: readonly Source[], options: LoadOptions, host: Host): LoadedProgram {
  const files = new Map(sources.filter(groundFormOf).map((source) => [source.name, source]));
  const programs = [...files].map(([name, source]) => {
    const { program, incremental } = loadGround(source, {}, host.control ?? UNLIMITED);
    if (!incremental && options.dialect !== "lparse") return program;
    const partner = incremental ? "other files, since it has several steps" : "files in lparse's language";
    throw inputError(
      "incompatible",
      `${name} is a ground program, which cannot be joined with ${partner}`,
      "give it alone",
    );
  });
  const others = sources.filter(({ name }) => !files.has(name));
  const loaded = loadSource(others, { ...options, dialect: "gringo" }, host, programs);
  checkJoinedCosts(loaded.program);
  return { ...loaded, isJoined: true };
}

function loadSource(
  sources: readonly Source[],
  options: LoadOptions,
  host: Host,
  ground: readonly GroundProgram[] = [],
): LoadedProgram {
  const {
    dialect = "auto",
    constants = [],
    warnings = [],
    setsExternals = false,
    growsOnRequest,
    readsOnly,
    keepsFacts,
    predicates,
    solves,
    laziness,
    ...flags
  } = options;
  const { control = UNLIMITED, profile = new Profile(), warn = () => undefined } = host;
  const reading = parse({
    sources,
    dialect,
    flags,
    setsExternals,
    predicates,
    constants,
    warnings,
    control,
    include: (path, from) => {
      const file = host.include?.(path, from);
      return file && decode(file, host.gunzip);
    },
    isSafe: (program) => isSafe(program, control),
  });
  return groundReading(reading, warn, ({ program: parsed, reporter }, warn) => {
    const joined = ground.map((program) => new JoinedProgram(program, parsed.values));
    const defined = new Set(joined.flatMap((each) => each.predicates()));
    if (parsed.incremental && joined.length > 0)
      reporter.error(
        "incompatible",
        parsed.incrementalAt,
        "<incmode> cannot be joined with a ground program",
        "give its source",
      );
    if (reporter.errorCount === 0) host.extend?.(parsed, reporter.sources);
    const isDriven = reporter.errorCount === 0 && runScripts(parsed, reporter, host);
    if (isDriven && (joined.length > 0 || parsed.flags.partial || parsed.flags.preference)) {
      const other = joined.length > 0 ? "a ground file" : parsed.flags.partial ? "--partial" : "--priorities";
      throw inputError(
        "incompatible",
        `a script with a main function is not supported with ${other}`,
        "leave one of them out",
      );
    }
    if (reporter.errorCount === 0)
      warnOfUndefinedAtoms(parsed, reporter, control, { defined, onRequest: growsOnRequest || isDriven });
    reporter.flush(warn);
    const grounder = new Grounder(parsed, reporter, { control, profile, warn });
    if (keepsFacts) grounder.runtime.keptFacts = new KeptFacts(grounder.runtime);
    const needsAll = parsed.flags.partial ? "--partial" : keepsFacts && "--keep-facts";
    if (!needsAll) grounder.runtime.laziness = laziness;
    else if (laziness === LAZINESS.always)
      throw inputError("incompatible", `--lazy=always is not supported with ${needsAll}`, "leave one of them out");
    const loaded = { program: grounder.program, dialect: parsed.dialect, grounder, defined };
    if (isDriven) return loaded;
    if (parsed.incremental) return { ...loaded, incremental: incrementalSteps(grounder) };
    if (readsOnly && joined.length === 0 && !parsed.tentative && isSafe(parsed, control)) return loaded;
    const reasonsAboutShown = solves?.enumMode !== "auto" || solves.project !== undefined;
    // The domain heuristic may steer by any atom, and a ground file may use any.
    const totals =
      solves && solves.enumMode !== "domRec" && !solves.heuristic && joined.length === 0 && !hasExtensions(parsed)
        ? inlineTotals(grounder.runtime, reasonsAboutShown)
        : [];
    grounder.ground([["base"]], () => joined.forEach((each) => each.addTo(grounder)));
    showTotals(totals, grounder.runtime);
    return loaded;
  });
}

/** Tells whether grounding is left to a script. */
export function runScripts(parsed: ParsedProgram, reporter: Reporter, { scripts }: Host): boolean {
  if (!scripts && parsed.scripts.length > 0)
    reporter.error(
      "unsupported",
      parsed.scripts[0].at,
      "#script is not supported here",
      "compute its results beforehand, as facts",
    );
  return scripts?.attach(parsed, reporter.sources) ?? false;
}

function loadGround(source: Source, options: LoadOptions, control: Control): LoadedProgram {
  const refuse = (what: string): Error =>
    inputError(
      "incompatible",
      `${what} cannot apply to ${source.name}, which is ground already`,
      "give wasmodels the source program",
    );
  if (options.semantics === "conditional") throw refuse("--semantics=conditional");
  if (options.laziness === LAZINESS.always) throw refuse("--lazy=always");
  if (options.constants?.length) throw refuse("--const");
  const { domains, defaultWeight, plainBuiltins, dropQuotes, separateWeights, allSymbols } = options;
  if (domains || defaultWeight !== undefined || plainBuiltins || dropQuotes || separateWeights || allSymbols) {
    throw refuse("a grounding flag of lparse");
  }
  const dialect = groundFormOf(source)!;
  if (dialect === "smodels") return { program: readSmodels(source, control), dialect };
  if (dialect === "opb") return { program: readOpb(source, control), dialect };
  if (dialect !== "aspif") return { program: readDimacs(source, dialect === "wcnf", control), dialect };
  const reader = new AspifReader(source, control);
  const incremental: Incremental = {
    isEndless: false,
    hasStep: (step) => step === 0 || reader.hasMore,
    stopsAt: () => false,
    groundNextStep: () => reader.readStep(),
  };
  return { program: reader.program, dialect, ...(reader.hasMore && { incremental }) };
}
