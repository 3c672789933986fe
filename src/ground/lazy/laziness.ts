/** Which constraints are left out of the ground program, for search to test its candidates against. */
export interface Laziness {
  /** A constraint with at least this many instances is left out. */
  instances: number;
  /** Whether it is ground after all when testing has cost more than that would. */
  givesUp: boolean;
}

export const LAZY_MODES = ["auto", "always", "never"] as const;
export type LazyMode = (typeof LAZY_MODES)[number];

export const LAZINESS: Record<LazyMode, Laziness | undefined> = {
  // Fewer are ground in about a second, and a constraint that search leans on is better ground.
  auto: { instances: 3_000_000, givesUp: true },
  always: { instances: 0, givesUp: false },
  never: undefined,
};
