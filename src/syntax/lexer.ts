import { Fault } from "./limits.js";
import type { Dialect } from "./settings.js";

/** An "invalid" token is reported by the parser, which knows how to recover. */
export type TokenKind = "name" | "variable" | "number" | "string" | "directive" | "symbol" | "invalid" | "end";

const anyOf = (...parts: RegExp[]): RegExp => new RegExp(parts.map(({ source }) => source).join("|"), "y");

const GRINGO_WORDS = /([_']*[a-z][\w']*)|([_']*[A-Z][\w']*|_)|(0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+)/;
/** gringo ends `#show` where a signature begins. */
const GRINGO_DIRECTIVES = /(#sum\+|#show(?=[_']*[a-z][\w']*\s*\/\s*\d+\s*\.)|#[a-z]+)/;

/** Each group matches the kind at its index in KINDS. Of a string it takes only the first quote. */
const TOKENS: Record<Dialect | "theory", RegExp> = {
  gringo: anyOf(
    GRINGO_WORDS,
    /(")/,
    GRINGO_DIRECTIVES,
    /(:[-~]|\.\.|\*\*|\$?[<>!]=|==|\$[-+*<>=]|<>|[-+*/\\^?&~|<>=.,;:(){}[\]@$])/,
  ),
  theory: anyOf(GRINGO_WORDS, /(")/, GRINGO_DIRECTIVES, /([-+*/\\!<=>?&@|:;~^.]+|[,(){}[\]])/),
  lparse: /([a-z_][\w']*)|([A-Z][\w']*)|(\d+)|(")|(#[a-zA-Z]+)|(:-|\.\.|\*\*|[<>=!]=|[-+*/^&~|<>=.,;:(){}[\]])/y,
};
const KINDS: TokenKind[] = ["invalid", "name", "variable", "number", "string", "directive", "symbol"];

/** Includes the spaces that come with text pasted from a PDF or a web page. */
const WIDE_SPACE = /[\s\u200b\u2060]/;

const LOOKALIKES: [characters: string, description: string, replacement: string][] = [
  ["“”„‟«»", "a typographic quotation mark", '"'],
  ["‘’‚′`´", "a typographic apostrophe", `' in a name, or " around a string`],
  ["‐‑‒–—―−\u00ad", "a typographic dash", "-"],
  ["←⟵", "an arrow", ":-"],
  ["…", "an ellipsis", ".."],
  ["≠", "a mathematical sign", "!="],
  ["≤", "a mathematical sign", "<="],
  ["≥", "a mathematical sign", ">="],
  ["×∗", "a mathematical sign", "*"],
  ["¬", "a mathematical sign", "not"],
  ["∨", "a mathematical sign", "|"],
  ["ﬀﬁﬂﬃﬄ", "a ligature", "its letters"],
];

/** Reads one token ahead. Offsets count within the file. */
export class Lexer {
  kind: TokenKind = "end";
  token = "";
  start = 0;
  end = 0;
  previousEnd = 0;
  /** Whether the tokens are those of a theory's terms. */
  inTheory = false;
  /** Told of each comment that begins with `%*`, and of the offset after it. */
  onStarComment: (start: number, end: number) => void = () => undefined;

  private readonly line = { start: 0, end: -1 };

  constructor(
    readonly text: string,
    readonly base: number,
    private readonly dialect: Dialect,
  ) {}

  /** Makes the token at or after `offset` the current one. */
  seek(offset: number): void {
    this.previousEnd = offset;
    this.start = this.skipSpace(offset);
    const pattern = TOKENS[this.inTheory ? "theory" : this.dialect];
    pattern.lastIndex = this.start;
    const match = pattern.exec(this.text);
    if (match) {
      let group = 1;
      while (match[group] === undefined) group++;
      this.kind = KINDS[group];
      this.token = match[0];
    } else {
      this.kind = this.start < this.text.length ? "invalid" : "end";
      this.token = this.kind === "end" ? "" : String.fromCodePoint(this.text.codePointAt(this.start)!);
      if (this.token === "%") this.token = this.text.slice(this.start);
    }
    if (this.kind === "string") this.takeString();
    this.end = this.start + this.token.length;
  }

  /** The token after the current one. */
  peek(): string {
    const { previousEnd, start } = this;
    this.seek(this.end);
    const { token } = this;
    this.seek(start);
    this.previousEnd = previousEnd;
    return token;
  }

  /** Stops at the start of a block comment that never ends. */
  skipSpace(offset: number): number {
    const { text } = this;
    for (;;) {
      const code = text.charCodeAt(offset);
      if (code === 32 || (code >= 9 && code <= 13) || (code > 127 && WIDE_SPACE.test(text[offset]))) offset++;
      else if (code === 37 && text[offset + 1] === "*" && this.dialect === "gringo") {
        const end = this.blockCommentEnd(offset);
        if (end < 0) return offset;
        this.onStarComment(offset, end);
        offset = end;
      } else if (code === 37 || (code === 35 && text[offset + 1] === "!")) {
        const end = this.lineEnd(offset);
        if (text[offset + 1] === "*") this.onStarComment(offset, end);
        offset = end;
      } else return offset;
    }
  }

  /** Pre: no earlier call had a later offset. */
  lineStart(offset: number): number {
    const { line } = this;
    while (line.end < offset) [line.start, line.end] = [line.end + 1, this.lineEnd(line.end + 1)];
    return line.start;
  }

  lineEnd(offset: number): number {
    const end = this.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : end;
  }

  /** Pre: the token is invalid. */
  fault(): Fault {
    const { token } = this;
    const fault = (message: string, hint: string): Fault => new Fault("syntax", message, hint, this.base + this.start);
    if (token[0] === "%") return fault("this block comment never ends", "close it with *%, or begin it with '% *'");
    if (token === '"') {
      return /\\[^"\\n]/.test(this.text.slice(this.start, this.lineEnd(this.start)))
        ? fault("this string has an unknown escape", 'the escapes are \\", \\\\ and \\n')
        : fault("this string does not end on its line", 'close it with "');
    }
    const code = `U+${token.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
    const lookalike = LOOKALIKES.find(([characters]) => characters.includes(token));
    if (lookalike) return fault(`'${token}' (${code}) is ${lookalike[1]}`, `replace it with ${lookalike[2]}`);
    const hint = token === "'" ? 'strings take double quotes: "text"' : "remove it, or put the text in double quotes";
    return fault(`the character ${token > " " ? `'${token}' (${code})` : code} cannot stand here`, hint);
  }

  /** A pattern would need stack for each escape. */
  private takeString(): void {
    const { text, start } = this;
    for (let end = start + 1; end < text.length && text[end] !== "\n"; end++) {
      if (text[end] === '"') return void (this.token = text.slice(start, end + 1));
      if (text[end] === "\\" && this.dialect === "gringo" && !'"\\n'.includes(text[++end])) break;
    }
    this.kind = "invalid";
  }

  /** Block comments nest, and a line comment inside one hides the rest of its line. */
  private blockCommentEnd(offset: number): number {
    const marks = /%\*|\*%|%.*/g;
    marks.lastIndex = offset;
    let depth = 0;
    for (let mark = marks.exec(this.text); mark; mark = marks.exec(this.text)) {
      if (mark[0] === "%*") depth++;
      else if (mark[0] === "*%" && --depth === 0) return marks.lastIndex;
    }
    return -1;
  }
}
