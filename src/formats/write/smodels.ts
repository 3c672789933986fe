import { advice, option } from "../../base/advice.js";
import { Features } from "../../base/features/features.js";
import { undefinedExternals } from "../../program/dependencies.js";
import { featuresOf } from "../../program/features.js";
import { ALWAYS, type GroundProgram, type Literal, type Objective } from "../../program/ground-program.js";
import { ByteWriter, type Destination } from "./byte-writer.js";
import { costTerms, objectivesInOrder, warnOfWideWeights } from "./writing.js";

/** As in lparse, the file's atom 1 is false and heads the constraints. So each atom's number is one higher there. */
const FALSE = 0;
const [BASIC, CARDINALITY, CHOICE, WEIGHT, MINIMIZE, DISJUNCTION] = [1, 2, 3, 5, 6, 8];

export function writeSmodels(program: GroundProgram, destination: Destination): void {
  Features.NONE.with({ smodelsOutput: true, ...featuresOf(program) });
  warnOfWideWeights(program, destination);
  const lose = (what: string): void =>
    destination.warn(`the smodels format cannot express ${what}`, advice`${option("output", "aspif")} can`);
  if (program.projection) lose("#project, so it is left out");
  if (program.heuristics.length > 0) lose("#heuristic, so it is left out");
  const inputs = undefinedExternals(program);
  if (inputs.size > 0) lose("#external, so each such atom keeps its present value");

  const writer = new SmodelsWriter(program, new ByteWriter(destination));
  for (let rule = 0; rule < program.ruleCount; rule++) writer.rule(rule);
  for (const [atom, value] of inputs) if (value !== "false") writer.plainRule(value === "free", [atom], []);
  for (const [priority, objective] of objectivesInOrder(program)) {
    writer.minimize(objective);
    const shift = costShift(objective);
    if (shift > 0) lose(`negative costs, so those at priority ${priority} come out higher by ${shift}`);
  }
  writer.finish();
}

function leastCost({ weights, offset }: Objective): number {
  return weights.view().reduce((sum, weight) => sum + Math.min(weight, 0), offset);
}

/** By how much too high the file's costs come out, since none can be negative there. */
export function costShift(objective: Objective): number {
  return Math.max(-leastCost(objective), 0);
}

class SmodelsWriter {
  private atomCount: number;

  constructor(
    private readonly program: GroundProgram,
    private readonly out: ByteWriter,
  ) {
    this.atomCount = program.atomCount;
  }

  rule(rule: number): void {
    const { program, out } = this;
    const [choice, head, body] = [program.isChoice(rule), program.headOf(rule), program.bodyOf(rule)];
    if (program.weightStart(rule) === 0) return this.plainRule(choice, head, body);
    const weights = program.weightsOf(rule);
    const bound = Math.max(0, program.bound(rule));
    const direct = !choice && head.length <= 1;
    const atom = direct ? (head[0] ?? FALSE) : ++this.atomCount;
    if (weights.every((weight) => weight === 1)) {
      out.numbers(CARDINALITY, atom + 1);
      this.body(body, undefined, bound);
    } else {
      out.numbers(WEIGHT, atom + 1, bound);
      this.body(body, weights);
    }
    if (!direct) this.plainRule(choice, head, [atom]);
  }

  plainRule(choice: boolean, head: ArrayLike<number>, body: ArrayLike<Literal>): void {
    const { out } = this;
    if (choice && head.length === 0) return;
    const basic = !choice && head.length <= 1;
    out.number(basic ? BASIC : choice ? CHOICE : DISJUNCTION);
    if (!basic) out.number(head.length);
    if (head.length === 0) out.number(FALSE + 1);
    for (let i = 0; i < head.length; i++) out.number(head[i] + 1);
    this.body(body);
  }

  minimize(objective: Objective): void {
    const offset = leastCost(objective);
    const terms = costTerms({ ...objective, offset: Math.max(offset, 0) }, offset > 0 ? -++this.atomCount : ALWAYS);
    this.out.numbers(MINIMIZE, 0);
    this.body(
      terms.map(([literal, weight]) => Math.sign(weight || 1) * literal),
      terms.map(([, weight]) => Math.abs(weight)),
    );
  }

  /** An atom has one name, so any other output gets an atom of its own. */
  finish(): void {
    const { program, out } = this;
    const named = new Uint8Array(program.atomCount + 1);
    const atoms = program.outputCondition.view().map((condition) => {
      if (condition > 0 && named[condition] === 0) {
        named[condition] = 1;
        return condition;
      }
      this.plainRule(false, [++this.atomCount], condition === ALWAYS ? [] : [condition]);
      return this.atomCount;
    });
    out.line("0");
    atoms.forEach((atom, i) => out.line(`${atom + 1} ${program.nameOf(program.outputName.data[i])}`));
    out.line(`0\nB+\n0\nB-\n${FALSE + 1}\n0\n${program.requestedAnswers ?? 1}`);
    out.flush();
  }

  /** Negative literals come first. */
  private body(literals: ArrayLike<Literal>, weights?: ArrayLike<number>, bound?: number): void {
    const { out } = this;
    const { length } = literals;
    let negative = 0;
    for (let i = 0; i < length; i++) if (literals[i] < 0) negative++;
    out.number(length);
    out.number(negative);
    if (bound !== undefined) out.number(bound);
    for (let i = 0; i < length; i++) if (literals[i] < 0) out.number(1 - literals[i]);
    for (let i = 0; i < length; i++) if (literals[i] > 0) out.number(1 + literals[i]);
    for (let i = 0; weights && i < length; i++) if (literals[i] < 0) out.number(weights[i]);
    for (let i = 0; weights && i < length; i++) if (literals[i] > 0) out.number(weights[i]);
    out.endLine();
  }
}
