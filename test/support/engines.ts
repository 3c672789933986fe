import fc from "fast-check";
import { UNLIMITED } from "../../src/base/control.js";
import { randomTuning } from "./random-program.js";

/** Turns an endless search into a failure that shows its program. */
export function withinSlices(most: number) {
  let slices = 0;
  const pause = async () => {
    if (++slices > most) throw new Error(`no end after ${most} slices`);
  };
  return { ...UNLIMITED, pause };
}

const tunedCore = (check) =>
  fc.record({ check: fc.constant(check), tuning: fc.oneof(fc.constant({}), randomTuning()) });
/** Short slices and rounds bring the members in even on these programs. */
export const portfolio = fc.record({
  threads: fc.integer({ min: 2, max: 4 }),
  check: fc.constantFrom("partial", "partial", "model"),
  tuning: fc
    .oneof(fc.constant({}), randomTuning())
    .map((tuning) => ({ ...tuning, slice: 10, firstRound: 20, patience: 0 })),
});
export const fixed = (settings) => fc.constant(settings);
const external = (format: string, ...command: string[]) =>
  fixed({ backend: "external", external: { format, command } });

/** The settings of each complete back end, and how many random programs it gets. */
export const ENGINES = [
  { name: "the core, checking partial assignments", engine: tunedCore("partial"), count: 1000 },
  { name: "the core, checking models", engine: tunedCore("model"), count: 500 },
  { name: "a portfolio", engine: portfolio, count: 250 },
  { name: "MiniSat", engine: fixed({ backend: "minisat" }), count: 40 },
  { name: "CaDiCaL", engine: fixed({ backend: "cadical" }), count: 100 },
  { name: "an external solver", engine: external("dimacs", "cadical", "-q"), count: 12, needs: "cadical" },
];
