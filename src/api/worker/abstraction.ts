import { abstractProgram } from "../../analyse/abstraction/abstract.js";
import { hasClusters } from "../../analyse/abstraction/request.js";
import type { Abstraction } from "../../analyse/abstraction/results.js";
import type { Term } from "../../extend/terms.js";
import type { Job } from "../protocol.js";
import type { Channel } from "./channel.js";
import { textOf } from "./facts.js";
import { Loader } from "./loading.js";

/** Writes the caller's terms in the program's dialect. */
export async function abstraction(
  { input, request }: Job & { kind: "abstract" },
  channel: Channel,
): Promise<Abstraction> {
  const loaded = await new Loader(channel).load(input, { work: "abstract", readsOnly: hasClusters(request) });
  const syntax = (loaded.original?.loaded ?? loaded).grounder?.runtime.parsed ?? { dialect: "gringo" };
  const written = (terms: string | readonly Term[]): string =>
    typeof terms === "string" ? terms : terms.map((term) => textOf(term, syntax)).join(" ");
  const { omit, omitAbout, clusters } = request;
  const texts = {
    omit:
      omit &&
      [omit]
        .flat()
        .map((atom) => (typeof atom === "string" ? atom : written([atom])))
        .join(" "),
    omitAbout: omitAbout && written(omitAbout),
    clusters: clusters && Object.entries(clusters).map(([name, members]) => [name, written(members)] as const),
  };
  return abstractProgram(loaded, { ...request, ...texts }, channel);
}
