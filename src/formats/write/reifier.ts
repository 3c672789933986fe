/** A ground program as facts, for meta-programming (Kaminski, Romero, Schaub and Wanko 2023). */
import { findLoops } from "../../program/dependencies.js";
import type { GroundProgram } from "../../program/ground-program.js";
import { ASPIF_MODIFIERS, ASPIF_VALUES } from "../read/aspif.js";
import { ASPIF_SEQUENCES } from "../read/aspif-theory.js";
import { StepWriter } from "./aspif.js";
import { ByteWriter, type Destination, type StatementSink } from "./byte-writer.js";
import { asString, asTerm } from "./text-names.js";

export interface Reification {
  /** Adds `scc/2` for the atoms on positive cycles. */
  sccs?: boolean;
  /** Gives each fact its step as a last argument. */
  steps?: boolean;
}

/** `nextStep` is as for `writeAspif`. */
export function writeReified(
  program: GroundProgram,
  destination: Destination,
  options: Reification,
  nextStep?: () => boolean,
): void {
  const out = new ByteWriter(destination);
  const writer = new StepWriter(program, new Reifier(program, out, options), nextStep !== undefined);
  if (nextStep) out.line("tag(incremental).");
  do writer.writeStep();
  while (nextStep?.());
  out.flush();
}

/** Turns each statement of aspif into its facts. */
class Reifier implements StatementSink {
  private pending: number[] = [];
  private at = 0;
  private text = "";
  private step = 0;
  private earlier = { atoms: 0, loops: 0 };
  private readonly tuples = new Map<string, Map<string, number>>();

  constructor(
    private readonly program: GroundProgram,
    private readonly out: ByteWriter,
    private readonly options: Reification,
  ) {}

  number(value: number): void {
    this.pending.push(value);
  }

  numbers(...values: number[]): void {
    this.pending.push(...values);
  }

  word(text: string): void {
    this.text = text;
  }

  endLine(): void {
    const [type, first, second, third, fourth] = this.pending;
    this.at = { 3: 1, 7: 5, 8: 3, 9: 3 }[type] ?? 2;
    if (type === 0) this.endStep();
    if (type === 1) this.rule(first === 1);
    if (type === 2) this.fact("minimize", first, this.weightedTuple());
    if (type === 3) for (const atom of this.list()) this.fact("project", atom);
    if (type === 4) this.fact("output", asTerm(this.text), this.tuple("literal"));
    if (type === 5) this.fact("external", first, ASPIF_VALUES[second] ?? "release");
    if (type === 7) this.fact("heuristic", second, ASPIF_MODIFIERS[first], third, fourth, this.tuple("literal"));
    if (type === 8) this.fact("edge", first, second, this.tuple("literal"));
    if (type === 9) this.theory(first, second, third);
    this.pending = [];
  }

  private theory(type: number, id: number, first: number): void {
    const terms = (): number =>
      this.numbered(
        "theory_tuple",
        this.list().map((term, i) => `${i},${term}`),
      );
    if (type === 0) return this.fact("theory_number", id, first);
    if (type === 1) return this.fact("theory_string", id, asString(this.text));
    if (type === 4) return this.fact("theory_element", id, terms(), this.tuple("literal"));
    this.at++;
    if (type > 4) this.fact("theory_atom", id, first, this.tuple("theory_element"), ...this.pending.slice(this.at));
    else if (first < 0) this.fact("theory_sequence", id, ASPIF_SEQUENCES[-1 - first], terms());
    else this.fact("theory_function", id, first, terms());
  }

  private rule(isChoice: boolean): void {
    const head = `${isChoice ? "choice" : "disjunction"}(${this.tuple("atom")})`;
    if (this.pending[this.at++] === 0) return this.fact("rule", head, `normal(${this.tuple("literal")})`);
    const bound = this.pending[this.at++];
    this.fact("rule", head, `sum(${this.weightedTuple()},${bound})`);
  }

  private endStep(): void {
    const { program, options, earlier } = this;
    if (options.sccs) {
      const { component, count } = findLoops(program);
      for (let atom = earlier.atoms + 1; atom < component.length; atom++) {
        if (component[atom] > 0) this.fact("scc", earlier.loops + component[atom] - 1, atom);
      }
      this.earlier = { atoms: program.atomCount, loops: earlier.loops + count };
    }
    if (options.steps) this.tuples.clear();
    this.step++;
  }

  /** Reads a count, and as many items of this width. */
  private list(width = 1): number[] {
    const from = this.at + 1;
    this.at = from + width * this.pending[this.at];
    return this.pending.slice(from, this.at);
  }

  private tuple(kind: "atom" | "literal" | "theory_element"): number {
    return this.numbered(
      `${kind}_tuple`,
      [...new Set(this.list())].sort((a, b) => a - b),
    );
  }

  /** Facts form a set, so a literal that occurs twice gets the sum of its weights. */
  private weightedTuple(): number {
    const [terms, sums] = [this.list(2), new Map<number, number>()];
    for (let i = 0; i < terms.length; i += 2) sums.set(terms[i], (sums.get(terms[i]) ?? 0) + terms[i + 1]);
    return this.numbered("weighted_literal_tuple", [...sums].sort(([a], [b]) => a - b).map(String));
  }

  private numbered(predicate: string, members: (number | string)[]): number {
    if (!this.tuples.has(predicate)) this.tuples.set(predicate, new Map());
    const [known, key] = [this.tuples.get(predicate)!, members.join(" ")];
    if (known.has(key)) return known.get(key)!;
    const number = known.size;
    known.set(key, number);
    this.fact(predicate, number);
    for (const member of members) this.fact(predicate, number, member);
    return number;
  }

  private fact(predicate: string, ...args: (number | string)[]): void {
    this.out.line(`${predicate}(${args.join()}${this.options.steps ? `,${this.step}` : ""}).`);
  }
}
