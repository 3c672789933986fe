import type { Citation } from "../../base/citation.js";
import type { Runtime } from "../../ground/runtime.js";
import type { Source } from "../../syntax/source.js";
import { statementText } from "../../syntax/statement-text.js";

/** The position of what no statement has made. */
export const NOWHERE = -1;

/** A rule that is cited by its text alone. */
export function placeless(text: string, origin?: Citation["origin"]): Citation {
  return { ...(origin && { origin }), rule: text, variables: {}, instance: text };
}

/** Cites the statements of a source by their positions. */
export class Citer {
  private readonly lineStarts = new Map<Source, number[]>();
  private readonly known = new Map<number, Pick<Citation, "place" | "rule">>();

  /** A statement in pieces, of which every other is a variable. No token has a line break. */
  private readonly templates = new Map<string, string[]>();

  constructor(private readonly runtime: Pick<Runtime, "parsed" | "reporter">) {}

  cite(at: number, variables: Citation["variables"] = {}): Citation {
    const { parsed, reporter } = this.runtime;
    const [source, offset] = reporter.sources.locate(at);
    if (!this.known.has(at))
      this.known.set(at, { place: this.placeIn(source, offset), rule: statementText(source, offset, parsed.dialect) });
    const { place, rule } = this.known.get(at)!;
    const names = Object.keys(variables);
    if (names.length === 0) return { place, rule, variables, instance: rule };
    const key = `${at} ${names.join()}`;
    if (!this.templates.has(key)) {
      const marks = Object.fromEntries(names.map((name) => [name, `\n${name}\n`]));
      this.templates.set(key, statementText(source, offset, parsed.dialect, marks).split("\n"));
    }
    const pieces = this.templates.get(key)!.map((piece, i) => (i % 2 === 0 ? piece : variables[piece]));
    return { place, rule, variables, instance: pieces.join("") };
  }

  /** By bisection, since a finding may cite each line of a long file. */
  private placeIn(source: Source, offset: number): Citation["place"] {
    if (!this.lineStarts.has(source))
      this.lineStarts.set(source, [0, ...Array.from(source.text.matchAll(/\n/g), ({ index }) => index + 1)]);
    const starts = this.lineStarts.get(source)!;
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: source.name, line: low + 1, column: offset - starts[low] + 1 };
  }
}
