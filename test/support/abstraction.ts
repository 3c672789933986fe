import { abstractProgram } from "../../src/analyse/abstraction/abstract.js";
import { hasClusters } from "../../src/analyse/abstraction/request.js";
import { UNLIMITED } from "../../src/base/control.js";
import { load } from "./ground.js";

export const abstract = async (text: string, request, options = {}, control = UNLIMITED) =>
  abstractProgram(load(text, { ...options, work: "abstract", readsOnly: hasClusters(request) }), request, control);

export const keyOf = (atoms: Iterable<string>) => [...new Set(atoms)].sort().join(" ");

/** All abstract answers, sorted, with "!" before the spurious ones. */
export async function marked(text: string, request, options = {}) {
  const { answers } = await abstract(text, { ...request, maxAnswers: 0 }, options);
  return answers.map(({ atoms, spurious }) => (spurious ? "!" : "") + keyOf(atoms)).sort();
}
