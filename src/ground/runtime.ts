import type { Control } from "../base/control.js";
import { ALWAYS, type Literal } from "../program/ground-program.js";
import type { Evaluation } from "../syntax/evaluate.js";
import { Fault, LIMITS, withCommas } from "../syntax/limits.js";
import { divergenceWarning } from "../syntax/lparse/context.js";
import type { Reporter, WarningKind } from "../syntax/reporter.js";
import type { ParsedProgram } from "../syntax/tree.js";
import type { Value, Values } from "../syntax/values.js";
import { Domain } from "./store/domain.js";
import { Emitter, flip } from "./emitter.js";
import type { Predicate } from "./store/predicate.js";

const [BYTES_PER_TERM, BYTES_PER_RULE] = [48, 12];

/** What all parts of the grounder share, and what generated code calls. */
export class Runtime implements Evaluation {
  readonly values: Values;
  readonly emitter = new Emitter();
  readonly domain: Domain;
  /** Scratch space for the arguments of a look-up or a sink, and for the body of an instance. */
  key = new Int32Array(16);
  body = new Int32Array(16);
  /** The position of the rule that is being ground. */
  at = -1;
  /** A measure of the work done. */
  ticks = 0;
  private readonly warned = new Set<number>();

  constructor(
    readonly parsed: ParsedProgram,
    readonly reporter: Reporter,
    private readonly control: Control,
  ) {
    this.values = parsed.values;
    this.domain = new Domain(this.values, this.emitter, parsed.withheld);
    control.meter?.("grounding", () => this.bytes());
  }

  /** An estimate of what the tables and the ground program hold. */
  private bytes(): number {
    const { literals, ruleCount } = this.emitter.program;
    return this.domain.bytes() + BYTES_PER_TERM * this.values.count + 4 * literals.length + BYTES_PER_RULE * ruleCount;
  }

  /** Makes both scratch arrays at least this long. `body` keeps its content. */
  reserve(size: number): void {
    if (size <= this.key.length) return;
    const body = new Int32Array(2 * size);
    body.set(this.body);
    this.body = body;
    this.key = new Int32Array(2 * size);
  }

  /** Puts the arguments of a ground term into `key`. */
  load(term: Value): Int32Array {
    this.reserve(this.values.arityOf(term));
    this.values.copyArguments(term, this.key);
    return this.key;
  }

  /** To be called after every small piece of work. */
  tick(): void {
    if ((++this.ticks & 31) !== 0) return;
    const { program } = this.emitter;
    if (program.literals.length > LIMITS.groundLiterals) {
      const message = `the ground program grows beyond ${withCommas(LIMITS.groundLiterals)} literals at this rule`;
      throw new Fault(message, "'wasmodels ground --profile' shows what each rule costs");
    }
    this.emitter.makeRoom();
    this.control.checkpoint(() => `grounding: ${withCommas(program.ruleCount)} rules`);
  }

  /** Warns once for each place. */
  warn(kind: WarningKind, at: number, describe: () => [message: string, hint: string]): void {
    if (this.warned.has(at)) return;
    this.warned.add(at);
    this.reporter.warn(kind, at, ...describe());
  }

  undefinedAt(at: number): void {
    this.warn("operation-undefined", at, () => [
      "this operation is undefined for some values, and those instances are dropped",
      "look for a division by zero, or a symbol in place of a number; -c NAME=VALUE defines a constant",
    ]);
  }

  compare(a: Value, b: Value): number {
    const { values, parsed } = this;
    if (parsed.dialect === "gringo") return values.compare(a, b);
    const order = values.compareAsText(a, b);
    if (parsed.ambiguous && order < 0 !== values.compare(a, b) < 0) {
      const [low, high] = (order < 0 ? [a, b] : [b, a]).map((value) => values.text(value));
      this.warn("other", this.at, () =>
        divergenceWarning({ lparse: `puts ${low} before ${high}`, gringo: "after it" }),
      );
    }
    return order;
  }

  /** For bounds that do not ascend: whether the interval is to be read backwards. */
  reverses(from: number, to: number, at: number): boolean {
    if (Number.isNaN(from + to)) this.undefinedAt(at);
    if (Number.isNaN(from + to) || this.parsed.dialect === "gringo") return false;
    if (this.parsed.ambiguous) {
      const readings = { lparse: `reads ${from}..${to} as ${to}..${from}`, gringo: "as empty" };
      this.warn("other", at, () => divergenceWarning(readings));
    }
    return true;
  }

  checkSpan(from: number, to: number, at: number): void {
    if (to - from < LIMITS.intervalSize) return;
    const message = `the interval ${from}..${to} has more than ${withCommas(LIMITS.intervalSize)} values`;
    throw new Fault(message, "every value makes an instance of the rule; use a smaller range", at);
  }

  /** The literal for `not` (sign 1) or `not not` (sign 2) of an atom. `settled`: nothing can derive it any more. */
  negated(predicate: Predicate, key: Int32Array, sign: number, settled: boolean): Literal {
    const known = settled && !predicate.deferred && !predicate.keepsAbsent;
    const atom = known ? predicate.literal(key) : this.domain.promise(predicate, key);
    if (sign === 1) return flip(atom);
    return known || atom === ALWAYS ? atom : this.emitter.not(-atom);
  }
}
