import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import { placeIn, type Source } from "../../syntax/source.js";

export interface XmlElement {
  /** Without the prefix of its namespace. */
  tag: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  offset: number;
}

/** The root element. The parser expands no entity that a file defines, and fetches nothing. */
export async function parseXml(source: Source, control: Control): Promise<XmlElement> {
  const { SaxesParser } = await import("saxes");
  const parser = new SaxesParser();
  // XML forbids blank lines before its declaration, but they are easily pasted in.
  const start = source.text.indexOf("<");
  const document: XmlElement = { tag: "", attributes: {}, children: [], text: "", offset: 0 };
  const open = [document];
  const lastRead = (): number => start + parser.position - 1;
  parser.on("opentag", ({ name, attributes }) => {
    const offset = source.text.lastIndexOf("<", lastRead());
    const element = { tag: name.slice(name.indexOf(":") + 1), attributes, children: [], text: "", offset };
    open.at(-1)!.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", (text) => (open.at(-1)!.text += text));
  parser.on("cdata", (text) => (open.at(-1)!.text += text));
  parser.on("error", ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, "");
    const hint = cause.includes("entity")
      ? "entities are not expanded: write the text itself, and &amp; for &"
      : "mend it, or export the net again";
    const offset = Math.min(lastRead(), source.text.trimEnd().length);
    throw inputError("invalid-net", `the XML is malformed: ${cause}`, hint, placeIn(source, offset));
  });
  control.interruptibly(() => parser.write(source.text.slice(start)).close());
  return document.children[0];
}
