import type { Place } from "../base/errors.js";

/** A decoded file, with "\n" as its only line end. */
export interface Source {
  name: string;
  text: string;
}

/** With `end`, the offset just past what is meant. */
export function placeIn(source: Source, offset: number, end?: number): Place {
  if (end === undefined) return pointIn(source, offset);
  const { line, column } = pointIn(source, end);
  return { ...pointIn(source, offset), end: { line, column } };
}

function pointIn({ name, text }: Source, offset: number): Place {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = end + 1;
  }
  const lineEnd = text.indexOf("\n", lineStart);
  const lineText = text.slice(lineStart, lineEnd < 0 ? text.length : lineEnd);
  return { file: name, line, column: offset - lineStart + 1, lineText };
}

/** Lays files end to end, so that a position in any of them is one integer. */
export class SourceMap {
  private readonly files: { source: Source; base: number }[] = [];
  private end = 0;

  /** The position of the file's first character. */
  baseOf(source: Source): number {
    const known = this.files.find((file) => file.source === source);
    if (known) return known.base;
    const base = this.end;
    this.files.push({ source, base });
    this.end += source.text.length + 1;
    return base;
  }

  locate(position: number): [source: Source, offset: number] {
    const { source, base } = this.files.findLast((file) => file.base <= position) ?? this.files[0];
    return [source, position - base];
  }

  place(position: number): Place {
    return placeIn(...this.locate(position));
  }
}
