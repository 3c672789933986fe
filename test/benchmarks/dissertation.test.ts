import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { answerSets } from "../support/solve.js";

const ROADS = "city(1..4). road(X,Y,X+Y) :- city(X), city(Y), X != Y.";
const board = (size: number) => `line(1..${size}). cost(1..${size},1..${size},1).`;

it.each([
  ["tsp", `const bound = 20. ${ROADS}`, 24],
  ["tsp", `const bound = 19. ${ROADS}`, 0],
  ["queens", `const bound = 6. ${board(6)}`, 4],
  ["queens", `const bound = 5. ${board(6)}`, 0],
  ["latin", `const bound = 6. ${board(3)}`, 12],
  ["latin", `const bound = 5. ${board(3)}`, 0],
  ["cover", "const bound = 2. vertex(1..3). edge(1,2). edge(2,3). edge(1,3).", 3],
  ["magic", "const size = 3.", 8],
  ["hanoi", "const steps = 7. start(1..3,1).", 1],
  ["hanoi", "const steps = 6. start(1..3,1).", 0],
])("the lparse encoding %s on '%s' has %d answer sets", async (name, instance, count) => {
  const encoding = readFileSync(new URL(`../../benchmarks/dissertation/${name}.lp`, import.meta.url), "utf8");
  expect(await answerSets(`${instance}\n${encoding}`, { dialect: "lparse" })).toHaveLength(count);
});
