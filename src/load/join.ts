/** Ground programs that are given together with other files. Atoms of one name are one atom. */
import { inputError } from "../base/errors.js";
import { asTerm } from "../formats/write/text-names.js";
import type { Grounder } from "../ground/grounder.js";
import type { Runtime } from "../ground/runtime.js";
import { ALWAYS, type GroundProgram, type Literal } from "../program/ground-program.js";
import { copyTheoryAtoms } from "../program/theory-atoms.js";
import { readValues } from "../syntax/values/ground-terms.js";
import { signature, type Signature } from "../syntax/tree.js";
import type { Value, Values } from "../syntax/values/values.js";

/** The costs of each file are within the limit, but their sum need not be. */
export function checkJoinedCosts({ objectives }: GroundProgram): void {
  for (const { weights, offset } of objectives.values()) {
    if (weights.view().reduce((sum, weight) => sum + Math.abs(weight), Math.abs(offset)) > Number.MAX_SAFE_INTEGER)
      throw inputError("too-large", "the costs of these files add up to more than 2^53 - 1", "scale them down");
  }
}

export class JoinedProgram {
  private readonly outputs: { term: Value; isAtom: boolean; condition: Literal }[];

  /** `namesAll`: each atom that has no name of its own is `_aux(N)`, as in ground text, and stays hidden. */
  constructor(
    private readonly source: GroundProgram,
    private readonly values: Values,
    private readonly namesAll = false,
  ) {
    this.outputs = Array.from(source.outputCondition.view(), (condition, i) => {
      const text = asTerm(source.nameOf(source.outputName.data[i]));
      return { term: readValues(text, "gringo", values)[0], isAtom: /^-?[_']*[a-z]/.test(text), condition };
    });
  }

  predicates(): Signature[] {
    const { values } = this;
    const atoms = this.outputs.filter(({ isAtom }) => isAtom);
    return atoms.map(({ term }) => signature(values.functorOf(term), values.arityOf(term)));
  }

  /** Call at the start of a step, so that its rules find the atoms. */
  addTo({ runtime, directives }: Grounder): void {
    const { source } = this;
    const { domain, emitter } = runtime;
    const { program } = emitter;
    const atoms = new Int32Array(source.atomCount + 1);
    const terms = new Map<number, Value>();
    const atomOf = (atom: number): number => (atoms[atom] ||= program.newAtom());
    const literalOf = (literal: Literal): Literal => literal && Math.sign(literal) * atomOf(Math.abs(literal));
    const conditions = new Map<Value, number>();
    for (const { term } of this.outputs) conditions.set(term, (conditions.get(term) ?? 0) + 1);
    for (const { term, condition } of this.outputs.filter(({ isAtom }) => isAtom)) {
      const [predicate, args] = [domain.predicateOf(term), runtime.load(term)];
      if (condition === ALWAYS) domain.addFact(predicate, args, 0);
      const named = domain.possible(predicate, args, 0);
      const isOwnName = condition > 0 && atoms[condition] === 0 && conditions.get(term) === 1;
      if (isOwnName && named === ALWAYS) emitter.rule([atomOf(condition)], []);
      else if (isOwnName) terms.set((atoms[condition] = named), term);
      else if (named !== ALWAYS) emitter.rule([named], [literalOf(condition)]);
    }
    if (this.namesAll) this.nameOthers(atoms, terms, runtime);
    for (const { term, isAtom, condition } of this.outputs) {
      if (!isAtom) directives.shown.add(term, [literalOf(condition)], condition === ALWAYS ? 0 : 1);
    }
    emitter.flush();
    program.appendRules(source, 0, atomOf);
    for (const [priority, { literals, weights, offset }] of source.objectives) {
      const objective = program.objective(priority);
      objective.offset += offset;
      for (const literal of literals.view()) objective.literals.push(literalOf(literal));
      for (const weight of weights.view()) objective.weights.push(weight);
    }
    for (const [atom, value] of source.externals) {
      program.externals.set(atomOf(atom), value);
      if (terms.has(atoms[atom])) domain.externalTerms.set(atoms[atom], terms.get(atoms[atom])!);
    }
    for (const each of source.heuristics) {
      program.heuristics.push({ ...each, atom: atomOf(each.atom), condition: literalOf(each.condition) });
    }
    if (source.projection) program.projection = [...(program.projection ?? []), ...source.projection.map(atomOf)];
    copyTheoryAtoms(source, program, literalOf);
    program.requestedAnswers ??= source.requestedAnswers;
  }

  private nameOthers(atoms: Int32Array, terms: Map<number, Value>, runtime: Runtime): void {
    const { values, domain, parsed } = runtime;
    let name = "_aux";
    while (values.hasName(name)) name += "x";
    const functor = values.functor(name);
    parsed.visibility.set(signature(functor, 1), false);
    for (let atom = 1; atom < atoms.length; atom++) {
      if (atoms[atom] !== 0) continue;
      const term = values.compound(functor, [values.integer(atom)]);
      atoms[atom] = domain.possible(domain.predicateOf(term), runtime.load(term), 0);
      terms.set(atoms[atom], term);
    }
  }
}
