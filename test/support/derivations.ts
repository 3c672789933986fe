/**
 * Checks each constraint that the core derives against known answer sets, at the moment of its derivation. Unlike brute
 * force that works at any size, and names the technique that has cut an answer off.
 */
import type { Backend } from "../../src/backends/backend.js";
import type { CoreBackend } from "../../src/backends/core/core.js";
import type { Derived } from "../../src/backends/core/module.js";
import { UNLIMITED } from "../../src/base/control.js";
import { anyBackend } from "../../src/solve/any-backend.js";
import { Session } from "../../src/solve/session.js";
import { DEFAULT_SETTINGS, type SolveSettings } from "../../src/solve/settings.js";
import { Summary, type Answer } from "../../src/solve/summary.js";
import { Kind, KINDS, Origin } from "../../src/translate/theory.js";
import { compareCosts } from "./oracle.js";

export interface Known {
  /** By atom, 1 if it is true. */
  truth: Uint8Array;
  costs: number[];
}

interface Definition {
  output: number;
  literals: Int32Array;
  weights: Float64Array | undefined;
  bound: number;
}

function definitionsIn(records: Int32Array, numbers: Float64Array): Definition[] {
  const definitions: Definition[] = [];
  for (let at = 0, numberAt = 0; at < records.length;) {
    const [kind, isOfQuery, size] = [records[at] % KINDS, records[at++] >= KINDS * Origin.Query, records[at++]];
    const output = kind === Kind.And || kind === Kind.Sum ? records[at++] : 0;
    const literals = records.subarray(at, (at += size));
    const isPlain = kind === Kind.Clause || kind === Kind.And;
    const bound = isPlain ? size : numbers[numberAt++];
    const weights = isPlain || kind === Kind.Edge ? undefined : numbers.subarray(numberAt, (numberAt += size));
    if (output !== 0) definitions.push({ output, literals, weights, bound });
    // A sum that is decided defines its output by a unit.
    else if (kind === Kind.Clause && size === 1 && !isOfQuery)
      definitions.push({ output: literals[0], literals: new Int32Array(0), weights, bound: 0 });
  }
  return definitions;
}

/** A known answer set, as a model of all the premises so far. */
class Witness {
  /** A premise of the query has excluded it, so it has no more to say. */
  isExcluded = false;
  /** By variable: 1, -1, or 0 until it is known. */
  private readonly values = [0, 1];
  /** The variables that nothing defines and that only switch constraints on. They are true for as long as they can be. */
  private readonly guards = new Set<number>();

  constructor(
    readonly known: Known,
    literalOf: Int32Array,
  ) {
    for (let atom = 1; atom < literalOf.length; atom++) {
      if (Math.abs(literalOf[atom]) > 1) this.set(literalOf[atom], known.truth[atom] === 1);
    }
  }

  has(literals: readonly number[]): boolean {
    return literals.every((literal) => this.known.truth[Math.abs(literal)] === +(literal > 0));
  }

  /** The guards of a query whose assumptions it lacks are false. */
  extend(variableCount: number, definitions: Definition[], assumptions: readonly number[]): void {
    const outputs = new Set(definitions.map(({ output }) => Math.abs(output)));
    for (let variable = 2; variable <= variableCount; variable++) {
      if (this.values[variable] || outputs.has(variable)) continue;
      this.set(variable, this.has(assumptions));
      this.guards.add(variable);
    }
    for (let open = definitions, before = Infinity; open.length < before;) {
      before = open.length;
      open = open.filter((definition) => !this.valueOf(definition.output) && !this.evaluate(definition));
    }
  }

  /** Returns false if the constraint breaks its claim. `best` are the costs of the best answer that search has found. */
  hear({ origin: { standing }, literals, weights, degree }: Derived, best: number[] | undefined): boolean {
    const isPremise = standing === "query" || standing === "optimal";
    if (isPremise) for (const literal of literals) this.guards.delete(literal);
    let sum = 0n;
    for (let i = 0; i < literals.length && sum < degree; i++) if (this.valueOf(literals[i]) >= 0) sum += weights[i];
    if (sum >= degree) return true;
    if (!isPremise || (standing === "optimal" && compareCosts(this.known.costs, best!) <= 0)) return false;
    const guard = literals.reduce((last, literal) => (this.guards.has(-literal) ? Math.max(last, -literal) : last), 0);
    if (guard === 0) this.isExcluded = true;
    else this.set(guard, false);
    return true;
  }

  private valueOf(literal: number): number {
    return Math.sign(literal) * (this.values[Math.abs(literal)] ?? 0);
  }

  private set(literal: number, isTrue: boolean): void {
    while (this.values.length <= Math.abs(literal)) this.values.push(0);
    this.values[Math.abs(literal)] = isTrue === literal > 0 ? 1 : -1;
  }

  /** Returns whether the inputs were known. */
  private evaluate({ output, literals, weights, bound }: Definition): boolean {
    let sum = 0;
    for (let i = 0; i < literals.length; i++) {
      if (this.valueOf(literals[i]) === 0) return false;
      if (this.valueOf(literals[i]) > 0) sum += weights?.[i] ?? 1;
    }
    this.set(output, sum >= bound);
    return true;
  }
}

