import { describe, expect, it } from "vitest";
import { FAMILIES, programText } from "../../benchmarks/families.js";
import { hanoi } from "../../benchmarks/generators.js";
import { coverSize, randomEdges } from "../../benchmarks/graphs.js";
import { Random } from "../../src/backends/random.js";

describe("generators", () => {
  it("give an instance the same data in a family's easy and hard sets", () => {
    const [easy, hard] = ["tsp-easy", "tsp-hard"].map((name) => programText(FAMILIES[name], 2));
    expect(easy.replace("bound(100)", "bound(62)")).toBe(hard);
    expect(programText(FAMILIES["tsp-easy"], 3)).not.toBe(easy);
  });

  it("keep every family within what clingo-wasm can read", () =>
    expect(Object.keys(FAMILIES).filter((name) => programText(FAMILIES[name], 1).length > 900_000)).toEqual([]));

  it.each([1, 2, 3, 4, 5])("find the least vertex cover of graph %i", (seed) => {
    const edges = randomEdges(new Random(seed), 12, 6 * seed + 10);
    const sets = [...Array(2 ** 12).keys()].map((bits) => [...bits.toString(2).padStart(12, "0")].map(Number));
    const covers = sets.filter((set) => edges.every(([u, v]) => set[u - 1] || set[v - 1]));
    expect(coverSize(12, edges, true)).toBe(Math.min(...covers.map((set) => set.filter(Boolean).length)));
  });

  it("put the disks of Hanoi on the shortest way", () =>
    expect(
      [7, 4, 3, 0].map((steps) =>
        hanoi(3, steps)
          .start.map(([, peg]) => peg)
          .join(""),
      ),
    ).toEqual(["111", "122", "322", "333"]));
});
