/** Grounds the abstract rules for a clustering. The relations are worked out once, and summed up for each. */
import type { Control } from "../../../base/control.js";
import { InputError, inputError } from "../../../base/errors.js";
import { KeptFacts } from "../../../ground/kept-facts.js";
import { isShown } from "../../../ground/outputs.js";
import type { Runtime } from "../../../ground/runtime.js";
import type { Predicate } from "../../../ground/store/predicate.js";
import { Table } from "../../../ground/store/table.js";
import { atomLiteral, choiceRule } from "../../../ground/trees.js";
import { reground, TooLarge, type Regrounding } from "../../provenance/regrounding.js";
import { GroundProgram } from "../../../program/ground-program.js";
import { arityOf, functorOf, NO_HEAD, type Compound, type Rule, type Signature } from "../../../syntax/tree.js";
import { evaluate } from "../../../syntax/values/evaluate.js";
import { NO_VALUE, TUPLE, type Functor, type Value } from "../../../syntax/values/values.js";
import { underCeiling } from "./ceiling.js";
import { mappingOf, type Clustering } from "./clusters.js";
import { IF_SINGLE, SPAN, type Context, type Relation } from "./conjunction.js";
import { ELEMENT, Ranges } from "./ranges.js";
import { abstractRule } from "./rules.js";
import type { SortedProgram } from "./sorting.js";
import { atomOf, atomsIn, isAtom, signatureOf, type Maker } from "./terms.js";

/** Estimates of ranges that take more effort are taken to be endless. */
const RANGE_BUDGET = 5_000_000;
/** So is an abstraction that takes this many times the effort of the program. */
const MOST_GROWTH = 50;

export class AbstractGrounding {
  /** All that a slot can have, in the order of the dialect. */
  readonly universe: Value[];
  private readonly rules: Rule[] = [];
  /** The facts of predicates that are not given. */
  readonly stated: Value[] = [];
  /** The given atoms that answers show. */
  private readonly shown: Value[] = [];
  /** The given predicates that abstract rules use as they are. */
  private readonly copied = new Map<Signature, Functor>();
  private readonly relations: [Relation, Predicate][];
  /** For the predicates that abstract a relation, its quantifiers. */
  private readonly quantifiers = new Map<Functor, Relation["quantifiers"]>();
  private budget = RANGE_BUDGET;
  /** The program's own grounding, once an abstraction has seemed endless. */
  private whole: Runtime | undefined;

  constructor(
    readonly parts: SortedProgram,
    private readonly control: Control,
  ) {
    const { ordinary, given, slots, maker, elements } = parts;
    const { values } = ordinary;
    const ranges = new Ranges(given, slots, maker);
    const context: Context = { given, slots, maker, ranges, relations: [], renamed: (atom) => this.renamed(atom) };
    for (const rule of given.rest) {
      const fact = factOf(rule, ordinary);
      if (fact !== NO_VALUE) this.stated.push(fact);
      else this.rules.push(...abstractRule(rule, context));
    }
    const known = new Set([...elements, ...this.stated.flatMap((atom) => slots.elementsOf(atom))]);
    for (const key of given.predicates) {
      const isSeen = this.isSeen(key);
      for (const atom of isSeen || slots.of(key).length > 0 ? given.atoms(key) : []) {
        for (const element of slots.elementsOf(atom)) known.add(element);
        if (isSeen) this.shown.push(atom);
      }
    }
    this.addShowStatements();
    const { domain } = this.groundOnGiven([ranges.rules, context.relations.map(({ rule }) => rule)], known);
    const table = (name: string, arity: number): Predicate => domain.predicate(values.functor(name), arity);
    const all = table(ELEMENT, 1);
    this.universe = Array.from({ length: all.count }, (_, row) => all.cells[all.start(row)]).sort((a, b) =>
      ordinary.parsed.dialect === "lparse" ? values.compareAsText(a, b) : values.compare(a, b),
    );
    this.relations = context.relations.map((relation) => [relation, table(relation.name, relation.quantifiers.length)]);
    for (const { name, quantifiers } of context.relations)
      for (const kind of ["may", "sure"]) this.quantifiers.set(values.functor(`${name} ${kind}`), quantifiers);
  }

  /** The elements and clusters that an abstract atom is about. A relation stands for the facts about its columns. */
  elementsOf(atom: Value): Value[] {
    const { slots, ordinary } = this.parts;
    const quantifiers = atom & 1 ? this.quantifiers.get(ordinary.values.functorOf(atom)) : undefined;
    if (!quantifiers) return slots.elementsOf(atom);
    return ordinary.values.argumentsOf(atom).filter((_, i) => quantifiers[i] !== "exact");
  }

