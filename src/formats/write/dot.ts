/** Graphviz refuses a very wide node, and 16,384 bytes without a break. */
const PIECES = /[^]{1,200}/gu;

/** Lines of any text as one label for Graphviz. */
export function dotString(lines: readonly string[]): string {
  const pieces = lines.flatMap((line) => line.match(PIECES) ?? "");
  return `"${pieces.map((line) => line.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n")}"`;
}
