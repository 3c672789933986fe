/** The clusterings: those that the user names, and quad-trees. */
import { inputError } from "../../../base/errors.js";
import type { Runtime } from "../../../ground/runtime.js";
import type { Value, Values } from "../../../syntax/values/values.js";
import { termsNamed } from "../names.js";
import type { WrittenCluster } from "../request.js";

/** By the term that stands for each cluster, its members. Other elements stand for themselves. */
export type Clustering = Map<Value, Value[]>;

export function mappingOf(clustering: Clustering): (element: Value) => Value {
  const owners = new Map([...clustering].flatMap(([name, members]) => members.map((member) => [member, name])));
  return (element) => owners.get(element) ?? element;
}

export function readClusters(written: readonly WrittenCluster[], ordinary: Runtime): Clustering {
  const { values } = ordinary;
  const clustering: Clustering = new Map();
  const owners = new Map<Value, string>();
  for (const [name, list] of written) {
    if (!/^[a-z][\w']*$/.test(name) || name === "not")
      throw inputError("invalid-sort", `'${name}' cannot name a cluster`, "begin the name with a lower-case letter");
    const members = termsNamed(list, ordinary);
    const term = values.constant(values.functor(name));
    if (members.length === 0)
      throw inputError("invalid-sort", `the cluster ${name} is empty`, `list its members: ${name}=1,2,3`);
    if (clustering.has(term))
      throw inputError("invalid-sort", `two clusters are called ${name}`, "give each its own name");
    for (const member of members) {
      if (owners.has(member))
        throw inputError(
          "invalid-sort",
          `${values.text(member)} is in both ${owners.get(member)} and ${name}`,
          "leave it out of one",
        );
      owners.set(member, name);
    }
    clustering.set(term, members);
  }
  return clustering;
}

/** Takes elements out of their clusters. One that is left alone stands for itself. */
export function without(clustering: Clustering, apart: ReadonlySet<Value>): Clustering {
  return new Map(
    [...clustering].flatMap(([name, members]): [Value, Value[]][] => {
      const rest = members.filter((member) => !apart.has(member));
      return rest.length > 1 || rest.length === members.length ? [[name, rest]] : [];
    }),
  );
}

/** The cells are terms with two arguments. A region is such a term too, as in `(x1_8,y9_16)`. */
export class Grid {
  /** The values of each coordinate, in order. */
  readonly axes: Value[][];
  private readonly places: Map<Value, number>[];

  /** `fresh` gives a constant that is no coordinate. */
  constructor(
    readonly cells: readonly Value[],
    private readonly values: Values,
    private readonly fresh: (name: string) => Value,
  ) {
    this.axes = [0, 1].map((axis) =>
      [...new Set(cells.map((cell) => values.argument(cell, axis)))].sort((a, b) => values.compare(a, b)),
    );
    this.places = this.axes.map((axis) => new Map(axis.map((value, i) => [value, i])));
  }

  placeOf(cell: Value, axis: number): number {
    return this.places[axis].get(this.values.argument(cell, axis))!;
  }

  /** The coarsest quad-tree (Saribatur, Eiter and Schüller 2021, 5.2) in which these cells are alone. */
  quadTree(apart: ReadonlySet<Value>): Clustering {
    const regions: Clustering = new Map();
    const divide = (cells: Value[], box: number[][]): void => {
      if (cells.length <= 1) return;
      if (!cells.some((cell) => apart.has(cell))) return void regions.set(this.nameOf(box), cells);
      const [columns, rows] = box.map(([low, high]) => {
        const middle = (low + high) >> 1;
        return [
          [low, middle],
          [middle + 1, high],
        ];
      });
      for (const quarter of rows.flatMap((row) => columns.map((column) => [column, row]))) {
        const isInside = (cell: Value): boolean =>
          quarter.every(([low, high], axis) => this.placeOf(cell, axis) >= low && this.placeOf(cell, axis) <= high);
        divide(cells.filter(isInside), quarter);
      }
    };
    divide(
      [...this.cells],
      this.axes.map((axis) => [0, axis.length - 1]),
    );
    return regions;
  }

  private nameOf(box: number[][]): Value {
    const { values, axes } = this;
    const sides = box.map((ends, axis) => {
      const isCounted = axes[axis].every((value) => values.numberOf(value) >= 0);
      const [low, high] = ends.map((end) => (isCounted ? values.numberOf(axes[axis][end]) : end + 1));
      return this.fresh(`${"xy"[axis]}${low}_${high}`);
    });
    return values.compound(values.functorOf(this.cells[0]), sides);
  }
}
