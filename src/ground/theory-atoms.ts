import { numberedWarning } from "../program/features.js";
import { differencesOf } from "../program/differences.js";
import { ALWAYS, type Literal } from "../program/ground-program.js";
import { compoundTerm, edgeAtom, numberTerm, symbolTerm, termTooLarge } from "../program/theory-atoms.js";
import type { TheoryAtom, TheoryElement, TheoryTerm } from "../program/theory-atoms.js";
import { addTheoryAtoms } from "../program/theory-step.js";
import { LIMITS } from "../syntax/limits.js";
import type { Reporter } from "../syntax/reporter.js";
import { LIST, SET } from "../syntax/theories.js";
import type { TheoryLiteral } from "../syntax/tree.js";
import type { Value, Values } from "../syntax/values/values.js";
import type { Emitter } from "./emitter.js";

export interface GroundElement {
  /** Its terms, as one tuple. */
  tuple: Value;
  condition: readonly Literal[];
}

/** Where a theory literal stands. A "condition" is the body of a directive, which leaves no rule. */
export type Occurrence = "head" | "body" | "condition";

const NO_CONDITION: readonly Literal[] = [];

const SEQUENCES = new Map<string, "tuple" | "set" | "list">([
  ["", "tuple"],
  [SET, "set"],
  [LIST, "list"],
]);

/** Collects the theory atoms of a step. As in gringo, those that read the same are one atom. */
export class TheoryAtoms {
  private atoms = new Map<string, TheoryAtom>();
  private edges: TheoryAtom[] = [];
  /** The atoms of bodies that are to be dropped unless a rule has them. */
  private doubtful = new Set<number>();
  private firstRule = 0;
  private readonly terms = new Map<Value, TheoryTerm>();

  constructor(private readonly runtime: { values: Values; emitter: Emitter; reporter: Reporter }) {}

  /** `outer` has the values of the literal's outer terms. Gives 0 for a directive. */
  atomOf(
    { operand, guard, role }: TheoryLiteral,
    outer: readonly Value[],
    found: readonly GroundElement[],
    occurrence: Occurrence,
    at: number,
  ): number {
    const terms = outer.map((value) => this.term(value));
    const [elements, listed] = found.length > 0 ? this.distinct(found) : [[], ""];
    // An atom of &diff means more in a body than in a head.
    let key = `${operand && occurrence === "head" ? "implied" : ""} ${guard?.operator} ${listed}`;
    for (const { text } of terms) key += `\n${text}`;
    const known = this.atoms.get(key);
    if (known) {
      if (occurrence !== "body") this.doubtful.delete(known.atom);
      if (occurrence === "head" && known.occurrence === "body") this.atoms.set(key, { ...known, occurrence });
      return known.atom;
    }
    const atom = role === "directive" ? 0 : this.runtime.emitter.program.newAtom();
    if (occurrence === "body") this.doubtful.add(atom);
    this.atoms.set(key, {
      atom,
      occurrence: atom === 0 ? "directive" : occurrence === "head" ? "head" : "body",
      name: terms[0],
      elements: operand ? [{ tuple: [terms[1]], condition: NO_CONDITION }] : elements,
      guard: guard && { operator: guard.operator, term: terms[terms.length - 1] },
      at,
    });
    return atom;
  }

  /** Also gives a text that equal sets of elements share. */
  private distinct(found: readonly GroundElement[]): [TheoryElement[], string] {
    const elements = new Map<string, TheoryElement>();
    for (const { tuple, condition } of found) {
      const { text, args } = this.term(tuple);
      elements.set(`${text}:${condition}`, { tuple: args, condition });
    }
    return [[...elements.values()], [...elements.keys()].sort().join("\n")];
  }

  addEdge(from: Value, to: Value, condition: Literal, at: number): void {
    const { values } = this.runtime;
    this.edges.push(edgeAtom(values.text(from), values.text(to), condition === ALWAYS ? [] : [condition], at));
  }

  /** Call when all rules of the step are written. */
  endStep(): void {
    const { doubtful } = this;
    const { emitter, reporter } = this.runtime;
    const { program } = emitter;
    const [literals, start] = program.arrays();
    for (let i = start[this.firstRule]; doubtful.size > 0 && i < program.literals.length; i++)
      doubtful.delete(Math.abs(literals[i]));
    const atoms = [...this.atoms.values(), ...this.edges].filter(({ atom }) => !doubtful.has(atom));
    [this.atoms, this.edges, this.doubtful] = [new Map(), [], new Set()];
    this.terms.clear();
    addTheoryAtoms(program, atoms);
    this.firstRule = program.ruleCount;
    const numbered = differencesOf(program)?.numberedBy;
    if (numbered && numbered.at >= 0) reporter.warn("numbered-variables", numbered.at, ...numberedWarning(numbered));
  }

  private term(value: Value, depth = 0): TheoryTerm {
    if (depth > LIMITS.theoryTermDepth) throw termTooLarge();
    let term = this.terms.get(value);
    if (!term) this.terms.set(value, (term = this.converted(value, depth)));
    return term;
  }

  /** A theory knows a sign only as the operator minus. */
  private converted(value: Value, depth: number): TheoryTerm {
    const { values } = this.runtime;
    const number = values.numberOf(value);
    if (number >= 0) return numberTerm(number);
    if (number < 0 || values.functorOf(value) & 1)
      return compoundTerm("function", "-", [this.term(values.negate(value), depth + 1)]);
    const name = values.nameOf(values.functorOf(value));
    const args = values.argumentsOf(value).map((arg) => this.term(arg, depth + 1));
    if (SEQUENCES.has(name)) return compoundTerm(SEQUENCES.get(name)!, "", args);
    if (name.endsWith("()")) return compoundTerm("function", name.slice(0, -"()".length), args);
    return args.length === 0 ? symbolTerm(name) : compoundTerm("function", name, args);
  }
}
