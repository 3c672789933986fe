import { ALWAYS } from "../../program/ground-program.js";
import type { Term } from "../../syntax/tree.js";
import { NO_VALUE, TUPLE, type Value } from "../../syntax/values/values.js";
import type { Clause, Linker, Stage, Statement, Target } from "./clause.js";
import { NEVER } from "../emitter.js";
import { JoinStatement } from "./join-statement.js";
import type { KeptFacts } from "../kept-facts.js";
import { ConstraintStatement } from "../lazy/constraint-statement.js";
import type { Runtime } from "../runtime.js";
import { ABSENT } from "../store/table.js";

/** Added to the sign of a silent goal. */
const SILENT = 4;

/** A clause without variables needs no generated code, and little memory: a program may have millions. */
export class GroundStatement implements Statement {
  /** The literals before this one are known to be possible. */
  private cursor: number;

  constructor(
    readonly at: number,
    /** With a target, the tuple of its terms. Without, the head atom, or NO_VALUE for a constraint. */
    private readonly head: Value,
    /** From `from` to `to`, for each literal: a cell for its node, its sign and its atom. */
    private readonly literals: number[] | Int32Array,
    private readonly from: number,
    private readonly to: number,
    private readonly runtime: Runtime,
    private readonly target?: Omit<Target, "terms">,
  ) {
    this.cursor = from;
  }

  link(linker: Linker): void {
    const { literals, target, head } = this;
    if (target) for (const atom of target.provides) linker.provide(atom);
    else if (head !== NO_VALUE) linker.provide(head);
    for (let i = this.from; i < this.to; i += 3)
      literals[i] = linker.use(literals[i + 2], literals[i + 1] % SILENT === 0);
  }

  run(stage: Stage): void {
    const { literals, runtime, target, head } = this;
    const { domain } = runtime;
    for (; this.cursor < this.to; this.cursor += 3) {
      const atom = literals[this.cursor + 2];
      if (literals[this.cursor + 1] % SILENT !== 0) continue;
      if (domain.predicateOf(atom).find(runtime.load(atom), 0) !== ABSENT) continue;
      if (stage.isOpen(literals[this.cursor])) stage.waitFor(atom);
      return;
    }
    let size = this.fillBody(stage);
    if (size === ABSENT) return;
    if (runtime.keptFacts) size = this.keepFacts(runtime.keptFacts, size);
    if (head === NO_VALUE) runtime.emitter.normalRule(0, runtime.body, size);
    else if (target) target.sink(runtime.load(head), runtime.body, size);
    else domain.derive(domain.predicateOf(head), runtime.load(head), 0, runtime.body, size);
  }

  private keepFacts(kept: KeptFacts, size: number): number {
    const { literals, runtime, target, head } = this;
    for (let i = this.from; i < this.to; i += 3) {
      if (literals[i + 1] === 0) kept.note(runtime.domain.predicateOf(literals[i + 2]), runtime.load(literals[i + 2]));
    }
    if (head === NO_VALUE || target) return kept.complete(size, undefined, runtime.key);
    return kept.complete(size, runtime.domain.predicateOf(head), runtime.load(head));
  }

  /** Gives the number of undecided literals, or ABSENT if one is false. */
  private fillBody(stage: Stage): number {
    const { literals, runtime } = this;
    runtime.reserve((this.to - this.from) / 3);
    let size = 0;
    for (let i = this.from; i < this.to; i += 3) {
      const sign = literals[i + 1];
      const predicate = runtime.domain.predicateOf(literals[i + 2]);
      const key = runtime.load(literals[i + 2]);
      if (sign >= SILENT) {
        if (sign > SILENT && predicate.literal(key) === ALWAYS) return ABSENT;
        continue;
      }
      const literal =
        sign === 0 ? predicate.literal(key) : runtime.negated(predicate, key, sign, stage.isSettled(literals[i]));
      if (literal === NEVER) return ABSENT;
      if (literal !== ALWAYS) runtime.body[size++] = literal;
    }
    return size;
  }
}

const isValue = (term: Term): term is Term & { kind: "value" } => term.kind === "value";

export function statementFor(clause: Clause, runtime: Runtime): Statement {
  const { goals, terms, sink, provides, derives, at } = clause;
  const atoms = goals.filter((goal) => goal.kind === "atom");
  if (atoms.length < goals.length || !terms.every(isValue) || !atoms.every(({ args }) => args.every(isValue))) {
    return new (clause.forbids && runtime.laziness ? ConstraintStatement : JoinStatement)(clause, runtime);
  }
  const make = (functor: number, args: Term[]): Value =>
    runtime.values.compound(
      functor,
      args.filter(isValue).map(({ value }) => value),
    );
  const literals: number[] = [];
  for (const { sign, silent, predicate, args } of atoms) {
    literals.push(0, sign + (silent ? SILENT : 0), make(predicate.functor, args));
  }
  if (derives)
    return new GroundStatement(at, make(provides[0].predicate.functor, terms), literals, 0, literals.length, runtime);
  return new GroundStatement(at, make(TUPLE, terms), literals, 0, literals.length, runtime, { sink, provides });
}
