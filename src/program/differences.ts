/** The reader of `&diff` and `#edge`: it makes one graph of a program's theory atoms. */
import { Fault } from "../syntax/limits.js";
import { DIFFERENCE } from "../syntax/theories.js";
import { differenceIn, isDifference, NO_VARIABLE, relatesNumbers } from "./difference-atoms.js";
import { ALWAYS, type GroundProgram } from "./ground-program.js";
import { compoundTerm, EDGE, edgeAtom, isNamed, numberTerm, symbolTerm, type TheoryAtom } from "./theory-atoms.js";

/** While the literal holds, the value of the node `to` is at least that of `from` plus the weight. */
export interface Edge {
  literal: number;
  from: number;
  to: number;
  weight: number;
}

/** The node whose value is 0. */
export const ZERO = 0;

/** Values, and the bounds that an optimisation adds, then stay exact in floating point. */
const WIDEST_SPAN = 2 ** 52;

export interface GroundEdge extends Edge {
  /** The position of its statement, or -1 if the program came ground. */
  at: number;
  source?: TheoryAtom;
}

/** A set of edges can hold unless it has a cycle of positive weight. */
export class Differences {
  readonly edges: GroundEdge[] = [];
  /** By node. */
  readonly names = [NO_VARIABLE];
  /** The nodes of `&diff`, by name. Those of `#edge` are others, and have no values to show. */
  readonly variables = new Map<string, number>();
  /** No path without a repeated node weighs more than this, or less than its negative. */
  span = 0;
  private readonly vertices = new Map<string, number>();
  private readonly heaviest = [0];

  /** `numberedBy` is the first atom to show that the program names its variables by numbers. */
  constructor(readonly numberedBy?: TheoryAtom) {}

  /** Whether the node is one of `#edge`. */
  isVertex(node: number): boolean {
    return this.vertices.get(this.names[node]) === node;
  }

  /** As the language writes it. */
  text({ from, to, weight }: Edge): string {
    const { names } = this;
    return this.isVertex(from)
      ? `#edge (${names[from]},${names[to]})`
      : `&diff { ${names[from]} - ${names[to]} } <= ${-weight}`;
  }

  /** An edge of `#edge` has to lead to a greater value. */
  readEdge(source: TheoryAtom): void {
    const [{ tuple, condition }] = source.elements;
    const [from, to] = tuple.map(({ text }) => this.node(this.vertices, text));
    this.add({ literal: condition[0] ?? ALWAYS, from, to, weight: 1, at: source.at, source });
  }

  /** In a head, the constraint is implied. In a body, the atom holds exactly when the constraint does. */
  readDifference(source: TheoryAtom): void {
    const { atom, at, occurrence } = source;
    const { operator } = source.guard!;
    const { left, right, bound } = differenceIn(source, this.numberedBy !== undefined);
    const [high, low] = [left, right].map((name) => (name === NO_VARIABLE ? ZERO : this.node(this.variables, name)));
    const atMost = (from: number, to: number, most: number): void => {
      const weight = (operator.endsWith("=") ? 0 : 1) - most;
      this.add({ literal: atom, from, to, weight, at, source });
      if (occurrence === "body") this.add({ literal: -atom, from: to, to: from, weight: 1 - weight, at, source });
    };
    if (operator[0] !== ">") atMost(high, low, bound);
    if (operator[0] !== "<") atMost(low, high, -bound);
    if (this.span > WIDEST_SPAN)
      throw new Fault("too-large", "the bounds of &diff can add up to more than 2^52", "use a coarser unit", at);
  }

  private add(edge: GroundEdge): void {
    const rise = Math.max(0, Math.abs(edge.weight) - this.heaviest[edge.from]);
    this.heaviest[edge.from] += rise;
    this.span += rise;
    this.edges.push(edge);
  }

  private node(nodes: Map<string, number>, name: string): number {
    if (!nodes.has(name)) {
      nodes.set(name, this.names.push(name) - 1);
      this.heaviest.push(0);
    }
    return nodes.get(name)!;
  }
}

/** Each program's graph, and how many of its theory atoms that has seen. */
const READ = new WeakMap<GroundProgram, { graph: Differences; count: number }>();

/**
 * Undefined if the program has neither `&diff` nor `#edge`. The graph grows with the program, except that another takes
 * its place when a later step shows that numbers name variables.
 */
export function differencesOf(program: GroundProgram): Differences | undefined {
  const { theoryAtoms } = program;
  if (theoryAtoms.length === 0) return undefined;
  let read = READ.get(program) ?? { graph: new Differences(), count: 0 };
  for (let i = read.count; i < theoryAtoms.length && !read.graph.numberedBy; i++) {
    const atom = theoryAtoms[i];
    if (isDifference(atom) && relatesNumbers(atom)) read = { graph: new Differences(atom), count: 0 };
  }
  READ.set(program, read);
  for (const { graph } = read; read.count < theoryAtoms.length; read.count++) {
    const atom = theoryAtoms[read.count];
    if (isDifference(atom)) graph.readDifference(atom);
    else if (isNamed(atom, EDGE)) graph.readEdge(atom);
  }
  return read.graph.edges.length > 0 ? read.graph : undefined;
}

/** Gives a program the constraint of an edge between nodes of the graph. One of `#edge` weighs 1. */
export function stateEdge(program: GroundProgram, graph: Differences, edge: Edge & { at?: number }): void {
  const { literal, from, to, weight, at = -1 } = edge;
  const body = literal === ALWAYS ? [] : [literal];
  if (graph.isVertex(from))
    return void program.theoryAtoms.push(edgeAtom(graph.names[from], graph.names[to], body, at));
  const sides = [from, to].map((node) => (node === ZERO ? numberTerm(0) : symbolTerm(graph.names[node])));
  const elements = [{ tuple: [compoundTerm("function", "-", sides)], condition: [] }];
  const [atom, guard] = [program.newAtom(), { operator: "<=", term: numberTerm(0 - weight) }];
  program.addRule(false, [atom], body);
  program.theoryAtoms.push({ atom, occurrence: "head", name: symbolTerm(DIFFERENCE), elements, guard, at });
}
