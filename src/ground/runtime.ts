import { advice, either, option } from "../base/advice.js";
import type { WarningCode } from "../base/codes.js";
import type { Control } from "../base/control.js";
import { ALWAYS, type Literal } from "../program/ground-program.js";
import type { Evaluation } from "../syntax/values/evaluate.js";
import { Fault, LIMITS, withCommas } from "../syntax/limits.js";
import { LparseWouldStop, divergenceWarning } from "../syntax/lparse/divergence.js";
import type { Reporter, Warning } from "../syntax/reporter.js";
import type { Call, ParsedProgram } from "../syntax/tree.js";
import type { Value, Values } from "../syntax/values/values.js";
import type { KeptFacts } from "./kept-facts.js";
import { Domain } from "./store/domain.js";
import { Emitter, flip } from "./emitter.js";
import type { Laziness } from "./lazy/laziness.js";
import type { Predicate } from "./store/predicate.js";
import { Ranking } from "./store/ranking.js";
import { TheoryAtoms } from "./theory-atoms.js";
import { undefinedOperation } from "./rewrite/undefined-operations.js";

const [BYTES_PER_TERM, BYTES_PER_RULE] = [48, 12];

/** What all parts of the grounder share, and what generated code calls. */
export class Runtime implements Evaluation {
  readonly values: Values;
  readonly emitter = new Emitter();
  readonly domain: Domain;
  readonly theoryAtoms = new TheoryAtoms(this);
  /** The places of the operations that are errors where they are undefined. */
  readonly mustBeDefined = new Set<number>();
  /** Scratch space for the arguments of a look-up or a sink, and for the body of an instance. */
  key = new Int32Array(16);
  body = new Int32Array(16);
  /** The position of the rule that is being ground. */
  at = -1;
  keptFacts: KeptFacts | undefined;
  /** A measure of the work done. */
  ticks = 0;
  /** Undefined grounds every constraint. */
  laziness: Laziness | undefined;
  /** Nothing will be added, and only its answer sets are asked for, so any rules that give the same ones will do. */
  onlySolved = false;
  private readonly diverged = new Set<number>();
  private readonly ranking = new Ranking(
    (a, b) => this.order(a, b),
    (low, high) => !this.parsed.ambiguous || (!this.mixesKinds(low, high) && this.values.ordersAgree(low, high)),
  );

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
      throw new Fault(
        "too-large",
        message,
        either(
          "give its variables fewer values",
          advice`see what each rule costs with 'wasmodels ground ${option("profile")}'`,
        ),
      );
    }
    this.control.checkpoint(() => `grounding: ${withCommas(program.ruleCount)} rules`);
  }

  /** Warns once for each place. */
  warn(code: WarningCode, at: number, describe: () => Warning): void {
    const { explained } = this.reporter;
    if (explained.has(at)) return;
    explained.add(at);
    this.reporter.warn(code, at, ...describe());
  }

  /** `operands` are the values of the operation's variables. */
  undefinedAt(at: number, operands: readonly Value[] = []): void {
    if (this.mustBeDefined.has(at))
      throw new Fault(
        "invalid-difference",
        "this term of &diff has no integer value",
        "scale real values to integers, and divide by no zero",
        at,
      );
    this.lparseStops();
    this.warn("operation-undefined", at, () => undefinedOperation(operands, this.values));
  }

  /** The values of a call. One of an unknown function has none. */
  call({ callee, results, parameters = "", at }: Call, args: readonly Value[]): readonly Value[] {
    const found = results(args, `${this.domain.steps.length} ${parameters}`);
    if (found) return found;
    this.warn("operation-undefined", at, () => [
      `the function ${callee} is undefined, so these instances are dropped`,
      either("define it in a #script", advice`give it in JavaScript, with ${option("functions")}`),
    ]);
    return [];
  }

  private lparseStops(): void {
    if (this.reporter.isTentative) throw new LparseWouldStop();
  }

  /** `ordered`: it matters which is the greater, and not only whether they are equal. */
  compare(a: Value, b: Value, ordered = true): number {
    const ranked = a & b & 1 && this.ranking.compare(a, b);
    if (ranked !== 0) return ranked;
    if (this.parsed.ambiguous && ordered) this.compareOrders(a, b);
    return this.order(a, b);
  }

  private order(a: Value, b: Value): number {
    return this.parsed.dialect === "gringo" ? this.values.compare(a, b) : this.values.compareAsText(a, b);
  }

  private mixesKinds(a: Value, b: Value): boolean {
    return Number.isNaN(this.values.numberOf(a)) !== Number.isNaN(this.values.numberOf(b));
  }

  private compareOrders(a: Value, b: Value): void {
    const { values } = this;
    if (this.mixesKinds(a, b)) return this.lparseStops();
    if (values.ordersAgree(a, b)) return;
    const [high, low] = values.compare(a, b) < 0 ? [a, b] : [b, a];
    this.diverge(this.at, () => [`puts ${values.text(low)} before ${values.text(high)}`, "after it"]);
  }

  /** Warns that the other dialect accepts the program too, and reads this place differently. */
  diverge(at: number, describe: () => [lparse: string, gringo: string]): void {
    if (this.diverged.has(at)) return;
    this.diverged.add(at);
    this.reporter.warn("dialects-differ", at, ...divergenceWarning(...describe(), this.parsed.dialect));
  }

  /** For bounds that do not ascend: whether the interval is to be read backwards. */
  reverses(from: number, to: number, at: number, operands?: readonly Value[]): boolean {
    if (Number.isNaN(from + to)) return (this.undefinedAt(at, operands), false);
    if (this.parsed.ambiguous) this.diverge(at, () => [`reads ${from}..${to} as ${to}..${from}`, "as empty"]);
    return this.parsed.dialect === "lparse";
  }

  checkSpan(from: number, to: number, at: number): void {
    if (to - from < LIMITS.intervalSize) return;
    const message = `the interval ${from}..${to} has more than ${withCommas(LIMITS.intervalSize)} values`;
    throw new Fault("too-large", message, "every value makes an instance of the rule; use a smaller range", at);
  }

  /** The literal for `not` (sign 1) or `not not` (sign 2) of an atom. `settled`: nothing can derive it any more. */
  negated(predicate: Predicate, key: Int32Array, sign: number, settled: boolean): Literal {
    const known = settled && !predicate.deferred && !predicate.keepsAbsent;
    const atom = known ? predicate.literal(key) : this.domain.promise(predicate, key);
    if (sign === 1) return flip(atom);
    return known || atom === ALWAYS ? atom : this.emitter.not(-atom);
  }
}
