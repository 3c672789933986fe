import { mix } from "../../syntax/values/values.js";
import type { AtomGoal, Goal } from "../join/clause.js";
import { planJoin } from "../join/planner.js";
import type { Runtime } from "../runtime.js";
import { Predicate } from "../store/predicate.js";
import { forEachInstance, isPositive } from "./instances.js";

/** The planner's estimate costs next to nothing, and is seldom too low by more than this factor. */
const PLANNER_ERROR = 30;
/** A sample has about one in this many instances, but no fewer rows of a predicate than these. */
const [THINNING, FEWEST_ROWS] = [512, 64];
const LARGEST_SAMPLE = 100_000;

/** Estimates of what a join finds, and of its work in the runtime's ticks. */
export interface Size {
  instances: number;
  ticks: number;
}

/** Joins a sample of the rows. Gives undefined if there seem to be fewer instances than `least`. */
export function sizeIfAtLeast(least: number, goals: readonly Goal[], runtime: Runtime): Size | undefined {
  const positive = goals.filter(isPositive);
  const product = positive.reduce((product, { predicate }) => product * predicate.count, 1);
  if (product === 0 || (product < least && !goals.some(({ kind }) => kind === "range"))) return undefined;
  const planned = planJoin(goals, undefined, runtime.values).size;
  if (planned * PLANNER_ERROR < least) return undefined;
  const samples = new Map<Goal, AtomGoal>();
  let scale = 1;
  for (const goal of positive.sort((a, b) => b.predicate.count - a.predicate.count)) {
    const { count } = goal.predicate;
    const stride = Math.floor(Math.min(THINNING / scale, count / FEWEST_ROWS));
    if (stride < 2) break;
    const predicate = sampleOf(goal.predicate, stride, samples.size);
    samples.set(goal, { ...goal, predicate });
    scale *= count / predicate.count;
  }
  let found = 0;
  const { ticks } = runtime;
  const sampled = goals.map((goal) => samples.get(goal) ?? goal);
  const isWhole = forEachInstance(sampled, runtime, () => ++found < LARGEST_SAMPLE || found * scale < least);
  const instances = isWhole ? found * scale : Math.max(found * scale, planned);
  return instances < least ? undefined : { instances, ticks: (runtime.ticks - ticks) * scale };
}

/** One row of every `stride`. It is scattered, since evenly spaced rows fall into step with regular data. */
function sampleOf(source: Predicate, stride: number, seed: number): Predicate {
  const sample = new Predicate(source.functor, source.arity, true);
  for (let first = 0; first + stride <= source.count; first += stride) {
    const row = first + ((mix(mix(seed, first), stride) >>> 8) % stride);
    sample.setState(sample.insert(source.cells, source.start(row)), source.state(row));
  }
  return sample;
}
