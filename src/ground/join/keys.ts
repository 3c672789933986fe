import type { Term } from "../../syntax/tree.js";
import type { Path } from "../store/key-index.js";
import { isBound, type Bound } from "./binding.js";

export interface Key {
  path: Path;
  /** What must stand there; undefined where only the functor is known. */
  term: Term | undefined;
}

/** What is known of an atom's arguments before it is matched. */
export function keysOf(args: readonly Term[], bound: Bound): Key[] {
  const keys: Key[] = [];
  const visit = (term: Term, path: Path): void => {
    if (isBound(term, bound)) keys.push({ path, term });
    else if (term.kind === "function") {
      const shape = [...path, term.functor, term.args.length];
      const before = keys.length;
      term.args.forEach((arg, i) => visit(arg, [...shape, i]));
      if (keys.length === before) keys.push({ path: shape, term: undefined });
    }
  };
  args.forEach((arg, column) => visit(arg, [column]));
  return keys;
}
