/** Omission of atoms from the ground program (Saribatur and Eiter 2021). */
import type { Control } from "../../base/control.js";
import { diagnostic, inputError, type Diagnostic } from "../../base/errors.js";
import { adjacency, type Adjacency } from "../../base/graph.js";
import type { Runtime } from "../../ground/runtime.js";
import { rowValue } from "../provenance/regrounding.js";
import type { Provenance } from "../provenance/provenance.js";
import type { Predicate } from "../../ground/store/predicate.js";
import type { GroundProgram } from "../../program/ground-program.js";
import { headSignatures } from "../../syntax/traverse.js";
import { signature } from "../../syntax/tree.js";
import type { Value } from "../../syntax/values/values.js";
import { omitting } from "../explain/blocker.js";
import { atomIn, termsIn, type Subject } from "../subject.js";
import { sortedProgram } from "./domain/sorting.js";
import type { Cause, Detail, Family, Level } from "./family.js";
import { predicateNamed, SIGNATURE, termsNamed } from "./names.js";
import type { OmissionRequest } from "./request.js";

const MOST_INPUT_ATOMS = 100_000;

export class Omission implements Family {
  readonly omits = true;
  readonly details: Detail[];
  readonly provenance: Provenance;
  readonly original: GroundProgram;
  /** For each atom, the auxiliary atoms that it helps to define. */
  private readonly users: Adjacency;

  constructor(
    subject: Subject,
    { omit, omitAbout, sort }: OmissionRequest,
    private readonly control: Control,
    warn: (warning: Diagnostic) => void,
  ) {
    const ordinary = subject.runtime;
    const { values } = ordinary;
    const [atoms, predicates] = listed(omit ?? "", ordinary);
    const objects = new Set(termsNamed(omitAbout ?? "", ordinary));
    const slots = sort === undefined ? undefined : sortedProgram(subject, { sort }, [...objects], control).slots;
    const seeds = [...atoms, ...inputAtoms(predicates, ordinary, control)];
    const provenance = (this.provenance = subject.provenance(seeds));
    const program = (this.original = provenance.program);
    const unmet = new Set(objects);
    const isAbout = (term: Value): boolean => {
      const args = slots?.elementsOf(term) ?? (term & 1 ? values.argumentsOf(term) : []);
      for (const arg of args) unmet.delete(arg);
      return args.filter((arg) => (!slots && isAbout(arg)) || objects.has(arg)).length > 0;
    };
    const isOmitted = (term: Value): boolean =>
      (omit === undefined && omitAbout === undefined) ||
      (objects.size > 0 && isAbout(term)) ||
      atoms.has(term) ||
      predicates.some(({ functor, arity }) => values.has(term, functor, arity));
    this.details = [...provenance.termOf.keys()]
      .filter((atom) => this.isWritten(atom) && isOmitted(provenance.termOf[provenance.originalOf(atom)]))
      .sort((a, b) => values.compare(provenance.termOf[a], provenance.termOf[b]));
    for (const object of unmet)
      throw inputError("unknown-name", `no atom is about ${values.text(object)}`, "name an argument of one");
    const used = new Set(atoms.size > 0 ? program.literals.view().map(Math.abs) : []);
    for (const term of atoms) {
      if (used.has(provenance.atomOf(term) ?? 0)) continue;
      const message = `no ground rule has ${values.text(term)}, so omitting it changes nothing`;
      warn(diagnostic("warning", "unknown-atom", message, "check its arguments"));
    }
    this.users = adjacency(program.atomCount + 1, (add) => {
      for (let rule = 0; rule < program.ruleCount; rule++) {
        for (const atom of program.headOf(rule).filter((each) => !this.isWritten(each)))
          for (const literal of program.bodyOf(rule)) add(Math.abs(literal), atom);
      }
    });
  }

  level(restored: readonly Detail[]): Level {
    const { original, provenance, users } = this;
    const lost = new Set(this.details);
    for (const atom of restored) lost.delete(atom);
    for (const atom of lost) for (let i = users.start[atom]; i < users.start[atom + 1]; i++) lost.add(users.items[i]);
    const program = this.control.interruptibly(() => omitting(original, (atom) => !lost.has(atom)));
    const [names, conditions] = [original.outputName.view(), original.outputCondition.view()];
    const hidden = new Set(
      Array.from(
        names.filter((_, i) => lost.has(Math.abs(conditions[i]))),
        original.nameOf,
      ),
    );
    program.nameOf = original.nameOf;
    names.forEach((name, i) => hidden.has(original.nameOf(name)) || program.addOutput(name, conditions[i]));
    return {
      program,
      names: () =>
        Array.from(provenance.termOf, (_, atom) => (this.isWritten(atom) ? provenance.nameOf(atom) : undefined)),
      image: (shown) => (hidden.has(shown) ? undefined : shown),
      isLost: (atom) => lost.has(atom),
      describe: () => ({ omitted: this.details.filter((atom) => lost.has(atom)).map((atom) => this.nameOf(atom)) }),
    };
  }

  nameOf(atom: Detail): string {
    return this.provenance.nameOf(atom);
  }

  detailsOf(atom: number): Detail[] {
    return [atom];
  }

  isGiven(): boolean {
    return false;
  }

  cause(restored: readonly Detail[]): Promise<Cause> {
    return Promise.resolve({ needed: [...restored] });
  }

  /** Whether the atom is the program's own. */
  private isWritten(atom: number): boolean {
    const { termOf, runtime } = this.provenance;
    return this.provenance.isNamed(atom) && runtime.values.nameOf(runtime.values.functorOf(termOf[atom]))[0] !== "#";
  }
}

function listed(text: string, ordinary: Runtime): [atoms: Set<Value>, predicates: Predicate[]] {
  const predicates: Predicate[] = [];
  const rest = text.replace(new RegExp(`"(?:[^"\\\\]|\\\\.)*"|${SIGNATURE}`, "g"), (word) => {
    if (word[0] === '"') return word;
    predicates.push(ordinary.domain.existing(...predicateNamed(word, ordinary, ordinary.domain.predicates))!);
    return " ";
  });
  return [new Set(termsIn(rest, ordinary).map((term) => atomIn(ordinary.values.text(term), ordinary))), predicates];
}

/** A predicate that no rule defines has an atom for each tuple of the program's terms, as in the paper's grounding. */
function inputAtoms(predicates: readonly Predicate[], ordinary: Runtime, control: Control): Value[] {
  const { values, domain, parsed } = ordinary;
  const defined = headSignatures(parsed, control);
  const inputs = predicates.filter(
    ({ functor, arity, count }) => count === 0 && !defined.has(signature(functor, arity)),
  );
  const terms = new Set<Value>();
  for (const predicate of inputs.length > 0 ? domain.predicates : []) {
    for (let row = 0; row < predicate.count; row++)
      for (const term of values.argumentsOf(rowValue(ordinary, predicate, row))) terms.add(term);
  }
  return inputs.flatMap(({ functor, arity }) => {
    if (terms.size ** arity > MOST_INPUT_ATOMS) {
      const message = `nothing defines ${values.nameOf(functor)}/${arity}, and it could have too many atoms`;
      throw inputError("too-large", message, "name the atoms to omit");
    }
    let tuples: Value[][] = [[]];
    for (let i = 0; i < arity; i++) tuples = tuples.flatMap((tuple) => Array.from(terms, (term) => [...tuple, term]));
    return tuples.map((tuple) => values.compound(functor, tuple));
  });
}