  ground(clustering: Clustering, keepsFacts = false): { program: GroundProgram; runtime: Runtime } {
    const clusterOf = mappingOf(clustering);
    const { given, slots, ordinary } = this.parts;
    const { values } = ordinary;
    const clusters = new Map<Value, { size: number; low: number; high: number }>();
    this.universe.forEach((element, rank) => {
      const { size = 0, low = rank } = clusters.get(clusterOf(element)) ?? {};
      clusters.set(clusterOf(element), { size: size + 1, low, high: rank });
    });
    const nothing = values.constant(values.functor("#nothing"));
    const none = values.compound(TUPLE, [nothing, nothing]);
    const prepare = (runtime: Runtime): void => {
      if (keepsFacts) runtime.keptFacts = new KeptFacts(runtime);
      const add = (name: string, args: Value[]): void => addFact(runtime, values.functor(name), args);
      for (const [key, functor] of this.copied) given.copy(key, runtime, functor);
      for (const atom of [...this.stated, ...this.shown].map((fact) => slots.image(fact, clusterOf)))
        addFact(runtime, this.functorFor(values.functorOf(atom)), values.argumentsOf(atom));
      for (const [cluster, { size, low, high }] of clusters) {
        add(SPAN, [cluster, values.integer(low), values.integer(high)]);
        add(IF_SINGLE, [cluster, size === 1 ? cluster : none]);
      }
      for (const [{ name, quantifiers }, table] of this.relations) {
        for (const [tuple, covered] of summedUp(table, quantifiers, clusterOf)) {
          const sizes = tuple.map((cluster, i) => (quantifiers[i] === "all" ? clusters.get(cluster)!.size : 1));
          add(`${name} may`, tuple);
          if (covered === sizes.reduce((product, size) => product * size, 1)) add(`${name} sure`, tuple);
        }
      }
    };
    const rules = keepsFacts ? withOpenConstraints(this.rules, this.parts.maker) : this.rules;
    const runtime = this.control.interruptibly(() => this.groundUnlessEndless({ rules, prepare }));
    return { program: withoutRepeats(runtime.emitter.program), runtime };
  }

  /** `p` and `-p` may both hold of a cluster, so the second gets another name. */
  private functorFor(functor: Functor): Functor {
    return functor & 1 ? this.parts.ordinary.values.functor(`#negated ${functor}`) : functor;
  }

  private renamed(atom: Compound): Compound {
    const { given, ordinary } = this.parts;
    if (!given.has(atom)) return { ...atom, functor: this.functorFor(atom.functor) };
    const functor = ordinary.values.functor(`#given ${atom.functor}`);
    this.copied.set(signatureOf(atom), functor);
    return { ...atom, functor };
  }

  private isSeen(key: Signature): boolean {
    const { source, ordinary } = this.parts;
    return source.shownTerms.has(key) || isShown(source.predicates.get(key)!, ordinary);
  }

  private addShowStatements(): void {
    const { source, maker } = this.parts;
    for (const key of source.predicates.keys()) {
      const functor = functorOf(key);
      if (!source.shownTerms.has(key) && !(functor & 1 && this.isSeen(key))) continue;
      const atom = maker.atom(
        "",
        Array.from({ length: arityOf(key) }, () => maker.variable()),
      );
      const terms = [{ ...atom, functor: source.shownTerms.get(key) ?? functor }];
      const body = [atomLiteral({ ...atom, functor: this.functorFor(functor) })];
      this.rules.push({ head: { kind: "directive", name: "show", terms }, body, at: maker.at });
    }
  }

  /** The ranges are tried alone first, since they may be endless where the program is not. */
  private groundOnGiven([ranges, relations]: Rule[][], elements: Iterable<Value>): Runtime {
    const { given, ordinary } = this.parts;
    const planOf = (rules: Rule[]): Regrounding => {
      const used = new Set(rules.flatMap(atomsIn).map(signatureOf));
      const prepare = (runtime: Runtime): void => {
        for (const key of used) if (given.predicates.has(key)) given.copy(key, runtime);
        for (const element of elements) addFact(runtime, ordinary.values.functor(ELEMENT), [element]);
      };
      return { rules, prepare };
    };
    const tried = this.within(RANGE_BUDGET, planOf(ranges));
    if (tried instanceof InputError) throw tried;
    return this.reground(planOf([...ranges, ...relations]));
  }

  /** A large abstraction is told from an endless one by the size of the program's own grounding. */
  private groundUnlessEndless(plan: Regrounding): Runtime {
    const { parts } = this;
    for (;;) {
      const held = this.whole ? underCeiling(plan, this.whole, parts, (functor) => this.functorFor(functor)) : plan;
      const tried = this.within(this.budget, held);
      if (!(tried instanceof InputError)) return tried;
      const whole = this.within(this.budget / MOST_GROWTH, { rules: parts.source.rules, prepare: () => undefined });
      if (whole instanceof InputError) this.budget *= 4;
      else if (this.whole) throw tried;
      else this.whole = whole;
    }
  }

