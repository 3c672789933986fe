export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;

const MOST_LISTED = 8;

/** "a, b and c", or the first few of many. */
export function enumerated(items: readonly string[]): string {
  const more = items.length - MOST_LISTED;
  const shown = more > 1 ? [...items.slice(0, MOST_LISTED), `${more} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join();
}

export function secondsText(seconds: number): string {
  return seconds.toFixed(seconds < 1 ? 3 : seconds < 100 ? 2 : 0);
}

export const ratioText = (ratio: number): string => (ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(2));

export const pText = (p: number): string => (p < 0.001 ? "< 0.001" : p.toFixed(3));

/** A gap that is not 0 never reads as 0. */
export const percentText = (share: number): string =>
  `${share === 0 ? 0 : share < 0.001 ? "<0.1" : (100 * share).toFixed(share < 0.1 ? 1 : 0)}%`;
