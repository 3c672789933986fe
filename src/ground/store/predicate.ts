import { ALWAYS, type Literal } from "../../program/ground-program.js";
import type { Functor, Values } from "../../syntax/values/values.js";
import { NEVER } from "../emitter.js";
import { KeyIndex, spreadOf, type Path, type Spread } from "./key-index.js";
import { ABSENT, Table } from "./table.js";

/** The atoms of a predicate that may be true. A row's state is its literal in the ground program: ALWAYS for a fact. */
export class Predicate extends Table {
  /** Atoms that were needed under `not` before anything derived them, with their numbers. */
  promised: Table | undefined;
  /** Called at the next change, once. */
  listener: (() => void) | undefined;
  /** lparse's `external`: its facts are not stated. */
  withheld = false;
  /** Its atoms are only promised while rules are ground, and get their definitions afterwards. */
  deferred = false;
  /** `not` of an atom that nothing derives stays in the ground rule, for an explanation to cite. */
  keepsAbsent = false;
  /** Its place among the source program's predicates. */
  number = 0;
  /** How many of its rows are of earlier steps. */
  earlierRows = 0;
  /** Another predicate of the same name. */
  namesake: Predicate | undefined;
  private indexes: Map<string, KeyIndex> | undefined;
  private spreads: Map<string, Spread> | undefined;

  constructor(
    readonly functor: Functor,
    arity: number,
    /** Made by a rewrite, and never shown. */
    readonly internal: boolean,
  ) {
    super(arity);
  }

  /** The literal of the atom with these arguments; NEVER if nothing has derived it. */
  literal(key: Int32Array): Literal {
    const row = this.find(key, 0);
    return row === ABSENT ? NEVER : this.state(row);
  }

  isFact(key: Int32Array, from: number): boolean {
    const row = this.find(key, from);
    return row !== ABSENT && this.state(row) === ALWAYS;
  }

  changed(): void {
    const { listener } = this;
    if (listener === undefined) return;
    this.listener = undefined;
    listener();
  }

  index(paths: readonly Path[], values: Values): KeyIndex {
    const name = paths.join(";");
    this.indexes ??= new Map();
    if (!this.indexes.has(name)) this.indexes.set(name, new KeyIndex(this, paths, values));
    return this.indexes.get(name)!;
  }

  spread(path: Path, values: Values): Spread {
    const name = path.join();
    this.spreads ??= new Map();
    const known = this.spreads.get(name);
    if (!known || this.count > 2 * known.rows) this.spreads.set(name, spreadOf(this, path, values));
    return this.spreads.get(name)!;
  }
}
