import { expect, it } from "vitest";
import { freeDroppedArrays, integers, useRoomyBlocks } from "../../src/base/arrays.js";
import { IntList, WeightList } from "../../src/base/lists.js";
import { collectGarbage } from "../../src/platform/garbage.js";

function expectListsToKeepValues(length) {
  const [list, weights] = [new IntList(), new WeightList()];
  for (let i = 0; i < length; i++) {
    list.push(-i);
    weights.push(2 ** 40 + i);
  }
  expect(list.view().findIndex((value, i) => value !== -i)).toBe(-1);
  expect(weights.view().findIndex((value, i) => value !== 2 ** 40 + i)).toBe(-1);
  expect(list.data.subarray(length).findIndex((value) => value !== 0)).toBe(-1);
}

it("keeps the values of lists that grow", () => expectListsToKeepValues(1_200_000));

it("keeps them in roomy blocks, and beyond", () => {
  useRoomyBlocks(() => true);
  expectListsToKeepValues(9_000_000);
});

it("collects garbage only after large arrays were made", () => {
  let collections = 0;
  useRoomyBlocks(() => ++collections > 0);
  freeDroppedArrays(0);
  integers(100_000);
  freeDroppedArrays();
  expect(collections).toBe(1);
  integers(10_000_000);
  freeDroppedArrays();
  expect(collections).toBe(2);
});

it("does not walk the heap for less than it holds", () => {
  expect([collectGarbage(2 ** 10), collectGarbage(2 ** 40)]).toEqual([false, true]);
});
