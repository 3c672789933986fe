/** Which atoms a context may use. They are texts, since each program has its own table of terms. */
import { inputError } from "../../base/errors.js";
import { AtomEvaluator, rowValue, sourceRules } from "../provenance/regrounding.js";
import type { Runtime } from "../../ground/runtime.js";
import { unpoolLiteral } from "../../ground/rewrite/unpool.js";
import { undefinedExternals } from "../../program/dependencies.js";
import { withCommas } from "../../syntax/limits.js";
import { allTerms, isEnumerated, elementsOf, variableNames } from "../../syntax/traverse.js";
import type { BodyPart, Compound, Literal, Rule, Term } from "../../syntax/tree.js";
import { NO_VALUE, type Value } from "../../syntax/values/values.js";
import { termsIn, type Subject } from "../subject.js";
import { atomTerm } from "../../ground/trees.js";
import { NOWHERE } from "../provenance/citer.js";

export interface Alphabet {
  atoms: string[];
  /** How far a verdict of equivalence reaches. */
  notes: string[];
}

const MOST_ATOMS = 50_000;
const MOST_INSTANCES = 200_000;
const MOST_NEW_CONSTANTS = 3;
const LONGEST_INTERVAL = 1000;

/** The atoms and terms that one program writes or derives. */
class Vocabulary {
  readonly rules: Rule[];
  readonly patterns: Compound[];
  private readonly evaluator: AtomEvaluator;

  readonly runtime: Runtime;

  constructor(readonly subject: Subject) {
    const runtime = (this.runtime = subject.runtime);
    this.rules = subject.listing ? [] : sourceRules(runtime);
    this.evaluator = new AtomEvaluator(runtime);
    const literals = this.rules.flatMap(({ head, body }): (BodyPart | undefined)[] => [
      ...(head.kind === "disjunction" ? head.disjuncts : []),
      ...(head.kind === "directive" && head.atom ? [{ kind: "atom", sign: 0, atom: head.atom } as const] : []),
      ...body,
      ...[head, ...body].flatMap(elementsOf).flatMap(({ literal, condition }) => [literal, ...condition]),
    ]);
    this.patterns = literals
      .flatMap((part): Literal[] => (part?.kind === "atom" ? unpoolLiteral(part) : []))
      .flatMap((literal) =>
        literal.kind === "atom" ? this.evaluator.pattern(withOwnVariables(literal.atom) as Compound) : [],
      );
    if (subject.listing) this.patterns = this.atoms().map((atom) => atomTerm(runtime, atom, NOWHERE));
  }

  /** Those that may be true, and those written without variables. */
  atoms(): Value[] {
    const { runtime } = this;
    const rows = runtime.domain.predicates.flatMap((predicate) =>
      Array.from({ length: predicate.count }, (_, row) => rowValue(runtime, predicate, row)),
    );
    return [
      ...rows,
      ...this.patterns.map((pattern) => this.evaluator.value(pattern)).filter((atom) => atom !== NO_VALUE),
    ];
  }

  /** The arguments of those atoms, and the ground terms in the rules. */
  terms(): string[] {
    const { values } = this.runtime;
    const written = (term: Term): Value[] => {
      if (term.kind === "value") return [term.value];
      if (term.kind === "variable") return [];
      const inner = term.args.flatMap(written);
      const [from, to] = term.kind === "interval" ? inner.map((bound) => values.numberOf(bound)) : [];
      return [
        ...inner,
        ...Array.from({ length: Math.min(to - from, LONGEST_INTERVAL) }, (_, i) => values.integer(from + i)),
      ];
    };
    const inRules = this.rules.flatMap(allTerms).flatMap((term) => (term.kind === "function" ? term.args : [term]));
    const found = [
      ...this.atoms().flatMap((atom) => values.argumentsOf(atom)),
      ...inRules.flatMap((term) => written(this.evaluator.constants.term(term))),
    ];
    return this.texts(found);
  }

  /** What the patterns become when their variables range over the terms. */
  instances(patterns: readonly Compound[], terms: readonly string[]): string[] {
    const universe = termsIn(terms.join(" "), this.runtime);
    return this.texts(
      patterns.flatMap((pattern) => {
        const variables = [...variableNames([pattern])];
        return Array.from({ length: universe.length ** variables.length }, (_, number) => {
          const digit = (i: number): number => Math.floor(number / universe.length ** i) % universe.length;
          return this.evaluator.value(pattern, new Map(variables.map((name, i) => [name, universe[digit(i)]])));
        });
      }),
    );
  }

  texts(terms: Iterable<Value>): string[] {
    return [...new Set(terms)].filter((term) => term !== NO_VALUE).map((term) => this.runtime.values.text(term));
  }
}

/** Gives each `_`, and each interval that is left, a variable of its own. */
function withOwnVariables(term: Term): Term {
  if (isEnumerated(term) || (term.kind === "variable" && term.name === "_"))
    return { kind: "variable", name: `#${term.at}`, at: term.at };
  return "args" in term ? { ...term, args: term.args.map(withOwnVariables) } : term;
}

