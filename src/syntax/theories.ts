/** What `#theory` defines, and how that gives the atoms of a theory their form (Gebser et al. 2016). */
import { Fault } from "./limits.js";
import type { Reporter } from "./reporter.js";
import { alternativesOf, mapArguments } from "./traverse.js";
import type { Compound, Operators, ParsedProgram, Term, TheoryDefinition, TheoryLiteral, TheoryUse } from "./tree.js";
import type { Values } from "./values/values.js";

/** The name of the atom that is built in. */
export const DIFFERENCE = "diff";

/** The functors of terms in braces and in square brackets, and of operators and operands that are yet to be grouped. */
export const [SET, LIST, UNGROUPED] = ["{}", "[]", "#ungrouped"];

/** Pre: it is a token, or the name of a function. */
export function isOperator(name: string): boolean {
  return name === "not" || (/^[-+*/\\!<=>?&@|:;~^.]/.test(name) && ![".", ";", ":", ":-"].includes(name));
}

/** To ignore these would give wrong answers. In its ground programs, clingcon marks where some of them stand. */
export function isClingcon(name: string): boolean {
  return /^(?:sum|nsum|dom|distinct|disjoint|minimize|maximize|__n?sum_[hb])$/.test(name);
}

/** Completes the theory atoms that have a definition by now. */
export function resolveTheoryAtoms(program: ParsedProgram, reporter: Reporter): void {
  const theories = [...program.theories.values()];
  program.undefinedTheoryAtoms = program.undefinedTheoryAtoms.filter((use) => {
    const signatures = signaturesOf(use.literal, program.values);
    const owners = signatures.map((signature) => theories.find(({ atoms }) => atoms.has(signature)));
    if (owners.includes(undefined)) return true;
    try {
      if (signatures.length > 1)
        throw invalid(`this pool mixes &${signatures.join(" and &")}`, "write a rule for each", use.literal.at);
      Object.assign(use.literal, resolved(use, signatures[0], owners[0]!, program.values));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      reporter.fault(error);
    }
    return false;
  });
}

function signaturesOf({ name }: TheoryLiteral, values: Values): string[] {
  return [...new Set(alternativesOf(name).map(({ functor, args }) => `${values.nameOf(functor)}/${args.length}`))];
}

const invalid = (message: string, hint: string, at: number): Fault => new Fault("invalid-theory", message, hint, at);

export function undefinedTheoryAtom(literal: TheoryLiteral, values: Values): Fault {
  const [signature] = signaturesOf(literal, values);
  const [name] = signature.split("/");
  if (isClingcon(name) || name === "show") {
    const hint = "it is clingcon's; use &diff for differences, or constraint variables as in $x $+ $y $<= 7";
    return new Fault("unsupported", `the theory atom &${name} is not supported`, hint, literal.at);
  }
  return invalid(`no #theory defines the atom &${signature}`, "define it; only &diff is built in", literal.at);
}

function resolved(
  { literal, placement }: TheoryUse,
  signature: string,
  theory: TheoryDefinition,
  values: Values,
): Partial<TheoryLiteral> {
  const { guard, at } = literal;
  const definition = theory.atoms.get(signature)!;
  const allowed = { any: [placement], head: ["head", "fact"], body: ["body"], directive: ["fact"] };
  if (!allowed[definition.placement].includes(placement)) {
    const where = definition.placement === "directive" ? "alone, as a fact" : `in a ${definition.placement}`;
    throw invalid(`&${signature} can only stand ${where}`, "move it, or define it with 'any'", at);
  }
  const grouped = (term: Term, kind: string): Term => new Grouping(operatorsOf(kind), kind, values).term(term);
  const operatorsOf = (kind: string): Operators => {
    if (theory.terms.has(kind)) return theory.terms.get(kind)!;
    throw invalid(`&${signature} has terms of the kind ${kind}, which its theory lacks`, `add '${kind} { }' to it`, at);
  };
  operatorsOf(definition.terms);
  if (guard && !definition.guard?.operators.includes(guard.operator)) {
    const hint = definition.guard ? `it takes ${definition.guard.operators.join(", ")}` : "it takes none";
    throw invalid(`&${signature} cannot have the guard ${guard.operator}`, hint, at);
  }
  return {
    role: definition.placement === "directive" ? "directive" : "atom",
    elements: literal.elements.map((element) => ({
      ...element,
      tuple: element.tuple!.map((term) => grouped(term, definition.terms)),
    })),
    guard: guard && { ...guard, term: grouped(guard.term, definition.guard!.terms) },
  };
}

/** Turns operators into function terms, by the shunting-yard method. */
class Grouping {
  constructor(
    private readonly operators: Operators,
    private readonly kind: string,
    private readonly values: Values,
  ) {}

  term(term: Term): Term {
    if (this.nameOf(term) !== UNGROUPED) return mapArguments(term, (arg) => this.term(arg));
    const operands: Term[] = [];
    const pending: { operator: Compound; arity: number; priority: number }[] = [];
    const apply = (): void => {
      const { operator, arity } = pending.pop()!;
      operands.push({ ...operator, args: operands.splice(-arity) });
    };
    let arity = 1;
    for (const item of (term as Compound).args) {
      const name = this.nameOf(item);
      if (item.kind !== "function" || !isOperator(name)) {
        operands.push(this.term(item));
        arity = 2;
        continue;
      }
      const { priority, groupsLeft } = this.definitionOf(name, arity, item.at);
      const comesFirst = (earlier: number): boolean => earlier > priority || (earlier === priority && groupsLeft);
      while (arity === 2 && pending.length > 0 && comesFirst(pending.at(-1)!.priority)) apply();
      pending.push({ operator: item, arity, priority });
      arity = 1;
    }
    while (pending.length > 0) apply();
    return operands[0];
  }

  private nameOf(term: Term): string {
    return term.kind === "function" ? this.values.nameOf(term.functor) : "";
  }

  private definitionOf(name: string, arity: number, at: number): { priority: number; groupsLeft: boolean } {
    const definition = this.operators.get(`${arity}${name}`);
    if (definition) return definition;
    const form = arity === 1 ? "unary" : "binary";
    const space = name.length > 1 && name !== "not" ? ", or put a space between two operators" : "";
    const hint = `define it there, as in '${name} : 1, ${form}${arity === 1 ? "" : ", left"}'${space}`;
    throw invalid(`terms of the kind ${this.kind} have no ${form} operator ${name}`, hint, at);
  }
}
