import { atomIn } from "../../analyse/subject.js";
import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import { nearest } from "../../base/spelling.js";
import { NEVER } from "../../ground/emitter.js";
import type { Grounder, PartRequest } from "../../ground/grounder.js";
import type { SourceProgram } from "../../load/load.js";
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { Session } from "../../solve/session.js";
import { readValues } from "../../syntax/values/ground-terms.js";
import type { SentPart } from "../protocol.js";
import { textOf } from "./loading.js";

/** A session whose atoms and parts go by their names. */
export class NamedSession extends Session {
  declare readonly grounder: Grounder;
  /** Stands for the atoms that grounding has found false, and its negation for the facts. */
  private readonly bottom = this.program.newAtom();

  constructor(
    readonly source: SourceProgram,
    control: Control,
  ) {
    super(source, control);
  }

  externalNames(): string[] {
    const { values, domain } = this.grounder.runtime;
    return Array.from(this.externals().keys(), (atom) => values.text(domain.externalTerms.get(atom)!));
  }

  literalOf(name: string): Literal {
    const { runtime } = this.grounder;
    const atom = atomIn(name, runtime);
    const literal = runtime.domain.predicateOf(atom).literal(runtime.load(atom));
    return literal === NEVER ? this.bottom : literal === ALWAYS ? -this.bottom : literal;
  }

  externalNamed(name: string): number {
    const atom = this.literalOf(name);
    if (this.isExternal(atom)) return atom;
    throw inputError(
      "invalid-atom",
      `${name} is not an external atom`,
      "declare it with #external and give it no rule, or assume it instead",
    );
  }

  requestFor({ name, args }: SentPart): PartRequest {
    const { parsed, values } = this.grounder.runtime;
    const terms = args.map((arg) => textOf({ name: "f", args: [arg] }, parsed)).join(" ");
    const request: PartRequest = [name, ...readValues(terms, "gringo", values).map((f) => values.argument(f, 0))];
    if (this.grounder.partsFor(request)) return request;
    const near = nearest(
      `${name}/${args.length}`,
      parsed.parts.map((part) => `${part.name}/${part.parameters.length}`),
    );
    throw inputError(
      "invalid-atom",
      `the program has no part ${name}/${args.length}`,
      near ? `did you mean ${near}?` : "begin one with #program",
    );
  }
}
