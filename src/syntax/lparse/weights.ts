/** lparse's `weight` declarations. Each applies from the start of its line on, and the latest that matches counts. */
import { advice, either, option } from "../../base/advice.js";
import type { ParseContext } from "../parser.js";
import { contains } from "../traverse.js";
import { signature, type Compound, type Sign, type Signature, type Term } from "../tree.js";
import { evaluate, type Evaluation } from "../values/evaluate.js";
import { NO_VALUE, type Value } from "../values/values.js";

interface Declaration {
  sign: Sign;
  atom: Compound;
  weight: Term;
  /** The position of its line. */
  from: number;
}

interface Match {
  declaration: Declaration;
  bindings: Map<string, Value>;
}

/** The declarations of one predicate and sign that have values in the same columns, by those values and in order. */
interface Index {
  columns: number[];
  rows: Map<string, Declaration[]>;
}

export class Weights {
  /** By sign, predicate and columns. */
  private readonly indexes = [0, 1].map(() => new Map<Signature, Map<string, Index>>());
  private readonly uses: Term[] = [];
  /** By predicate, the last place that asks for a weight. */
  private readonly lastUse = new Map<Signature, number>();
  /** Those whose weights are being worked out, and so cannot serve to define them. */
  private readonly open = new Set<Declaration>();

  constructor(
    private readonly context: ParseContext,
    private readonly evaluation: Evaluation,
  ) {}

  declare(declaration: Declaration): void {
    const { functor, args } = declaration.atom;
    const known = args.map((arg) => (contains(arg, isCall) ? NO_VALUE : evaluate(arg, this.evaluation)));
    const columns = known.map((_, column) => column).filter((column) => known[column] !== NO_VALUE);
    const indexes = entry(
      this.indexes[declaration.sign],
      signature(functor, args.length),
      () => new Map<string, Index>(),
    );
    const { rows } = entry(indexes, columns.join(), (): Index => ({ columns, rows: new Map() }));
    entry(rows, columns.map((column) => known[column]).join(), (): Declaration[] => []).push(declaration);
  }

  /** The weight of the literal that stands at a position. */
  of(sign: Sign, atom: Term, at: number): Term {
    const { program } = this.context;
    const fallback = program.values.integer(program.flags.defaultWeight ?? 1);
    const signs: Sign[] = sign === 0 || program.flags.separateWeights ? [sign] : [sign, 0];
    if (atom.kind === "function") this.lastUse.set(signature(atom.functor, atom.args.length), at);
    let isWarned = false;
    const apply = (value: Value): Value => {
      const [applies, late] = [
        this.match(signs, value, at, -1),
        isWarned ? undefined : this.match(signs, value, at, 1),
      ];
      const weight = applies ? this.weigh(applies) : fallback;
      // To declare a weight anew for the rules that follow is no mistake.
      if (late && (!applies || this.isIdle(late.declaration)) && this.weigh(late) !== weight) {
        isWarned = true;
        this.warnOfLate(late.declaration, value, at, weight);
      }
      return weight;
    };
    const use: Term = { kind: "call", apply, args: [atom], at };
    this.uses.push(use);
    return use;
  }

  /** Call when all files are read. Without declarations each weight is a number, which lets grounding do less. */
  finish(): void {
    if (this.indexes.some(({ size }) => size > 0)) return;
    for (const use of this.uses) {
      const value = (use as Term & { kind: "call" }).apply(0);
      Reflect.deleteProperty(use, "args");
      Object.assign(use, { kind: "value", value });
    }
  }

  private isIdle({ atom, from }: Declaration): boolean {
    return (this.lastUse.get(signature(atom.functor, atom.args.length)) ?? -1) < from;
  }

  private warnOfLate({ atom }: Declaration, value: Value, at: number, weight: Value): void {
    const { reporter, program } = this.context;
    if (!reporter.wants("late-weight")) return;
    const { file, line } = reporter.sources.place(at);
    const [literal, taken] = [value, weight].map((each) => (each === NO_VALUE ? "nothing" : program.values.text(each)));
    reporter.warn(
      "late-weight",
      atom.at,
      `this weight comes too late for ${literal} at ${file}:${line}, which weighs ${taken} there`,
      either(
        "a weight applies only from its line on, so put it or its file first",
        advice`give ${option("instance-first")} to batch and compare`,
      ),
    );
  }

  private weigh({ declaration, bindings }: Match): Value {
    this.open.add(declaration);
    try {
      return evaluate(declaration.weight, this.evaluation, bindings);
    } finally {
      this.open.delete(declaration);
    }
  }

  /** The nearest declaration that matches: before the position if `direction` is -1, and else after it. */
  private match(signs: readonly Sign[], atom: Value, at: number, direction: -1 | 1): Match | undefined {
    const { values } = this.evaluation;
    if ((atom & 1) === 0) return undefined;
    let best: Match | undefined;
    for (const sign of signs) {
      const indexes = this.indexes[sign].get(signature(values.functorOf(atom), values.arityOf(atom)));
      for (const { columns, rows } of indexes?.values() ?? []) {
        const row = rows.get(columns.map((column) => values.argument(atom, column)).join()) ?? [];
        for (let i = countUpTo(row, at) + Math.min(direction, 0); i >= 0 && i < row.length; i += direction) {
          const [declaration, bindings] = [row[i], new Map<string, Value>()];
          if (best && direction * (declaration.atom.at - best.declaration.atom.at) > 0) break;
          if (this.open.has(declaration) || !this.matches(declaration.atom, atom, bindings)) continue;
          best = { declaration, bindings };
          break;
        }
      }
      if (best) break;
    }
    return best;
  }

  private matches(pattern: Term, value: Value, bindings: Map<string, Value>): boolean {
    const { evaluation } = this;
    const { values } = evaluation;
    if (pattern.kind === "variable" && !bindings.has(pattern.name)) bindings.set(pattern.name, value);
    if (pattern.kind === "interval") {
      const [from, to] = pattern.args.map((bound) => values.numberOf(evaluate(bound, evaluation, bindings)));
      return Math.min(from, to) <= values.numberOf(value) && values.numberOf(value) <= Math.max(from, to);
    }
    if (pattern.kind !== "function") return value !== NO_VALUE && evaluate(pattern, evaluation, bindings) === value;
    if (!values.has(value, pattern.functor, pattern.args.length)) return false;
    return pattern.args.every((arg, i) => this.matches(arg, values.argument(value, i), bindings));
  }
}

const isCall = ({ kind }: Term): boolean => kind === "call";

function entry<Key, Item>(map: Map<Key, Item>, key: Key, make: () => Item): Item {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

/** How many of the declarations apply at the position. */
function countUpTo(row: readonly Declaration[], at: number): number {
  let [low, high] = [0, row.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (row[middle].from <= at) low = middle + 1;
    else high = middle;
  }
  return low;
}
