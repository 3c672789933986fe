import { Lexer } from "./lexer.js";
import type { Dialect } from "./settings.js";
import type { Source } from "./source.js";

/** The statement that begins at `offset`, on one line and without comments, with values in place of some variables. */
export function statementText(
  { text }: Source,
  offset: number,
  dialect: Dialect,
  variables: Readonly<Record<string, string>> = {},
): string {
  const lexer = new Lexer(text, 0, dialect);
  let statement = "";
  for (lexer.seek(offset); lexer.kind !== "end"; lexer.seek(lexer.end)) {
    if (statement !== "" && lexer.start > lexer.previousEnd) statement += " ";
    const isKnown = Object.hasOwn(variables, lexer.token) && text[lexer.end] !== "(";
    statement += isKnown ? variables[lexer.token] : lexer.token;
    if (lexer.token === ".") break;
  }
  return statement;
}
