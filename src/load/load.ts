/** From files in any supported form to one ground program. */
import { UNLIMITED, type Control } from "../base/control.js";
import { Features, type Uses } from "../base/features/features.js";
import { heeding } from "../base/warnings.js";
import { refuseNet } from "../formats/net-format.js";
import { Grounder, isSafe } from "../ground/grounder.js";
import { Profile } from "../ground/profile.js";
import { warnOfUndefinedAtoms } from "../ground/undefined-atoms.js";
import { featuresOf } from "../program/features.js";
import type { GroundProgram } from "../program/ground-program.js";
import { groundReading, parse, type Reading } from "../syntax/dialect.js";
import { featuresOfText } from "../syntax/features.js";
import type { Reporter } from "../syntax/reporter.js";
import type { Source } from "../syntax/source.js";
import type { ParsedProgram } from "../syntax/tree.js";
import { decode, type InputFile } from "./decode.js";
import { withSemantics } from "./semantics.js";
import { groundFormOf, readGroundFile, usesOfFile } from "./ground-files.js";
import { groundFor } from "./grounding.js";
import { JoinedProgram } from "./join.js";
import type { Host, LoadedProgram, SourceProgram } from "./loaded.js";
import { flagsOf, usesOfFlags, usesOfTask, type Task } from "./task.js";

export type { Host, LoadedProgram, ScriptRunner, SourceProgram } from "./loaded.js";

/** A task on its way. */
interface Loading {
  task: Task;
  host: Host;
  control: Control;
  warn: LoadedProgram["warn"];
  features: Features;
}

/** How many checkpoints a program is given to show its dialect without its facts, which it may need in order to end. */
const TRIAL_CHECKPOINTS = 10_000;

export function loadProgram(files: readonly InputFile[], task: Task = {}, host: Host = {}): LoadedProgram {
  const features = Features.NONE.with({ ...usesOfTask(task), facts: host.extend !== undefined });
  const warn = heeding(task.warnings ?? [], (warning) => host.warn?.(warning));
  const loading = { task, host, control: host.control ?? UNLIMITED, warn, features };
  const sources = files.map((file) => decode(file, host.decompress));
  sources.forEach(refuseNet);
  const isLoneGround = sources.length === 1 && groundFormOf(sources[0]);
  return withSemantics(isLoneGround ? loadGround(sources[0], loading) : loadJoined(sources, loading), task);
}

/** Gives a program that came ground a grounder, so that its atoms have names and it can grow. Of several steps, it takes all. */
export function withGrounder(loaded: LoadedProgram, control: Control, profile?: Profile): SourceProgram {
  const { program, grounder, incremental, warn } = loaded;
  if (grounder) return { ...loaded, grounder };
  while (incremental?.hasStep(1)) incremental.groundNextStep();
  const loading = { task: { dialect: "gringo" }, host: { profile }, control, warn, features: Features.NONE } as const;
  const named = loadSource([], loading, [program]);
  return { ...named, features: named.features.with(featuresOf(named.program)), warn, isJoined: true };
}

function loadGround(source: Source, { task, control, warn, features }: Loading): LoadedProgram {
  const uses: Uses = {
    ...usesOfFlags(task),
    groundInput: { name: `${source.name}, which is ground already` },
    formula: !["smodels", "aspif"].includes(groundFormOf(source)!),
  };
  const known = features.with(uses);
  const file = readGroundFile(source, control, warn);
  return { ...file, features: known.with(usesOfFile(file, source)), warn };
}

function loadJoined(sources: readonly Source[], loading: Loading): LoadedProgram {
  const files = new Map(sources.filter(groundFormOf).map((source) => [source.name, source]));
  if (files.size === 0) return loadSource(sources, loading, []);
  let { features } = loading;
  const programs = [...files.values()].map((source) => {
    const file = readGroundFile(source, loading.control, loading.warn);
    features = features.with({ ...usesOfFile(file, source), joined: { name: `the ground file ${source.name}` } });
    return file.program;
  });
  const others = sources.filter(({ name }) => !files.has(name));
  const task: Task = { ...loading.task, dialect: "gringo" };
  return { ...loadSource(others, { ...loading, task, features }, programs), isJoined: true };
}

function loadSource(sources: readonly Source[], loading: Loading, ground: readonly GroundProgram[]): SourceProgram {
  const { task, host, control } = loading;
  const { dialect = "auto", constants = [], warnings = [], setsExternals = false, predicates } = task;
  const read = (): Reading =>
    parse({
      ...{ sources, dialect, flags: flagsOf(task), setsExternals, predicates, constants, warnings, control },
      include: (path, from) => {
        const file = host.include?.(path, from);
        return file && decode(file, host.decompress);
      },
      isSafe: (program) => isSafe(program, control),
    });
  let reading = read();
  if (reading.fallback && host.extend)
    reading = stopsLparse(read(), loading) ? reading.fallback : { ...reading, fallback: undefined };
  return groundReading(
    reading,
    (warning) => host.warn?.(warning),
    (each, warn) => groundText(each, { ...loading, host: { ...host, warn } }, ground),
  );
}

/** Whether lparse would stop on the text alone, since the facts that the host adds must not decide the dialect. */
function stopsLparse(reading: Reading, loading: Loading): boolean {
  const ending = new Error("the trial has ended");
  let checkpoints = 0;
  const checkpoint: Control["checkpoint"] = (describe) => {
    if (++checkpoints > TRIAL_CHECKPOINTS) throw ending;
    loading.control.checkpoint(describe);
  };
  const trial: Loading = { ...loading, task: {}, host: {}, control: { ...UNLIMITED, checkpoint } };
  try {
    return groundReading(
      reading,
      () => undefined,
      (each) => each !== reading || !groundText(each, trial, []),
    );
  } catch (error) {
    if (error !== ending) throw error;
    return false;
  }
}

function groundText(
  { program: parsed, reporter }: Reading,
  loading: Loading,
  ground: readonly GroundProgram[],
): SourceProgram {
  const { task, host, control } = loading;
  const { profile = new Profile(), warn = () => undefined } = host;
  const joined = ground.map((program) => new JoinedProgram(program, parsed.values, !loading.features.has("joined")));
  const defined = new Set(joined.flatMap((each) => each.predicates()));
  let { features } = loading;
  if (reporter.errorCount === 0) {
    features = features.with({
      source: true,
      ...usesOfFlags(parsed.flags),
      ...featuresOfText(parsed, reporter.sources),
    });
    host.extend?.(parsed, reporter.sources);
    features = features.with({ main: runScripts(parsed, reporter, host) });
    if (reporter.errorCount === 0)
      warnOfUndefinedAtoms(parsed, reporter, control, {
        defined,
        onRequest: features.has("main") || features.has("session"),
      });
  }
  reporter.flush(warn);
  const grounder = new Grounder(parsed, reporter, { control, profile, warn });
  const { program } = grounder;
  const heeded = heeding(reporter.warningWords, warn);
  return groundFor(
    task,
    { program, dialect: parsed.dialect, features, warn: heeded, grounder, defined },
    joined,
    control,
  );
}

/** As `ScriptRunner.attach`. */
export function runScripts(parsed: ParsedProgram, reporter: Reporter, { scripts }: Host): Uses["main"] {
  if (!scripts && parsed.scripts.length > 0) {
    const hint = "compute its results beforehand, as facts";
    reporter.error("unsupported", parsed.scripts[0].at, "#script is not supported here", hint);
  }
  return scripts?.attach(parsed, reporter.sources) ?? false;
}
