import { runInNewContext } from "node:vm";

let collect: (() => void) | undefined;

/** Only a context that is made under the flag has the function. */
export function collectGarbage(): void {
  if (!collect) {
    const { setFlagsFromString } = process.getBuiltinModule("node:v8");
    setFlagsFromString("--expose-gc");
    collect = runInNewContext("globalThis.gc ?? (() => {})") as () => void;
    setFlagsFromString("--no-expose-gc");
  }
  collect();
}