  /** Beyond the budget, it gives a refusal of the rule that it was at. */
  private within(budget: number, { rules, prepare }: Regrounding): Runtime | InputError {
    let latest = this.parts.ordinary;
    try {
      return this.reground({ rules, budget, prepare: (runtime, step) => prepare((latest = runtime), step) });
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      const message = "domain abstraction finds no end to the values that this rule makes";
      const place = this.parts.ordinary.reporter.sources.place(latest.at);
      return inputError("too-large", message, "bound them by a comparison, or by facts such as level(X+1)", place);
    }
  }

  /** The program itself can be ground, so a fault here lies in the abstraction. */
  private reground(plan: Regrounding): Runtime {
    try {
      return reground(this.parts.ordinary, plan, this.control);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { code, message, hint, place } = error.diagnostics[0];
      if (code !== "unsafe-variable")
        throw inputError("unsupported", `domain abstraction cannot take this: ${message}`, hint, place);
      const remedy = "compare the aggregate with a bound, or give its variable a domain";
      throw inputError("unsupported", "domain abstraction cannot take a value from an aggregate here", remedy, place);
    }
  }
}

/** A body of facts alone would lose them, so each constraint gets an atom that only search finds true. */
function withOpenConstraints(rules: readonly Rule[], maker: Maker): Rule[] {
  const [atom, at] = [maker.atom("#open", []), maker.at];
  const isConstraint = ({ head }: Rule): boolean => head.kind === "disjunction" && head.disjuncts.length === 0;
  return [
    ...rules.map((rule) => (isConstraint(rule) ? { ...rule, body: [...rule.body, atomLiteral(atom)] } : rule)),
    choiceRule(atom, [], at),
    { head: NO_HEAD, body: [atomLiteral(atom, 1)], at },
  ];
}

function addFact({ domain }: Runtime, functor: Functor, args: readonly Value[]): void {
  domain.addFact(domain.predicate(functor, args.length), Int32Array.from(args), 0);
}

/** NO_VALUE unless the rule is one fact. */
function factOf({ head, body }: Rule, runtime: Runtime): Value {
  const [only, another] = head.kind === "disjunction" && body.length === 0 ? head.disjuncts : [];
  return isAtom(only) && only.sign === 0 && !another ? evaluate(atomOf(only), runtime) : NO_VALUE;
}

/** The images of the rows, each with the number of tuples in the columns "all" that it covers. */
function* summedUp(
  table: Predicate,
  quantifiers: Relation["quantifiers"],
  clusterOf: (element: Value) => Value,
): Generator<[tuple: Value[], covered: number]> {
  const { arity, cells } = table;
  const [images, covers] = [new Table(arity), new Table(arity)];
  const [image, cover] = [new Int32Array(arity), new Int32Array(arity)];
  for (let row = 0; row < table.count; row++) {
    for (let i = 0, start = table.start(row); i < arity; i++) {
      image[i] = quantifiers[i] === "exact" ? cells[start + i] : clusterOf(cells[start + i]);
      cover[i] = quantifiers[i] === "all" ? cells[start + i] : image[i];
    }
    const [known, target] = [covers.count, images.insert(image, 0)];
    if (covers.insert(cover, 0) === known) images.setState(target, images.state(target) + 1);
  }
  for (let row = 0; row < images.count; row++)
    yield [[...images.cells.subarray(images.start(row), images.start(row) + arity)], images.state(row)];
}

/** Members of a cluster give equal rules, and a choice says nothing beside a rule with the same body. */
function withoutRepeats(source: GroundProgram): GroundProgram {
  const { atomCount, outputName, outputCondition, nameOf } = source;
  const program = Object.assign(new GroundProgram(), { atomCount, outputName, outputCondition, nameOf });
  const rules = Array.from({ length: source.ruleCount }, (_, rule) => rule);
  // The `not` of an atom that nothing derives is how a cluster of several members passes a negative literal.
  const bodyOf = (rule: number): number[] =>
    [...new Set(source.bodyOf(rule))].filter((literal) => literal > 0 || source.hasRule(-literal));
  const bodies = rules.map((rule) =>
    source.weightStart(rule) === 0
      ? bodyOf(rule).sort().join()
      : `${source.bound(rule)} ${source.bodyOf(rule).join()} ${source.weightsOf(rule).join()}`,
  );
  const keyOf = (rule: number, head = source.headOf(rule).join()): string => `${head}:${bodies[rule]}`;
  const strict = new Set(rules.filter((rule) => !source.isChoice(rule)).map((rule) => keyOf(rule)));
  const seen = new Set<string>();
  const isNew = (key: string): boolean => seen.size < seen.add(key).size;
  for (const rule of rules) {
    const isChoice = source.isChoice(rule);
    const adds = (atom: number): boolean => !strict.has(keyOf(rule, `${atom}`)) && isNew(keyOf(rule, `${atom}`));
    const head = isChoice ? source.headOf(rule).filter(adds) : source.headOf(rule);
    if (isChoice ? head.length === 0 : !isNew(keyOf(rule))) continue;
    if (source.weightStart(rule) === 0) program.addRule(isChoice, head, bodyOf(rule));
    else program.addWithBodyOf(isChoice, head, source, rule);
  }
  return program;
}
