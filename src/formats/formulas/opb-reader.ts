import type { Control } from "../../base/control.js";
import type { GroundProgram, Literal } from "../../program/ground-program.js";
import type { Source } from "../../syntax/source.js";
import { FormulaReader, MOST_VARIABLES, type Warn } from "./formula-reader.js";

type Term = [coefficient: number, literal: Literal];

const INTEGER = /[+-]?\d+(?![\w.])/y;
/** The first competition wrote `+3*x1`. */
const COEFFICIENT = /[+-]?\d+(?![\w.])(?:[ \t]*\*)?/y;
const COMMENT = /\*(?<=(?:^|[\n;])[ \t]*\*)/y;
const LITERAL = /~?[A-Za-z_]\w*/y;
const RELATION = /[<>!]=|[<>=≥≤≠]/y;
const IN_ASCII: Record<string, string> = { "≥": ">=", "≤": "<=", "≠": "!=" };

/** Reads OPB and WBO, the formats of the Pseudo-Boolean Competitions (Roussel and Manquinho 2016). */
export function readOpb(source: Source, control: Control, warn: Warn): GroundProgram {
  return new OpbReader(source, "OPB", control, COMMENT, warn).read();
}

class OpbReader extends FormulaReader {
  private readonly atoms = new Map<string, number>();
  private readonly products = new Map<string, Literal>();
  /** For each soft constraint, its cost and an atom that holds when it is violated. */
  private readonly penalties: Term[] = [];

  read(): GroundProgram {
    const [variables = 0, constraints] = [this.declared("variable"), this.declared("constraint")];
    if (constraints === undefined && !this.nextToken()) this.expected("the header's number of constraints");
    const goal = this.accept(/(?:min|max|soft)\s*:/y);
    const isSoft = goal?.startsWith("soft") ?? false;
    const top = isSoft ? this.accept(INTEGER) : undefined;
    if (goal) this.readObjective(goal.startsWith("max") ? -1 : 1, isSoft ? [] : this.sum());
    while (this.nextToken()) {
      this.countStatement(constraints);
      this.readConstraint(isSoft);
    }
    this.checkCount(constraints, "constraints");
    if (top) this.deriveIfBelow([], negated(this.penalties), 1 - Number(top));
    this.addUnusedVariables(variables);
    return this.program;
  }

  /** A count in the comments at the top. */
  private declared(what: string): number | undefined {
    this.nextToken();
    const match = new RegExp(`#${what}=\\s*(\\d+)`).exec(this.text.slice(0, this.at));
    return match ? Number(match[1]) : undefined;
  }

  private readObjective(sign: number, terms: readonly Term[]): void {
    this.program.objective(0);
    for (const [weight, literal] of terms) if (weight !== 0) this.addCost(0, literal, sign * weight);
    if (!this.accept(/;/y)) this.expected("a coefficient or ';'");
  }

  private readConstraint(mayBeSoft: boolean): void {
    const head = this.accept(/\[/y) ? [this.readPenalty(mayBeSoft)] : [];
    const terms = this.sum();
    const written = this.accept(RELATION) ?? this.expected("a coefficient, '>=', '<=', '=' or '!='");
    const bound = this.exact(this.accept(INTEGER) ?? this.expected("an integer"));
    this.deriveIfViolated(head, terms, IN_ASCII[written] ?? written, bound);
    if (!this.accept(/;/y)) this.expected("';'");
  }

  private deriveIfViolated(head: number[], terms: readonly Term[], relation: string, bound: number): void {
    if (relation === "!=") {
      const differs = this.program.newAtom();
      this.deriveIfViolated([differs], terms, "=", bound);
      return void this.program.addRule(false, head, [-differs]);
    }
    const strictness = relation.endsWith("=") ? 0 : 1;
    if (relation[0] !== "<") this.deriveIfBelow(head, terms, bound + strictness);
    if (relation[0] !== ">") this.deriveIfBelow(head, negated(terms), strictness - bound);
  }

  private readPenalty(isAllowed: boolean): number {
    if (!isAllowed) this.fail("only a WBO file has soft constraints", "begin the file with 'soft: ;'");
    const cost = this.exact(this.accept(/\d+/y) ?? this.expected("a cost"));
    const violated = this.program.newAtom();
    if (cost > 0) this.addCost(0, violated, cost);
    this.penalties.push([cost, violated]);
    if (!this.accept(/\]/y)) this.expected("']'");
    return violated;
  }

  private sum(): Term[] {
    const terms: Term[] = [];
    for (let digits; (digits = this.accept(COEFFICIENT));) terms.push([this.exact(digits), this.product()]);
    return terms;
  }

  private product(): Literal {
    const factors: Literal[] = [];
    for (let word; (word = this.accept(LITERAL));) {
      factors.push(word[0] === "~" ? -this.atomNamed(word.slice(1)) : this.atomNamed(word));
    }
    if (factors.length < 2) return factors[0] ?? this.expected("a variable");
    const key = factors.sort((a, b) => a - b).join();
    if (!this.products.has(key)) this.products.set(key, this.conjunction(factors));
    return this.products.get(key)!;
  }

  private atomNamed(name: string): number {
    if (!this.atoms.has(name)) this.atoms.set(name, this.newVariable(name));
    return this.atoms.get(name)!;
  }

  /** The sum is below `bound` when the literals that lower it take enough off its greatest value. */
  private deriveIfBelow(head: number[], terms: readonly Term[], bound: number): void {
    const weighty = terms.filter(([weight]) => weight !== 0);
    const greatest = weighty.reduce((sum, [weight]) => sum + Math.max(weight, 0), 0);
    const lowering = weighty.map(([weight, literal]) => (weight > 0 ? -literal : literal));
    const weights = weighty.map(([weight]) => Math.abs(weight));
    const least = greatest - weights.reduce((sum, weight) => sum + weight, 0);
    this.addWeightRule(false, head, Math.max(0, greatest - Math.max(bound, least) + 1), lowering, weights);
  }

  /** They count in the number of solutions. Their names are known only if the others are the format's own. */
  private addUnusedVariables(count: number): void {
    for (const name of this.atoms.keys()) if (!/^x[1-9]\d*$/.test(name) || Number(name.slice(1)) > count) return;
    if (count > MOST_VARIABLES)
      this.refuse("too-large", "the header declares too many variables", "correct its '#variable='");
    for (let variable = 1; variable <= count; variable++) this.atomNamed(`x${variable}`);
  }
}

function negated(terms: readonly Term[]): Term[] {
  return terms.map(([weight, literal]) => [-weight, literal]);
}
