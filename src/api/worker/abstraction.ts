import { abstractProgram } from "../../analyse/abstraction/abstract.js";
import { hasClusters } from "../../analyse/abstraction/request.js";
import type { Abstraction } from "../../analyse/abstraction/results.js";
import type { Term } from "../../extend/terms.js";
import type { Job } from "../protocol.js";
import type { Channel } from "./channel.js";
import { Loader, textOf } from "./loading.js";

/** Writes the caller's terms in the program's dialect. */
export async function abstraction(
  { input, request }: Job & { kind: "abstract" },
  channel: Channel,
): Promise<Abstraction> {
  const loaded = await new Loader(channel).load(input, { readsOnly: hasClusters(request) });
  const dialect = loaded.dialect === "lparse" ? "lparse" : "gringo";
  const written = (terms: string | readonly Term[]): string =>
    typeof terms === "string" ? terms : terms.map((term) => textOf(term, { dialect })).join(" ");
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
  return abstractProgram(loaded, { ...request, ...texts }, channel, (warning) =>
    channel.send({ kind: "warning", warning }),
  );
}
