import type { Diagnostic } from "../../base/errors.js";
import type { Destination } from "./byte-writer.js";

/** All that a writer sends to its destination, as one text. */
export function collectedText(
  writer: (destination: Destination) => void,
  warn?: (warning: Diagnostic) => void,
): string {
  const decoder = new TextDecoder();
  let text = "";
  writer({
    write: (bytes) => void (text += decoder.decode(bytes, { stream: true })),
    warn: (message, hint) => warn?.({ severity: "warning", code: "information-lost", message, hint }),
  });
  return text;
}
