/** How long-running work stays within its limits. */
export interface Control {
  /**
   * For synchronous work to call every few milliseconds. Throws `Interrupted` or `MemoryError` when the work must end.
   * `describe` gives the progress line; it is called only when one is shown.
   */
  checkpoint(describe?: () => string): void;
  /** As `checkpoint`, and lets the event loop run if it has waited long. */
  pause(describe?: () => string): Promise<void>;
  /** Runs synchronous code that has no checkpoints. It may be ended anywhere, without its `finally` blocks. */
  interruptibly<T>(work: () => T): T;
  /** For work that takes so many bytes at once. Throws `MemoryError` if they would pass the limit. */
  makeSureOf?(bytes: number): void;
  /** Where the process's memory is not this run's alone, each part tells how many bytes it holds. */
  meter?(part: "grounding" | "search" | "answers" | "script", bytes: () => number): void;
}

export const UNLIMITED: Control = {
  checkpoint: () => undefined,
  pause: () => Promise.resolve(),
  interruptibly: (work) => work(),
};
