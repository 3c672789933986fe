import type { Linker, Sink, Statement } from "../join/clause.js";
import type { Runtime } from "../runtime.js";
import { Alternatives, type Elements } from "./elements.js";

/** Writes the rules of a head whose elements other clauses collect. */
export abstract class HeadStatement implements Statement {
  /** The rule's ground bodies, by instance. */
  protected readonly bodies = new Alternatives();

  constructor(
    readonly at: number,
    protected readonly elements: Elements,
    protected readonly runtime: Runtime,
  ) {}

  readonly request: Sink = (args, body, size) => this.bodies.add(this.elements.openInstance(args), body, size);

  link(linker: Linker): void {
    this.elements.link(linker);
  }

  abstract run(): void;
}
