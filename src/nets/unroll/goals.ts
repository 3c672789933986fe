/** When a run that has been unrolled so far answers the question. */
import type { Literal } from "../../program/ground-program.js";
import type { Formula } from "../formula.js";
import type { Property } from "../question.js";
import { FALSE, type Rules } from "./rules.js";

/** The state after some steps. */
export interface Frame {
  marked: Literal[];
  enabled: Literal[];
}

export interface Goal {
  /** Call before each step. The literal says that a loop begins with it. */
  beginStep(): Literal;
  /** Call with each frame, in order. The literal says that the run may end there. */
  endsAt(frame: Frame): Literal;
}

type Temporal = (operator: "U" | "R", left: Literal, right: Literal) => Literal;

const DUAL = { "&": "|", "|": "&", U: "R", R: "U" } as const;

/** The literal of the formula, or of its negation. Negations are pushed in, so `temporal` is never under one. */
function encode(rules: Rules, formula: Formula, isNegated: boolean, frame: Frame, temporal?: Temporal): Literal {
  if (formula.operator === "place") return (isNegated ? -1 : 1) * frame.marked[formula.place];
  if (formula.operator === "!") return encode(rules, formula.operands[0], !isNegated, frame, temporal);
  const operator = isNegated ? DUAL[formula.operator] : formula.operator;
  const operands = formula.operands.map((operand) => encode(rules, operand, isNegated, frame, temporal));
  if (operator === "&") return rules.and(operands);
  return operator === "|" ? rules.or(operands) : temporal!(operator, operands[0], operands[1]);
}

/** What is kept of a subformula with U or R. */
interface Obligation {
  /** It is promised to hold after the last frame. */
  promised: Literal;
  /** It was promised where the loop begins. */
  promisedAtLoop: Literal;
  /** For U: its right side has held within the loop. Undefined for R, which may be put off for ever. */
  fulfilled: Literal | undefined;
}

/**
 * A run that refutes a formula, as in Heljanko and Niemelä 2003. Their rules look ahead and round the loop, so each bound
 * would need its own. Here a frame makes promises that the next must keep, and the program only grows (Heljanko,
 * Junttila and Latvala 2005).
 */
class Counterexample implements Goal {
  /** In the order in which `encode` meets them. */
  private obligations: Obligation[] = [];
  private frame: Frame | undefined;
  private markedAtLoop: Literal[] = [];
  private inLoop = FALSE;
  /** At the start, given the promises. It is no constraint, since all runs must be there for the check of safety. */
  private refuted = FALSE;

  constructor(
    private readonly rules: Rules,
    private readonly formula: Formula,
  ) {}

  beginStep(): Literal {
    const { rules } = this;
    const begins = rules.choice([-this.inLoop]);
    this.inLoop = rules.or([this.inLoop, begins]);
    for (const difference of this.differences(this.frame!)) rules.forbid([begins, ...difference]);
    for (const { promised, promisedAtLoop } of this.obligations) rules.forbid([begins, promisedAtLoop, -promised]);
    return begins;
  }

  endsAt(frame: Frame): Literal {
    const { rules } = this;
    const earlier = this.obligations.values();
    this.obligations = [];
    const refuted = encode(rules, this.formula, true, frame, (...parts) => this.oblige(earlier.next().value, ...parts));
    if (!this.frame) {
      this.refuted = refuted;
      this.markedAtLoop = frame.marked.map(() => rules.choice());
    }
    this.frame = frame;
    const { obligations } = this;
    const eventualities = obligations.filter(({ fulfilled }) => fulfilled !== undefined);
    const loopFails = rules.atom([
      ...this.differences(frame),
      ...obligations.map(({ promised, promisedAtLoop }) => [promised, -promisedAtLoop]),
      ...eventualities.map(({ promised, fulfilled }) => [promised, -fulfilled!]),
    ]);
    // Nothing more is needed; or the marking is dead, and stays; or the loop closes.
    const keepsPromises = rules.atom([
      obligations.map(({ promised }) => -promised),
      [...eventualities.map(({ promised }) => -promised), ...frame.enabled.map((enabled) => -enabled)],
      [this.inLoop, -loopFails],
    ]);
    return rules.and([this.refuted, keepsPromises]);
  }

  private oblige(earlier: Obligation | undefined, operator: "U" | "R", left: Literal, right: Literal): Literal {
    const { rules } = this;
    const promised = rules.choice();
    const isUntil = operator === "U";
    const holds = rules.atom([isUntil ? [right] : [left, right], [isUntil ? left : right, promised]]);
    if (earlier) rules.forbid([earlier.promised, -holds]);
    this.obligations.push({
      promised,
      promisedAtLoop: earlier?.promisedAtLoop ?? rules.choice(),
      fulfilled: isUntil ? rules.atom([[earlier?.fulfilled ?? FALSE], [this.inLoop, right]]) : undefined,
    });
    return holds;
  }

  /** The ways in which the marking can differ from the one where the loop begins. */
  private differences({ marked }: Frame): Literal[][] {
    return this.markedAtLoop.flatMap((atLoop, place) => [
      [atLoop, -marked[place]],
      [-atLoop, marked[place]],
    ]);
  }
}

export function goalFor(property: Property, rules: Rules): Goal {
  if (property.kind === "ltl") return new Counterexample(rules, property.formula);
  return {
    beginStep: () => FALSE,
    endsAt: (frame) =>
      property.kind === "deadlock" ? -rules.or(frame.enabled) : encode(rules, property.formula, false, frame),
  };
}