export interface Question {
  settings?: Partial<SolveSettings>;
  assumptions?: readonly number[];
}

export interface Hearing {
  /** Of the last question. */
  summary: Summary;
  last: Known | undefined;
  /** By the label of their origin, how many constraints some witness has seen. */
  counts: Map<string, number>;
}

const OUT_OF_TICKS = new Error("the ticks are spent");

class Jury {
  readonly counts = new Map<string, number>();
  assumptions: readonly number[] = [];
  best: number[] | undefined;
  private witnesses: Witness[] = [];
  /** What has happened during translation, when the atoms' variables are not yet known. */
  private backlog: (() => void)[] | undefined = [];

  constructor(private readonly known: Known[]) {}

  attend(backend: CoreBackend, literalOf: () => Int32Array): void {
    const [send, solve] = [backend["send"].bind(backend), backend.solve.bind(backend)];
    const inTurn = (event: () => void): unknown => (this.backlog ? this.backlog.push(event) : event());
    let pending: Definition[] = [];
    let variables = 0;
    const extend = (): void => this.witnesses.forEach((each) => each.extend(variables, pending, this.assumptions));
    backend.listenToDerivations((derived) => inTurn(() => this.hear(derived)));
    backend["send"] = (count, records, weights) => {
      const definitions = definitionsIn(records.slice(), weights.slice());
      [variables, pending] = [count, this.backlog ? pending.concat(definitions) : definitions];
      if (!this.backlog) extend();
      send(count, records, weights);
    };
    backend.solve = (assumptions, budget) => {
      if (this.backlog) {
        backend.theory.offer();
        this.witnesses = this.known.map((known) => new Witness(known, literalOf()));
        extend();
        for (const event of this.backlog) event();
        this.backlog = undefined;
      }
      return solve(assumptions, budget);
    };
  }

  /** What the task concludes is no constraint, but must spare the answer sets too. */
  judge({ result, optimisation }: Summary): void {
    for (const { known } of this.witnesses.filter((witness) => witness.has(this.assumptions))) {
      if (result === "UNSATISFIABLE") throw new Error("the verdict has cut off an answer set");
      const least = optimisation?.proven ? optimisation.costs! : optimisation?.lowerBound.slice(0, 1);
      if (least && compareCosts(known.costs, least) < 0) throw new Error("the lower bound has cut off an answer set");
    }
  }

  private hear(derived: Derived): void {
    const { label } = derived.origin;
    if (this.witnesses.every(({ isExcluded }) => isExcluded)) return;
    this.counts.set(label, (this.counts.get(label) ?? 0) + 1);
    if (this.witnesses.every((witness) => witness.isExcluded || witness.hear(derived, this.best))) return;
    const terms = derived.literals.slice(0, 20).map((literal, i) => `${derived.weights[i]} [${literal}]`);
    throw new Error(
      `${label} cut off an answer set, by constraint ${derived.id}: ${terms.join(" + ")} >= ${derived.degree}`,
    );
  }
}

/** Asks one session the questions, each for at most so many ticks. It throws if a known answer set is cut off. */
export async function solveWatched(
  loaded: ConstructorParameters<typeof Session>[0],
  known: Known[],
  questions: Question[],
  mostTicks: number,
): Promise<Hearing> {
  const jury = new Jury(known);
  let backend: CoreBackend | undefined;
  let end = mostTicks;
  const ticks = (): number => backend?.["wasm"].exports.ticks() ?? 0;
  const pause = (): Promise<void> => (ticks() > end ? Promise.reject(OUT_OF_TICKS) : Promise.resolve());
  const makeBackend = async (...given: Parameters<typeof anyBackend>): Promise<Backend> => {
    backend = (await anyBackend(...given)) as CoreBackend;
    if (known.length > 0) jury.attend(backend, () => session["search"]!.literalOf);
    return backend;
  };
  const isSingleUse = questions.length === 1 && !questions[0].assumptions;
  const session = new Session(loaded, { ...UNLIMITED, pause }, { makeBackend, isSingleUse });
  const hearing: Hearing = { summary: new Summary(), last: undefined, counts: jury.counts };
  const onAnswer = (answer: Answer): void => {
    const truth = new Uint8Array(loaded.program.atomCount + 1).map((_, atom) => +(atom > 0 && answer.holds(atom)));
    hearing.last = { truth, costs: (jury.best = answer.costs ?? []) };
  };
  try {
    for (const { settings, assumptions = [] } of questions) {
      [jury.assumptions, hearing.summary, end] = [assumptions, new Summary(), ticks() + mostTicks];
      const query = { settings: { ...DEFAULT_SETTINGS, ...settings }, summary: hearing.summary, onAnswer };
      await session.solve({ ...query, assumptions: () => assumptions }).catch((error: unknown) => {
        if (error !== OUT_OF_TICKS) throw error;
      });
      jury.judge(hearing.summary);
    }
  } finally {
    session.dispose();
  }
  return hearing;
}
