/** Small tools for the trees of a domain abstraction. */
import type { Runtime } from "../../../ground/runtime.js";
import { atomLiteral } from "../../../ground/trees.js";
import { contains, elementsOf, literalTerms, variableNames } from "../../../syntax/traverse.js";
import { comparison, integerTerm, signature } from "../../../syntax/tree.js";
import type { AtomLiteral, BodyPart, Compound, Head, Literal, Rule, Signature, Term } from "../../../syntax/tree.js";
import type { Variable } from "../../../syntax/tree.js";
import { evaluate } from "../../../syntax/values/evaluate.js";
import { NO_VALUE, type Value, type Values } from "../../../syntax/values/values.js";

/** Makes variables and predicates whose names no program can have. */
export class Maker {
  /** The position of the rule at hand. */
  at = 0;
  private count = 0;

  constructor(private readonly ordinary: Runtime) {}

  get values(): Values {
    return this.ordinary.values;
  }

  name(purpose: string): string {
    return `#${purpose} ${this.count++}`;
  }

  variable(name = this.name("value")): Variable {
    return { kind: "variable", name, at: this.at };
  }

  atom(name: string, args: Term[]): Compound {
    return { kind: "function", functor: this.values.functor(name), args, at: this.at };
  }

  /** A test that holds where an operation in the literal is undefined, if it has any. */
  undefinedIn(literal: Literal): Literal[] {
    const terms = operationsOf(literal);
    const names = [...variableNames(terms)];
    const apply = (...args: Value[]): Value => {
      const bindings = new Map(names.map((name, i) => [name, args[i]]));
      return this.ordinary.values.integer(+terms.some((term) => evaluate(term, this.ordinary, bindings) === NO_VALUE));
    };
    const args = names.map((name) => this.variable(name));
    return terms.length > 0 ? [comparison({ kind: "call", apply, args, at: this.at }, "=", integerTerm(1))] : [];
  }

  literal(name: string, args: Term[]): AtomLiteral {
    return atomLiteral(this.atom(name, args));
  }
}

export const signatureOf = ({ functor, args }: Compound): Signature => signature(functor, args.length);

/** Pre: it has no pool. */
export const atomOf = ({ atom }: AtomLiteral): Compound => atom as Compound;

export const isAtom = (part: BodyPart | Head | undefined): part is AtomLiteral => part?.kind === "atom";

export const isLiteral = (part: BodyPart): part is Literal => part.kind === "atom" || part.kind === "comparison";

export const variablesOf = (literal: Literal): Set<string> => variableNames(literalTerms(literal));

/** The literal's terms that may be undefined. */
export function operationsOf(literal: Literal): Term[] {
  return literalTerms(literal).filter((term) =>
    contains(term, ({ kind }) => kind === "operation" || kind === "test" || kind === "call"),
  );
}

/** Equal for terms that are written alike. */
export function keyOf(term: Term): string {
  if (term.kind === "value") return String(term.value);
  if (term.kind === "variable") return `<${term.name}>`;
  const tag = term.kind === "function" ? term.functor : term.kind === "operation" ? term.operator : `@${term.at}`;
  return `${tag}(${term.args.map(keyOf).join()})`;
}

export function literalsIn(part: BodyPart | Head): Literal[] {
  if (part.kind === "disjunction") return part.disjuncts.flatMap(literalsIn);
  if (part.kind === "atom" || part.kind === "comparison") return [part];
  return elementsOf(part).flatMap(({ literal, condition }) => (literal ? [literal, ...condition] : condition));
}

export function atomsIn({ head, body }: Pick<Rule, "head" | "body">): Compound[] {
  return [head, ...body].flatMap(literalsIn).filter(isAtom).map(atomOf);
}

/** Changes each atom, also within elements. */
export function mapAtoms<Part extends BodyPart | Head>(part: Part, change: (atom: Compound) => Compound): Part {
  const map = <T extends BodyPart>(each: T): T => mapAtoms(each, change);
  if (part.kind === "atom") return { ...part, atom: change(atomOf(part)) };
  if (part.kind === "disjunction") return { ...part, disjuncts: part.disjuncts.map(map) };
  if (part.kind === "conditional") return { ...part, literal: map(part.literal), condition: part.condition.map(map) };
  if (part.kind !== "aggregate") return part;
  const elements = part.elements.map(({ tuple, literal, condition }) => ({
    tuple,
    literal: literal && map(literal),
    condition: condition.map(map),
  }));
  return { ...part, elements };
}

/** Takes from `pool` the literals that the variables reach. Those that `isCut` accepts lead no further. */
export function takeConnected(
  pool: Set<Literal>,
  from: Iterable<string>,
  isCut?: (name: string) => boolean,
): Literal[] {
  const taken: Literal[] = [];
  const reached = new Set(from);
  for (const name of reached) {
    for (const literal of isCut?.(name) ? [] : pool) {
      const names = variablesOf(literal);
      if (!names.has(name)) continue;
      pool.delete(literal);
      taken.push(literal);
      for (const other of names) reached.add(other);
    }
  }
  return taken;
}

export function unionOf<T>(sets: Iterable<Iterable<T>>): Set<T> {
  return new Set([...sets].flatMap((set) => [...set]));
}
