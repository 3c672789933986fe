/** Domain abstraction (Saribatur, Eiter and Schüller 2021): clusters of a sort's elements, or regions of a grid. */
import type { Control } from "../../../base/control.js";
import { inputError } from "../../../base/errors.js";
import { atomNames } from "../../../ground/outputs.js";
import type { Runtime } from "../../../ground/runtime.js";
import { atomValues } from "../../../ground/trace/regrounding.js";
import type { Trace } from "../../../ground/trace/trace.js";
import { traced } from "../../../ground/trace/tracing.js";
import type { GroundProgram } from "../../../program/ground-program.js";
import { headAtoms } from "../../../syntax/traverse.js";
import { functorOf, signature } from "../../../syntax/tree.js";
import { readValues } from "../../../syntax/values/ground-terms.js";
import { NO_VALUE, type Value, type Values } from "../../../syntax/values/values.js";
import { omitting } from "../../explain/blocker.js";
import { isSatisfiable, shrunk, type Cause, type Detail, type Family, type Level } from "../family.js";
import type { DomainRequest } from "../request.js";
import { Grid, readClusters, without, type Clustering } from "./clusters.js";
import { AbstractGrounding } from "./grounding.js";
import { sortedProgram, type SortedProgram } from "./sorting.js";
import { isAtom, literalsIn, signatureOf } from "./terms.js";

export class DomainAbstraction implements Family {
  readonly omits = false;
  readonly details: Detail[];
  private readonly values: Values;
  private readonly parts: SortedProgram;
  private readonly grounding: AbstractGrounding;
  private readonly start: Clustering | Grid;
  private madeTrace: Trace | undefined;
  private readonly parsedTexts = new Map<string, Value>();

  /** `ground` is called whenever the program's own grounding is needed. */
  constructor(
    private readonly ordinary: Runtime,
    request: DomainRequest,
    private readonly control: Control,
    private readonly ground: () => void,
  ) {
    const values = (this.values = ordinary.values);
    const clusters = readClusters(request.clusters ?? [], ordinary);
    const { elements } = (this.parts = sortedProgram(ordinary, request, [...clusters.values()].flat(), control));
    this.grounding = new AbstractGrounding(this.parts, control);
    const { universe } = this.grounding;
    this.details = universe.filter((element) => elements.has(element));
    const taken = new Set(universe.flatMap((term) => (request.grid && term & 1 ? values.argumentsOf(term) : term)));
    const fresh = (name: string): Value => {
      const constant = values.constant(values.functor(name));
      return taken.has(constant) ? fresh(`${name}'`) : constant;
    };
    for (const name of clusters.keys()) {
      if (taken.has(name))
        throw inputError(`${values.text(name)} is an element already`, "give the cluster a new name");
    }
    const whole: Clustering = new Map(elements.size > 1 ? [[fresh("other"), this.details]] : []);
    this.start = request.grid ? new Grid(this.details, values, fresh) : clusters.size > 0 ? clusters : whole;
  }

  get original(): GroundProgram {
    this.ground();
    return this.ordinary.emitter.program;
  }

  get trace(): Trace {
    this.ground();
    return (this.madeTrace ??= this.control.interruptibly(() => traced(this.ordinary, [], this.control)));
  }

  level(restored: readonly Detail[]): Level & { runtime: Runtime } {
    const clustering = this.clustering(restored);
    // Refinement must end, and where nothing is clustered the rules may still be looser than the program's.
    return this.levelOf(clustering, clustering.size === 0 && restored.length > 0);
  }

  nameOf(element: Detail): string {
    return this.values.text(element);
  }

  detailsOf(atom: number): Detail[] {
    return this.parts.slots.elementsOf(this.trace.termOf[atom]);
  }

  isGiven(atom: number): boolean {
    const { values, trace } = this;
    const term = trace.termOf[atom];
    return (
      trace.isNamed(atom) && this.parts.given.predicates.has(signature(values.functorOf(term), values.arityOf(term)))
    );
  }

