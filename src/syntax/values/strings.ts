/** The text that a quoted string of gringo's stands for. */
export function unquoted(string: string): string {
  return string.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => (letter === "n" ? "\n" : letter));
}

/** A key that compares as the text's UTF-8 bytes do, where surrogate pairs come after every other character. */
export function inByteOrder(text: string): string {
  const moved = (unit: string): string => String.fromCharCode(unit.charCodeAt(0) + (unit < "\ue000" ? 0x2000 : -0x800));
  return text.replace(/[\ud800-\uffff]/g, moved);
}
