import { adjacency, stronglyConnected } from "../base/graph.js";
import { IntList } from "../base/lists.js";
import { valueTerm, type Term } from "../syntax/tree.js";
import type { Value, Values } from "../syntax/values/values.js";
import type { Atom, Linker, Statement } from "./join/clause.js";
import type { Predicate } from "./store/predicate.js";
import type { Runtime } from "./runtime.js";

/** Beyond this many comparisons for one predicate, all its atoms with variables are taken to unify. */
const MOST_UNIFICATIONS = 2_000_000;

interface Pattern {
  args: Term[];
  node: number;
}

/** The atoms with variables that one predicate has in heads and in bodies, by shape, and its ground atoms. */
interface Patterns {
  provided: Map<string, Pattern>;
  used: Map<string, Pattern>;
  ground: Value[];
}

export interface Ordering {
  /** The statements' indexes, each after all that it needs; those of one component are adjacent. */
  order: Int32Array;
  /** For each node, its component by positive dependencies, and by all. Statement `i` is node `i`. */
  positive: Int32Array;
  full: Int32Array;
}

/** A statement depends on those whose heads unify with its body, so that `p(a,X) :- not p(b,X)` is stratified. */
export function orderStatements(statements: readonly Statement[], runtime: Runtime): Ordering {
  const graph = new Graph(statements.length, runtime);
  for (const statement of statements) {
    statement.link(graph);
    if ((++graph.current & 63) === 0) runtime.tick();
  }
  graph.unify();
  const positive = graph.components([graph.edges]);
  const full = graph.negativeEdges.length === 0 ? positive : graph.components([graph.edges, graph.negativeEdges]);
  const sortedBy = (keys: Int32Array, items: Int32Array): Int32Array =>
    adjacency(keys.length, (add) => items.forEach((item) => add(keys[item], item))).items;
  const indexes = new Int32Array(statements.length).map((_, i) => i);
  return { order: sortedBy(full, sortedBy(positive, indexes)), positive, full };
}

class Graph implements Linker {
  current = 0;
  readonly edges = new IntList();
  readonly negativeEdges = new IntList();
  /** By ground atom. An internal predicate has one node, under its negated functor. */
  private readonly atomNodes = new Map<Value, number>();
  private readonly patterns = new Map<Predicate, Patterns>();

  constructor(
    private nodes: number,
    private readonly runtime: Runtime,
  ) {}

  provide(atom: Atom | Value): void {
    this.connect(this.nodeOf(atom, "provided"), this.current);
  }

  use(atom: Atom | Value, positive: boolean): number {
    const node = this.nodeOf(atom, "used");
    this.connect(this.current, node, positive ? this.edges : this.negativeEdges);
    return node;
  }

  unify(): void {
    const { values, domain } = this.runtime;
    if (this.patterns.size === 0) return;
    for (const atom of this.atomNodes.keys())
      if (atom > 0) this.patterns.get(domain.predicateOf(atom))?.ground.push(atom);
    for (const patterns of this.patterns.values()) {
      const [provided, used] = [[...patterns.provided.values()], [...patterns.used.values()]];
      const ground = patterns.ground.map((atom) => ({
        args: values.argumentsOf(atom).map(valueTerm),
        node: this.atomNodes.get(atom)!,
      }));
      this.connectUnifiable(used, provided);
      this.connectUnifiable(used, ground);
      this.connectUnifiable(ground, provided);
    }
  }

  components(lists: readonly IntList[]): Int32Array {
    const successors = adjacency(this.nodes, (add) => {
      for (const { data, length } of lists) for (let i = 0; i < length; i += 2) add(data[i], data[i + 1]);
    });
    return stronglyConnected(successors).of;
  }

  private connect(from: number, to: number, edges = this.edges): void {
    edges.push(from);
    edges.push(to);
  }

  private connectUnifiable(users: readonly Pattern[], providers: readonly Pattern[]): void {
    if (users.length * providers.length > MOST_UNIFICATIONS) {
      const hub = this.nodes++;
      for (const { node } of users) this.connect(node, hub);
      for (const { node } of providers) this.connect(hub, node);
      return;
    }
    for (const user of users) {
      for (const { args, node } of providers) {
        if (args.every((arg, i) => mayEqual(arg, user.args[i], this.runtime.values))) this.connect(user.node, node);
      }
    }
  }

  private nodeOf(atom: Atom | Value, role: "provided" | "used"): number {
    const { values, domain } = this.runtime;
    const predicate = typeof atom === "number" ? domain.predicateOf(atom) : atom.predicate;
    if (predicate.internal) return this.atomNode(-predicate.functor);
    if (typeof atom === "number") return this.atomNode(atom);
    const ground = atom.args.flatMap((arg) => (arg.kind === "value" ? [arg.value] : []));
    if (ground.length === atom.args.length) return this.atomNode(values.compound(predicate.functor, ground));
    if (!this.patterns.has(predicate))
      this.patterns.set(predicate, { provided: new Map(), used: new Map(), ground: [] });
    const patterns = this.patterns.get(predicate)![role];
    const shape = atom.args.map(shapeOf).join();
    if (!patterns.has(shape)) patterns.set(shape, { args: atom.args, node: this.nodes++ });
    return patterns.get(shape)!.node;
  }

  private atomNode(key: number): number {
    let node = this.atomNodes.get(key);
    if (node === undefined) this.atomNodes.set(key, (node = this.nodes++));
    return node;
  }
}

function shapeOf(term: Term): string {
  if (term.kind === "value") return String(term.value);
  return term.kind === "function" ? `${term.functor}(${term.args.map(shapeOf).join()})` : "_";
}

/** Each variable and each operation may be anything. */
function mayEqual(a: Term, b: Term, values: Values): boolean {
  if (a.kind === "value") return b.kind === "value" ? a.value === b.value : mayEqual(b, a, values);
  if (a.kind !== "function") return true;
  if (b.kind === "function") {
    const sameShape = a.functor === b.functor && a.args.length === b.args.length;
    return sameShape && a.args.every((arg, i) => mayEqual(arg, b.args[i], values));
  }
  if (b.kind !== "value") return true;
  if (!values.has(b.value, a.functor, a.args.length)) return false;
  return a.args.every((arg, i) => mayEqual(arg, valueTerm(values.argument(b.value, i)), values));
}