  async cause(restored: readonly Detail[]): Promise<Cause> {
    const [clustering, level] = [this.clustering(restored), this.level(restored)];
    const fails = async (program: GroundProgram): Promise<boolean> => !(await isSatisfiable(program, this.control));
    const alone = this.details.filter((element) => !level.isLost(element));
    // Some are alone by accident: a cell's neighbours in the quad-tree, and what is left of a cluster or was in none.
    const doubtful = this.start instanceof Grid ? alone : alone.filter((element) => !restored.includes(element));
    const idleBeside = (rest: Value[]): Value[] => doubtful.filter((element) => !rest.includes(element));
    const [largest] = [...clustering].sort(([, a], [, b]) => b.length - a.length);
    const withIdle = (idle: Value[]): GroundProgram =>
      largest
        ? this.levelOf(new Map(clustering).set(largest[0], [...largest[1], ...idle])).program
        : this.ignoring(level.runtime, level.program, idle);
    const mayBeIdle = largest || !(this.start instanceof Grid);
    const idle = mayBeIdle ? idleBeside(await shrunk(doubtful, (rest) => fails(withIdle(idleBeside(rest))))) : [];
    const needed = alone.filter((element) => !idle.includes(element));
    const involvesOthers = !(await fails(this.ignoring(level.runtime, level.program, [...clustering.keys()])));
    return { needed, facts: this.factsAbout(new Set(needed)), involvesOthers };
  }

  /** Omits the atoms about these elements or clusters. A sum that the other atoms reach alone still counts. */
  private ignoring(runtime: Runtime, program: GroundProgram, ignored: readonly Value[]): GroundProgram {
    const [terms, gone] = [atomValues(runtime), new Set(ignored)];
    const isKept = (literal: number): boolean => {
      const term = terms[Math.abs(literal)];
      return term === NO_VALUE || !this.parts.slots.elementsOf(term).some((element) => gone.has(element));
    };
    const result = omitting(program, isKept);
    for (let rule = 0; rule < program.ruleCount; rule++) {
      const [head, body] = [program.headOf(rule), program.bodyOf(rule)];
      if (program.weightStart(rule) === 0 || !head.every(isKept) || body.every(isKept)) continue;
      const weights = program.weightsOf(rule).filter((_, i) => isKept(body[i]));
      result.addWeightRule(program.isChoice(rule), head, program.bound(rule), body.filter(isKept), weights);
    }
    return result;
  }

  private clustering(restored: readonly Detail[]): Clustering {
    const [start, apart] = [this.start, new Set(restored)];
    if (start instanceof Grid) return start.quadTree(apart);
    return without(start, apart);
  }

  private levelOf(clustering: Clustering, isOriginal = false): Level & { runtime: Runtime } {
    const { values, ordinary, parsedTexts } = this;
    const owners = new Map([...clustering].flatMap(([name, members]) => members.map((member) => [member, name])));
    const clusterOf = (element: Value): Value => owners.get(element) ?? element;
    const { program, runtime } = isOriginal
      ? { program: this.original, runtime: ordinary }
      : this.control.interruptibly(() => this.grounding.ground(clusterOf));
    return {
      program,
      runtime,
      names: () => atomNames(runtime),
      image: (shown) => {
        if (!parsedTexts.has(shown)) parsedTexts.set(shown, readValues(shown, ordinary.parsed.dialect, values)[0]);
        return values.text(this.parts.slots.image(parsedTexts.get(shown)!, clusterOf));
      },
      isLost: (element) => owners.has(element),
      describe: () => this.described(clustering, clusterOf),
    };
  }

  private described(clustering: Clustering, clusterOf: (element: Value) => Value): ReturnType<Level["describe"]> {
    const { start, values } = this;
    const size = this.details.length;
    const texts = (terms: readonly Value[]): string[] => terms.map((term) => values.text(term));
    const clusters = Array.from(clustering, ([name, members]) => ({
      name: values.text(name),
      members: texts(members),
    }));
    if (!(start instanceof Grid)) return { sort: `${values.nameOf(functorOf(this.parts.sorts[0]))}/1`, size, clusters };
    const [across, down] = start.axes.map(texts);
    const rows = down.map(() => across.map((): string | null => null));
    for (const cell of start.cells) rows[start.placeOf(cell, 1)][start.placeOf(cell, 0)] = values.text(clusterOf(cell));
    return { size, clusters, grid: { across, down, rows } };
  }

  /** Leaves out what rules derive, and the sort itself. */
  private factsAbout(elements: ReadonlySet<Value>): string[] {
    const { source, given, slots, sorts } = this.parts;
    const derived = source.rules.filter(({ body }) => body.flatMap(literalsIn).some(isAtom));
    const dull = new Set([...sorts, ...derived.flatMap(({ head }) => headAtoms(head).map(signatureOf))]);
    const isAbout = (atom: Value): boolean => slots.elementsOf(atom).every((element) => elements.has(element));
    return [...given.predicates]
      .filter((key) => !dull.has(key) && !source.shownTerms.has(key) && slots.of(key).length > 0)
      .flatMap((key) => given.atoms(key).filter(isAbout))
      .map((atom) => this.values.text(atom));
  }
}
