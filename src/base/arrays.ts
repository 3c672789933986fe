/** Typed arrays whose length depends on the program. */

const LARGE_BYTES = 2 ** 18;
/** glibc keeps a smaller block for reuse when it is freed, and WebAssembly's memory cannot reuse it. */
const BLOCK_BYTES = 2 ** 25;
/** A collection takes some milliseconds, and is worth that for this much. */
const COLLECTED_BYTES = 2 ** 24;
const COPIED_AT_ONCE = 2 ** 20;

let collectGarbage: ((freeable: number) => boolean) | undefined;
let bytesSinceCollection = 0;

/**
 * From here on a large array lies in a block that it can grow in, and that goes back to the system when it is freed.
 * Pre: room that is never written costs nothing, not even scarce addresses.
 */
export function useRoomyBlocks(collect: (freeable: number) => boolean): void {
  collectGarbage = collect;
}

/** Call when a stage has dropped its arrays. V8 would keep them while WebAssembly's memory grows. */
export function freeDroppedArrays(leastBytes = COLLECTED_BYTES): void {
  if (bytesSinceCollection >= leastBytes && collectGarbage?.(bytesSinceCollection)) bytesSinceCollection = 0;
}

function block(bytes: number): ArrayBufferLike {
  if (!collectGarbage) return new ArrayBuffer(bytes);
  freeDroppedArrays(4 * COLLECTED_BYTES);
  bytesSinceCollection += bytes;
  // V8 would count all the room of an unshared one, and collect for every second block.
  return bytes < BLOCK_BYTES ? new SharedArrayBuffer(BLOCK_BYTES) : new ArrayBuffer(bytes);
}

export function integers(length: number): Int32Array {
  return 4 * length < LARGE_BYTES ? new Int32Array(length) : new Int32Array(block(4 * length), 0, length);
}

export function doubles(length: number): Float64Array {
  return 8 * length < LARGE_BYTES ? new Float64Array(length) : new Float64Array(block(8 * length), 0, length);
}

/** With the same values, and then zeros. Pre: the array is from `integers`, and is not written again. */
export function lengthened(array: Int32Array, length: number): Int32Array {
  if (array.byteLength < LARGE_BYTES || array.buffer.byteLength < 4 * length) return copied(array, integers(length));
  bytesSinceCollection += 4 * (length - array.length);
  return new Int32Array(array.buffer, 0, length);
}

/** Nothing can interrupt one `set`, and that of a huge list would overrun the memory limit by its whole size. */
export function copied<T extends Int32Array | Float64Array>(from: T, to: T): T {
  if (from.length <= COPIED_AT_ONCE) to.set(from);
  else for (let at = 0; at < from.length; at += COPIED_AT_ONCE) to.set(from.subarray(at, at + COPIED_AT_ONCE), at);
  return to;
}
