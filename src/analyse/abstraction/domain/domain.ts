/** Domain abstraction (Saribatur, Eiter and Schüller 2021): clusters of a sort's elements, or regions of a grid. */
import type { Control } from "../../../base/control.js";
import { inputError } from "../../../base/errors.js";
import { atomNames } from "../../../ground/outputs.js";
import type { Provenance } from "../../provenance/provenance.js";
import type { GroundProgram } from "../../../program/ground-program.js";
import { functorOf, signature } from "../../../syntax/tree.js";
import { readValues } from "../../../syntax/values/ground-terms.js";
import type { Value, Values } from "../../../syntax/values/values.js";
import type { Subject } from "../../subject.js";
import type { Cause, Detail, Family, Level } from "../family.js";
import type { DomainRequest } from "../request.js";
import { causeIn } from "./cause.js";
import { Grid, mappingOf, readClusters, without, type Clustering } from "./clusters.js";
import { AbstractGrounding } from "./grounding.js";
import { sortedProgram, type SortedProgram } from "./sorting.js";

export class DomainAbstraction implements Family {
  readonly omits = false;
  readonly details: Detail[];
  private readonly values: Values;
  private readonly parts: SortedProgram;
  private readonly grounding: AbstractGrounding;
  private readonly start: Clustering | Grid;
  private madeProvenance: Provenance | undefined;
  private readonly parsedTexts = new Map<string, Value>();

  /** `ground` is called whenever the program's own grounding is needed. */
  constructor(
    private readonly subject: Subject,
    request: DomainRequest,
    private readonly control: Control,
    private readonly ground: () => void,
  ) {
    const ordinary = subject.runtime;
    const values = (this.values = ordinary.values);
    const clusters = readClusters(request.clusters ?? [], ordinary);
    const { elements } = (this.parts = sortedProgram(subject, request, [...clusters.values()].flat(), control));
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
        throw inputError("invalid-sort", `${values.text(name)} is an element already`, "give the cluster a new name");
    }
    const whole: Clustering = new Map(elements.size > 1 ? [[fresh("other"), this.details]] : []);
    this.start = request.grid ? new Grid(this.details, values, fresh) : clusters.size > 0 ? clusters : whole;
  }

  get original(): GroundProgram {
    this.ground();
    return this.subject.program;
  }

  get provenance(): Provenance {
    this.ground();
    return (this.madeProvenance ??= this.subject.provenance());
  }

  level(restored: readonly Detail[]): Level {
    const { values, parsedTexts } = this;
    const ordinary = this.subject.runtime;
    const clustering = this.clustering(restored);
    const clusterOf = mappingOf(clustering);
    // Refinement must end, and where nothing is clustered the rules may still be looser than the program's.
    const isOriginal = clustering.size === 0 && restored.length > 0;
    const { program, runtime } = isOriginal
      ? { program: this.original, runtime: ordinary }
      : this.grounding.ground(clustering);
    return {
      program,
      names: () => atomNames(runtime),
      image: (shown) => {
        if (!parsedTexts.has(shown)) parsedTexts.set(shown, readValues(shown, ordinary.parsed.dialect, values)[0]);
        return values.text(this.parts.slots.image(parsedTexts.get(shown)!, clusterOf));
      },
      isLost: (element) => clusterOf(element) !== element,
      describe: () => this.described(clustering, clusterOf),
    };
  }

  nameOf(element: Detail): string {
    return this.values.text(element);
  }

  detailsOf(atom: number): Detail[] {
    return this.parts.slots.elementsOf(this.provenance.termOf[atom]);
  }

  isGiven(atom: number): boolean {
    const { values, provenance } = this;
    const term = provenance.termOf[atom];
    return (
      provenance.isNamed(atom) &&
      this.parts.given.predicates.has(signature(values.functorOf(term), values.arityOf(term)))
    );
  }

  cause(restored: readonly Detail[]): Promise<Cause> {
    const clustering = this.clustering(restored);
    const clusterOf = mappingOf(clustering);
    const alone = this.details.filter((element) => clusterOf(element) === element);
    // A quad-tree cannot single out a cell without its neighbours, and a cluster may leave an element over or out.
    const doubtful = alone.filter((element) => this.start instanceof Grid || !restored.includes(element));
    return causeIn(this.grounding, clustering, alone, doubtful, this.control);
  }

  private clustering(restored: readonly Detail[]): Clustering {
    const [start, apart] = [this.start, new Set(restored)];
    if (start instanceof Grid) return start.quadTree(apart);
    return without(start, apart);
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
}
