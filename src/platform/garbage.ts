import { runInNewContext } from "node:vm";

let collect: (() => void) | undefined;

/** Collects if that may free more bytes than the heap has, on which its time depends. Tells whether it did. */
export function collectGarbage(freeable: number): boolean {
  const { getHeapStatistics, setFlagsFromString } = process.getBuiltinModule("node:v8");
  if (freeable < getHeapStatistics().used_heap_size) return false;
  if (!collect) {
    // Only a context that is made under the flag has the function.
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("globalThis.gc ?? (() => {})") as () => void;
    setFlagsFromString("--no-expose-gc");
  }
  collect();
  return true;
}
