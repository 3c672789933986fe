import { freeDroppedArrays } from "../base/arrays.js";
import type { Control } from "../base/control.js";
import type { Adjacency } from "../base/graph.js";
import { IntList } from "../base/lists.js";
import { evidentValues, type Values } from "../program/deduction.js";
import { rulesByHead } from "../program/dependencies.js";
import type { GroundProgram, Literal } from "../program/ground-program.js";
import { isDisjunction, shifted, type Definitions } from "../program/shift.js";
import { simplifiedRules } from "../program/simplify.js";
import { isNormal, numbered } from "./numbering.js";
import { Staircases } from "./staircases.js";
import { FALSE, TRUE, type Theory } from "./theory.js";
import { untangled } from "./untangle.js";

/** A longer head cycle gets the plain body as its support, and the minimality test does the rest. */
const LONGEST_EXACT_SUPPORT = 16;
const STEPS_PER_CHECKPOINT = 1 << 16;
/** Of the integers that wait for the engine. */
const LARGEST_BATCH = 1 << 15;

export interface Translation extends Definitions {
  byHead: Adjacency;
  /** The theory's literal for each atom; index 0 has TRUE, for the condition ALWAYS. */
  literalOf: Int32Array;
  /** The theory's literal for the body of each of `rules`. */
  bodyLiteralOf: Int32Array;
  /** The theory's models are just the answer sets. */
  tight: boolean;
}

export function translated(literalOf: Int32Array, literal: Literal): number {
  return literal < 0 ? -literalOf[-literal] : literalOf[literal];
}

class Completion {
  private readonly buffer = new IntList();
  private readonly conditions = new Int32Array(LONGEST_EXACT_SUPPORT);

  constructor(
    private readonly translation: Translation,
    private readonly theory: Theory,
  ) {}

  defineBody(output: number, program: GroundProgram, rule: number): void {
    const { buffer, theory } = this;
    const { literalOf } = this.translation;
    const weighted = program.weightStart(rule) !== 0;
    const sign = output === FALSE && !weighted ? -1 : 1;
    buffer.length = 0;
    for (let i = program.bodyStart.data[rule], end = program.start.data[rule + 1]; i < end; i++) {
      buffer.push(sign * translated(literalOf, program.literals.data[i]));
    }
    if (weighted) theory.sum(output, buffer.view(), program.weightsOf(rule), program.bound(rule));
    else if (output === FALSE) theory.clause(buffer.data, buffer.length);
    else theory.and(output, buffer.data, buffer.length);
  }

  requireHead(rule: number): void {
    const { buffer } = this;
    const { rules, literalOf, bodyLiteralOf } = this.translation;
    buffer.length = 0;
    buffer.push(-bodyLiteralOf[rule]);
    for (let i = rules.start.data[rule]; i < rules.bodyStart.data[rule]; i++)
      buffer.push(literalOf[rules.literals.data[i]]);
    this.theory.clause(buffer.data, buffer.length);
  }

  defineAtom(atom: number): void {
    const { buffer, theory } = this;
    const { rules, byHead, literalOf, bodyLiteralOf } = this.translation;
    const [first, end] = [byHead.start[atom], byHead.start[atom + 1]];
    const literal = literalOf[atom];
    let normal = 0;
    for (let i = first; i < end; i++) if (isNormal(rules, byHead.items[i])) normal++;
    // Such an atom shares the literal of its body, or is constant.
    if (normal === end - first && normal <= 1) return;
    buffer.length = 0;
    if (normal === end - first) {
      for (let i = first; i < end; i++) buffer.push(-bodyLiteralOf[byHead.items[i]]);
      return theory.and(-literal, buffer.data, buffer.length);
    }
    let supported = false;
    buffer.push(-literal);
    for (let i = first; i < end; i++) {
      const rule = byHead.items[i];
      const support = this.supportOf(atom, rule);
      if (isNormal(rules, rule)) theory.clause([-support, literal]);
      supported ||= support === TRUE;
      buffer.push(support);
    }
    if (!supported) theory.clause(buffer.data, buffer.length);
  }

  /** A disjunction supports an atom only while the rest of its head is false (Lee and Lifschitz 2003). */
  private supportOf(atom: number, rule: number): number {
    const { rules, literalOf, bodyLiteralOf } = this.translation;
    const { conditions } = this;
    const first = rules.start.data[rule];
    const end = rules.bodyStart.data[rule];
    if (!isDisjunction(rules, rule) || end - first > LONGEST_EXACT_SUPPORT) return bodyLiteralOf[rule];
    let size = 0;
    if (bodyLiteralOf[rule] !== TRUE) conditions[size++] = bodyLiteralOf[rule];
    for (let i = first; i < end; i++) {
      const other = rules.literals.data[i];
      if (other !== atom && literalOf[other] !== FALSE) conditions[size++] = -literalOf[other];
    }
    if (size === 1) return conditions[0];
    const support = this.theory.newVariable();
    this.theory.and(support, conditions, size);
    return support;
  }
}

/** The rules with heads, after each simplification. */
function definitionsOf(
  program: GroundProgram,
  values: Values,
  staircases: Staircases,
  control: Control,
): Definitions & { byHead: Adjacency } {
  const whole = untangled(shifted(simplifiedRules(program, values)), control);
  control.checkpoint();
  const byHead = rulesByHead(whole.rules);
  const rest = staircases.extract(whole, byHead, program, control);
  return { ...rest, byHead: rest === whole ? byHead : rulesByHead(rest.rules) };
}

/**
 * Writes Clark's completion, with weight bodies as pseudo-Boolean constraints (Liu 2006, section 3.3).
 * `given` has the literals of the atoms that are in the theory already, and 0 for the others.
 */
export function translateProgram(
  program: GroundProgram,
  theory: Theory,
  control: Control,
  given: ArrayLike<number> = [],
): Translation {
  const values = evidentValues(program);
  control.checkpoint();
  const staircases = new Staircases();
  const { byHead, ...definitions } = definitionsOf(program, values, staircases, control);
  const { rules } = definitions;
  const { gates, ...numbering } = numbered(program, values, rules, byHead, theory, given);
  const translation = { ...definitions, ...numbering, byHead, tight: definitions.count === 0 };
  freeDroppedArrays();
  const completion = new Completion(translation, theory);
  const each = (count: number, step: (index: number) => void): void => {
    for (let index = 0; index < count; index++) {
      if (index % STEPS_PER_CHECKPOINT === 0) control.checkpoint(() => "translating");
      if (theory.records.length > LARGEST_BATCH) theory.offer();
      step(index);
    }
  };
  each(gates.rules.length, (i) => completion.defineBody(gates.outputs[i], rules, gates.rules[i]));
  const literalOf = (literal: Literal): number => translated(translation.literalOf, literal);
  each(staircases.stepCount, (step) => staircases.defineStep(step, literalOf, theory));
  each(rules.atomCount, (i) => completion.defineAtom(i + 1));
  each(rules.ruleCount, (rule) => void (isDisjunction(rules, rule) && completion.requireHead(rule)));
  const [, start, bodyStart] = program.arrays();
  each(program.ruleCount, (rule) => {
    if (start[rule] === bodyStart[rule] && !program.isChoice(rule)) completion.defineBody(FALSE, program, rule);
  });
  return translation;
}
