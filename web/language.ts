import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const TOKENS: [pattern: RegExp, style: string | null][] = [
  [/^%.*/, "comment"],
  [/^"(?:[^"\\]|\\.)*"?/, "string"],
  [/^(#[a-z]+\+?|&diff|:[-~]|(not|const|hide|show|compute|minimize|maximize)(?![\w'(]))/, "keyword"],
  [/^_*[a-z][\w']*/, null],
  [/^[_A-Z][\w']*/, "variableName"],
  [/^\d+/, "number"],
];

const language = StreamLanguage.define({
  startState: () => ({ isInComment: false }),
  token(stream, state) {
    if (state.isInComment || stream.match("%*")) {
      state.isInComment = !stream.match(/^.*?\*%/);
      if (state.isInComment) stream.skipToEnd();
      return "comment";
    }
    const token = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!token) stream.next();
    return token?.[1] ?? null;
  },
  languageData: { commentTokens: { line: "%" } },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "#5f6b7a" },
  { tag: tags.string, color: "#14632c" },
  { tag: tags.keyword, color: "#7a2ea0", fontWeight: "bold" },
  { tag: tags.variableName, color: "#1c55b5" },
  { tag: tags.number, color: "#9a4a00" },
]);

export const logicPrograms: Extension = [language, syntaxHighlighting(colours)];
