import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import { netFormatOf } from "../../formats/net-format.js";
import type { Source } from "../../syntax/source.js";
import type { Net } from "../net.js";
import { readPep } from "./pep.js";
import { readPnml } from "./pnml.js";
import { parseXml } from "./xml.js";

/** The content decides the format, whatever the file is called. */
export async function readNet(source: Source, control: Control): Promise<Net> {
  const format = netFormatOf(source.text);
  if (format === undefined) {
    const hint = "give a place/transition net in PNML, which most editors export, or in PEP's ll_net format";
    throw inputError(
      "invalid-net",
      `${source.name} is ${source.text.trim() === "" ? "empty" : "not a net in a known format"}`,
      hint,
    );
  }
  const root = format === "pnml" ? await parseXml(source, control) : undefined;
  const net = control.interruptibly(() => (root ? readPnml(root, source) : readPep(source)));
  if (net.places.length === 0)
    throw inputError("invalid-net", `the net in ${source.name} has no places`, "save or export it again");
  return net;
}
