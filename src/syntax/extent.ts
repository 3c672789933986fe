import { Lexer } from "./lexer.js";

const CLOSING = new Map([
  ["(", ")"],
  ["{", "}"],
  ["[", "]"],
]);

/** Where the token at `offset` ends. */
export function tokenEnd(text: string, offset: number): number {
  const lexer = new Lexer(text, 0, "gringo");
  lexer.seek(offset);
  return lexer.start > offset ? offset : lexer.end;
}

/** Where the atom, aggregate or other term that begins at `offset` ends, with its brackets. An operator ends by itself. */
export function termEnd(text: string, offset: number): number {
  const lexer = new Lexer(text, 0, "gringo");
  const next = (): void => lexer.seek(lexer.end);
  const skip = (open: string): void => {
    for (let depth = 0; lexer.kind !== "end" && (depth > 0 || lexer.token === open); next()) {
      if (lexer.token === open) depth++;
      else if (lexer.token === CLOSING.get(open) && --depth === 0) return next();
    }
  };
  lexer.seek(offset);
  const { token } = lexer;
  const isOperator = /[\w)]\s*$/.test(text.slice(Math.max(0, offset - 80), offset).replace(/\bnot\s*$/, ""));
  if ("-&@".includes(token) && !isOperator && /^[_']*[a-z]/.test(lexer.peek())) next();
  const { kind } = lexer;
  if (CLOSING.has(token)) skip(token);
  else next();
  if (kind === "name") skip("(");
  if (kind === "directive" || (kind === "name" && token === "&")) skip(token === "#catom" ? "(" : "{");
  return lexer.previousEnd;
}
