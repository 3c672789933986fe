/** Calls of functions that a script or the user's JavaScript defines. */
import type { Call, ParsedProgram, Term } from "./tree.js";
import type { Value } from "./values/values.js";

/**
 * The grounder may join a body many times, and analyses ground it again. So that all of them agree even on a function
 * that is not pure, each place in the text calls it once for each list of arguments and each scope.
 */
export function callTerm(program: ParsedProgram, name: string, args: Term[], at: number): Call {
  const known = new Map<string, readonly Value[] | undefined>();
  const results: Call["results"] = (given, scope) => {
    const key = `${scope} ${given.join()}`;
    const values = known.get(key);
    if (values || known.has(key)) return values;
    return known.set(key, program.functions?.(name, given, at)).get(key);
  };
  return { kind: "external", callee: name, results, args, at };
}
