/** Finds the sort that a request names, and where its elements stand in the program. */
import { advice, option } from "../../../base/advice.js";
import type { Control } from "../../../base/control.js";
import { inputError } from "../../../base/errors.js";
import type { Runtime } from "../../../ground/runtime.js";
import { headAtoms } from "../../../syntax/traverse.js";
import { arityOf, functorOf, signature, type Signature } from "../../../syntax/tree.js";
import { TUPLE, type Value, type Values } from "../../../syntax/values/values.js";
import type { Subject } from "../../subject.js";
import { predicateNamed } from "../names.js";
import type { DomainRequest } from "../request.js";
import { Given } from "./given.js";
import { Slots, type Sort } from "./slots.js";
import { refusal, Source } from "./source.js";
import { Maker, signatureOf } from "./terms.js";

export interface SortedProgram {
  ordinary: Runtime;
  source: Source;
  given: Given;
  slots: Slots;
  maker: Maker;
  /** One predicate, or the two of a grid. */
  sorts: Signature[];
  elements: ReadonlySet<Value>;
}

/** The sort must have the `members`. */
export function sortedProgram(
  subject: Subject,
  request: DomainRequest,
  members: readonly Value[],
  control: Control,
): SortedProgram {
  const ordinary = subject.runtime;
  const { values } = ordinary;
  const maker = new Maker(ordinary);
  const source = new Source(ordinary, subject.statements(), maker);
  const written = (request.grid ?? request.sort)?.trim().split(/\s*[, ]\s*/) ?? [];
  const named = written.map((each) => signature(...predicateNamed(each, ordinary, [...source.predicates.values()])));
  const given = new Given(ordinary, source, named, control);
  const sorts = named.length > 0 ? named : [sortWith(members, given, values)];
  for (const key of sorts.filter((each) => !given.predicates.has(each))) {
    const { at } = source.rules.findLast(({ head }) => headAtoms(head).some((atom) => signatureOf(atom) === key))!;
    throw refusal(ordinary, at, "a sort that depends on choices", "name a predicate that facts decide");
  }
  const sort = (request.grid === undefined ? plainSort : gridSort)(sorts, given, values);
  const elements = new Set(sort.elements);
  if (elements.size === 0)
    throw inputError("invalid-sort", `${written.join(" or ")} has no atoms`, "give the instance's file too");
  for (const stranger of members.filter((member) => !elements.has(member))) {
    const atom = values.text(values.compound(functorOf(sorts[0]), [stranger]));
    throw inputError(
      "invalid-sort",
      `${values.text(stranger)} is not of the sort, since ${atom} is no fact`,
      "leave it out",
    );
  }
  return { ordinary, source, given, maker, sorts, elements, slots: new Slots(source, given, sort, values) };
}

function column(key: Signature, given: Given, values: Values): Value[] {
  return given.atoms(key).map((atom) => values.argument(atom, 0));
}

function sortWith(members: readonly Value[], given: Given, values: Values): Signature {
  const [smallest] = [...given.predicates]
    .filter((key) => arityOf(key) === 1 && values.nameOf(functorOf(key))[0] !== "#")
    .map((key) => ({ key, elements: new Set(column(key, given, values)) }))
    .filter(({ elements }) => members.every((member) => elements.has(member)))
    .sort((a, b) => a.elements.size - b.elements.size);
  if (smallest) return smallest.key;
  throw inputError(
    "invalid-sort",
    "no predicate has facts for all members of the clusters",
    "add one, such as node/1, as the sort",
  );
}

function plainSort([key, another]: Signature[], given: Given, values: Values): Sort {
  if (another !== undefined || arityOf(key) !== 1)
    throw inputError(
      "invalid-sort",
      "a sort is one predicate with one argument",
      advice`two coordinates make a grid, as in ${option("grid", "cell/2")}`,
    );
  return { places: [[key, 0]], elements: column(key, given, values) };
}

function gridSort(keys: Signature[], given: Given, values: Values): Sort {
  const places = keys.flatMap((key) => Array.from({ length: arityOf(key) }, (_, i) => [key, i] as const));
  const pair = (args: Value[]): Value => values.compound(TUPLE, args);
  if (places.length === 2 && keys.length === 1)
    return { places, elements: given.atoms(keys[0]).map((atom) => pair(values.argumentsOf(atom))) };
  const [first, second] = places.length === keys.length ? keys.map((key) => column(key, given, values)) : [];
  if (places.length === 2 && second) return { places, elements: first.flatMap((x) => second.map((y) => pair([x, y]))) };
  if (
    places.length === 1 &&
    first?.every((cell) => values.isSymbolic(cell) && values.has(cell, values.functorOf(first[0]), 2))
  )
    return { places, elements: first };
  throw inputError(
    "invalid-sort",
    "a grid needs two coordinates",
    "name them as cell/2, as row/1,column/1, or as cell/1 of pairs",
  );
}