const distinct = (texts: string[]): string[] => [...new Set(texts)];
const arityOfInstances = (terms: Term[]): number => variableNames(terms.map(withOwnVariables)).size;
const sumOfPowers = (base: number, exponents: number[]): number =>
  exponents.reduce((sum, exponent) => sum + (exponent && base ** exponent), 0);

function newConstants(count: number, groundings: readonly Runtime[]): string[] {
  let stem = "new";
  while ([1, 2, 3].some((i) => groundings.some(({ values }) => values.hasName(`${stem}${i}`)))) stem += "_";
  return Array.from({ length: count }, (_, i) => `${stem}${i + 1}`);
}

/** First the programs' own atoms, which give the plainest counterexamples; then, if there are variables, more. */
export function contextAlphabets(subjects: readonly Subject[], onlyNumbers = false): Alphabet[] {
  const vocabularies = subjects.map((subject) => new Vocabulary(subject));
  const groundings = subjects.map(({ runtime }) => runtime);
  const own = distinct(vocabularies.flatMap((each) => each.texts(each.atoms())));
  const hides = groundings.some(
    ({ parsed }) => !parsed.showByDefault || parsed.visibility.size > 0 || parsed.onlyShown,
  );
  const notes = hides ? ["hidden atoms are compared too, since a context may use them"] : [];
  const inAtoms = vocabularies.flatMap(({ patterns }) => patterns.map((pattern) => arityOfInstances([pattern])));
  if (!inAtoms.some((count) => count > 0)) return [{ atoms: own, notes }];
  const inRules = vocabularies.flatMap(({ rules }) => rules.map((rule) => arityOfInstances(allTerms(rule))));
  const fresh = newConstants(
    Math.min(
      MOST_NEW_CONSTANTS,
      inRules.reduce((a, b) => Math.max(a, b)),
    ),
    groundings,
  );
  const known = vocabularies.flatMap((each) => each.terms());
  const numbers = [...fresh.map((_, i) => `${i + 1}`), ...known.filter((term) => /^-?\d+$/.test(term))];
  const terms = distinct(onlyNumbers ? numbers : [...fresh, ...known]).slice(0, MOST_ATOMS);
  while (
    terms.length > 1 &&
    (sumOfPowers(terms.length, inAtoms) > MOST_ATOMS || sumOfPowers(terms.length, inRules) > MOST_INSTANCES)
  ) {
    terms.length = Math.floor(0.9 * terms.length);
  }
  const atoms = distinct([...own, ...vocabularies.flatMap((each) => each.instances(each.patterns, terms))]);
  const scope =
    `this holds for contexts over ${withCommas(atoms.length)} atoms: ` +
    `the programs' own, and those that their rules form from ${terms.length} ${onlyNumbers ? "numbers" : "terms, new constants among them"}`;
  return [
    { atoms: own, notes },
    { atoms, notes: [...notes, scope] },
  ];
}

/** The external atoms of either program, and the atoms of the named predicates over the programs' terms. */
export function inputAlphabet(subjects: readonly Subject[], predicates: readonly string[]): Alphabet {
  const vocabularies = subjects.map((subject) => new Vocabulary(subject));
  const groundings = subjects.map(({ runtime }) => runtime);
  const known = distinct(vocabularies.flatMap((each) => each.terms()));
  const terms = known.length > 0 ? known : newConstants(MOST_NEW_CONSTANTS, groundings);
  const formed = predicates.flatMap((predicate) => {
    const patterns = vocabularies.map(({ patterns, runtime }) =>
      patterns.filter(({ functor, args }) => `${runtime.values.nameOf(functor)}/${args.length}` === predicate),
    );
    if (patterns.flat().length === 0)
      throw inputError(
        "unknown-name",
        `neither program has a predicate ${predicate}`,
        "give its name and arity, as in edge/2",
      );
    if (patterns.flat().some((pattern) => terms.length ** arityOfInstances([pattern]) > MOST_ATOMS)) {
      throw inputError(
        "too-large",
        `${predicate} has more than ${withCommas(MOST_ATOMS)} atoms over the programs' terms`,
        "declare the inputs with #external",
      );
    }
    return vocabularies.flatMap((each, i) => each.instances(patterns[i], terms));
  });
  const external = vocabularies.flatMap((each) => {
    const { domain } = each.runtime;
    const declared = undefinedExternals(each.subject.plain);
    const rows = domain.predicates.flatMap((predicate) =>
      Array.from({ length: predicate.count }, (_, row) =>
        predicate.withheld || declared.has(predicate.state(row)) ? rowValue(each.runtime, predicate, row) : NO_VALUE,
      ),
    );
    return each.texts(rows);
  });
  const atoms = distinct([...external, ...formed]);
  if (atoms.length === 0) return { atoms, notes: ["the programs have no input atoms, so this is visible equivalence"] };
  return {
    atoms,
    notes: [`this holds for every setting of ${withCommas(atoms.length)} input atom${atoms.length === 1 ? "" : "s"}`],
  };
}
