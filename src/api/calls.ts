import { faultIn } from "../analyse/abstraction/request.js";
import type { Abstraction } from "../analyse/abstraction/results.js";
import type { Inspection } from "../analyse/inspection/results.js";
import type { Equivalence, Finding, Verdict } from "../analyse/results.js";
import { givenAtoms, checkOptions, inputOf, inputToSolve, questionOf } from "./arguments.js";
import { exchange, outcome, pooled, solveResult, streamed, withDiagnostics, type Exchange } from "./exchange.js";
import type { Job } from "./protocol.js";
import type {
  AnswerSet,
  CheckOptions,
  Diagnosed,
  EquivalenceOptions,
  ExplainOptions,
  GivenAnswer,
  GroundOptions,
} from "./types.js";
import type { AbstractOptions, InspectOptions, Program, ProgramOptions, SolveOptions, SolveResult } from "./types.js";

async function begin(job: Job, options: ProgramOptions): Promise<Exchange> {
  return exchange(await pooled(options.signal), job, options);
}

function beginSolving(program: Program, options: SolveOptions, streams: boolean): Promise<Exchange> {
  checkOptions(options, "solve");
  return begin(
    { kind: "solve", input: inputToSolve(program, options), question: questionOf(options, streams) },
    options,
  );
}

/** Finds one answer set, an optimal one, or as many as are asked for. At the time limit it gives what it has. */
export async function solve(program: Program, options: SolveOptions = {}): Promise<SolveResult> {
  return solveResult(await beginSolving(program, options, false));
}

/** Searches only as far as it is read. When optimising, each answer set is better than the last, up to an optimum. */
export function answerSets(program: Program, options: SolveOptions = {}): AsyncGenerator<AnswerSet, void> {
  return streamed(() => beginSolving(program, options, true));
}

/** The program without variables. */
export async function ground(program: Program, options: GroundOptions = {}): Promise<string> {
  checkOptions(options, "ground");
  return outcome(await begin({ kind: "ground", input: inputOf(program, options), format: options.format }, options));
}

/** Whether an answer set shows just these atoms, and if not, why not. */
export async function check(
  program: Program,
  answer: GivenAnswer,
  options: CheckOptions = {},
): Promise<Diagnosed<Verdict>> {
  checkOptions(options, "check");
  return withDiagnostics(
    await begin(
      { kind: "check", input: inputOf(program, options), answer: givenAtoms(answer), step: options.step },
      options,
    ),
  );
}

/** Why an atom is true or false in an answer set, or why there is no answer set. */
export async function explain(program: Program, options: ExplainOptions = {}): Promise<Diagnosed<Finding>> {
  checkOptions(options, "explain");
  const atom = options.atom === undefined ? undefined : [options.atom];
  const answer = options.answer === undefined ? undefined : givenAtoms(options.answer);
  return withDiagnostics(
    await begin({ kind: "explain", input: inputOf(program, options), atom, answer, step: options.step }, options),
  );
}

/** Solves a simpler program that loses no answer set, to show which atoms or objects matter. */
export async function abstract(text: Program, options: AbstractOptions): Promise<Diagnosed<Abstraction>> {
  checkOptions(options, "abstract");
  const { omit, omitAbout, sort, clusters, grid, refine, maxAnswers, why, program } = options;
  const request = { omit, omitAbout, sort, clusters, grid, refine, maxAnswers, why, program };
  const fault = faultIn(request);
  if (fault) throw new TypeError(fault.join("; "));
  return withDiagnostics(await begin({ kind: "abstract", input: inputOf(text, options), request }, options));
}

/** What bears on the cost of solving a program: sizes by rule, loops, odd cycles and the backdoor. */
export async function inspect(program: Program, options: InspectOptions = {}): Promise<Diagnosed<Inspection>> {
  checkOptions(options, "inspect");
  const { step, kernel, extraModels } = options;
  const request = { step, kernel, extraModels };
  return withDiagnostics(await begin({ kind: "inspect", input: inputOf(program, options), request }, options));
}

/** Whether two programs have the same answer sets. Constants and facts go to both. */
export async function equivalent(
  first: Program,
  second: Program,
  options: EquivalenceOptions = {},
): Promise<Diagnosed<Equivalence>> {
  checkOptions(options, "equivalent");
  const { notion = "visible", inputs = [], optMode } = options;
  const input = inputOf(first, options);
  const other = { ...input, files: inputOf(second, {}).files };
  return withDiagnostics(
    await begin(
      { kind: "equivalent", sides: [input, other], notion, inputs, ignoresCosts: optMode === "ignore" },
      options,
    ),
  );
}
