/** A session's atoms and parts, by the names that its caller gives. */
import { atomIn } from "../../analyse/subject.js";
import { inputError } from "../../base/errors.js";
import { nearest } from "../../base/spelling.js";
import type { SymbolTerm } from "../../extend/terms.js";
import type { PartRequest } from "../../ground/grounder.js";
import type { Literal } from "../../program/ground-program.js";
import type { Session } from "../../solve/session.js";
import { readValues } from "../../syntax/values/ground-terms.js";
import type { SentPart } from "../protocol.js";
import { textOf } from "./facts.js";

export function externalNames(session: Session): string[] {
  const { values, domain } = session.grounder!.runtime;
  return Array.from(session.externals().keys(), (atom) => values.text(domain.externalTerms.get(atom)!));
}

export function literalNamed(name: string, session: Session): Literal {
  return session.literalOf(session.stateOf(atomIn(name, session.grounder!.runtime)));
}

export function externalNamed(atom: string | SymbolTerm, session: Session): number {
  const name = typeof atom === "string" ? atom : textOf(atom, session.grounder!.runtime.parsed);
  const literal = literalNamed(name, session);
  if (session.isExternal(literal)) return literal;
  const hint = "declare it with #external and give it no rule, or assume it instead";
  throw inputError("invalid-atom", `${name} is not an external atom`, hint);
}

export function partNamed({ name, args }: SentPart, { grounder }: Session): PartRequest {
  const { parsed, values } = grounder!.runtime;
  const terms = args.map((arg) => textOf({ name: "f", args: [arg] }, parsed)).join(" ");
  const request: PartRequest = [name, ...readValues(terms, "gringo", values).map((f) => values.argument(f, 0))];
  if (grounder!.partsFor(request)) return request;
  const wanted = `${name}/${args.length}`;
  const near = nearest(
    wanted,
    parsed.parts.map((part) => `${part.name}/${part.parameters.length}`),
  );
  throw inputError(
    "unknown-part",
    `the program has no part ${wanted}`,
    near ? `did you mean ${near}?` : "begin one with #program",
  );
}
