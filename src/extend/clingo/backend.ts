import type { ExternalValue, GroundProgram, Literal } from "../../program/ground-program.js";
import type { Session } from "../../solve/session.js";
import { Misuse } from "../interpreter.js";
import type { Term } from "../terms.js";
import { valueOfTerm } from "../values.js";
import type { Atoms } from "./atoms.js";

type Weighted = [literal: number, weight: number];

/** `Control.backend()`: ground rules that a script adds. `change` is called before each addition. */
export class RuleBackend {
  constructor(
    private readonly session: Session,
    private readonly atoms: Atoms,
    private readonly change: () => GroundProgram,
  ) {}

  addAtom(symbol?: Term): number {
    this.change();
    if (symbol === undefined) return this.atoms.newAtom();
    const { runtime } = this.session.grounder!;
    const atom = valueOfTerm(symbol, runtime.parsed);
    if (!runtime.values.isSymbolic(atom))
      throw new Misuse(`${runtime.values.text(atom)} is no atom`, "give a Function");
    this.session.grounder!.ground([], () =>
      runtime.domain.possible(runtime.domain.predicateOf(atom), runtime.load(atom), 0),
    );
    return this.atoms.number([symbol, true]);
  }

  addRule(head: number[], body: number[], isChoice: boolean): void {
    const literals = body.map((literal) => this.atoms.literal(literal));
    const atoms = this.headOf(head, isChoice);
    if (atoms) this.change().addRule(isChoice, atoms, literals);
  }

  addWeightRule(head: number[], bound: number, body: Weighted[], isChoice: boolean): void {
    const [literals, weights] = this.unzipped(body);
    if (weights.some((weight) => weight < 0)) throw new Misuse("a weight is negative", "weigh the opposite literal");
    const atoms = this.headOf(head, isChoice);
    if (atoms) this.change().addWeightRule(isChoice, atoms, bound, literals, weights);
  }

  addMinimize(priority: number, terms: Weighted[]): void {
    const [literals, weights] = this.unzipped(terms);
    const objective = this.change().objective(priority);
    for (const literal of literals) objective.literals.push(literal);
    for (const weight of weights) objective.weights.push(weight);
  }

  addExternal(given: number, value: ExternalValue | "release"): void {
    const { externals } = this.change();
    for (const atom of this.headOf([given], true)!) {
      if (value === "release") externals.delete(atom);
      else externals.set(atom, value);
    }
  }

  private unzipped(terms: Weighted[]): [Literal[], number[]] {
    if (!terms.every(([, weight]) => (weight | 0) === weight))
      throw new Misuse("a weight is no 32-bit integer", "scale the weights");
    return [terms.map(([literal]) => this.atoms.literal(literal)), terms.map(([, weight]) => weight)];
  }

  /** Without the facts. Undefined if one of them satisfies the rule. */
  private headOf(head: number[], isChoice: boolean): number[] | undefined {
    const { atoms, session } = this;
    const open = head.map((atom) => atoms.literal(atom)).filter((atom) => atom !== -session.bottom);
    if (open.some((atom) => atom < 0 || atom === session.bottom))
      throw new Misuse("only atoms can be defined", "take them from add_atom");
    return isChoice || open.length === head.length ? [...new Set(open)] : undefined;
  }
}
