/** What people write who know Prolog, DLV or a programming language, and what to write instead. */

/** The first that matches around the fault counts. Its group is the place of the error, and `$1` in the texts. */
type ForeignForm = [pattern: RegExp, message: string, hint: string];

const AGGREGATE = String.raw`#(?:count|sum\+?|min|max)\s*\{`;

const FOREIGN_FORMS: ForeignForm[] = [
  [/#\w+\s*\{[\w\s,]*(\|)/, "'|' does not begin a condition", "write a colon, as in { X : p(X) }"],
  [/(=\\=|\\==?|=\/=|\/=|=!|!==|~=)/, "'$1' is no comparison here", "write != for 'differs from'"],
  [/(=:=|===|:=)/, "'$1' is no comparison here", "write = to compare or assign, and :- for 'if'"],
  [/(=<)/, "'$1' is no comparison here", "write <="],
  [/(=>|->)/, "'$1' is no operator here", "write >= to compare; a rule is 'head :- body.'"],
  [/(\\\+)/, "'$1' is Prolog's negation", "write 'not'"],
  [/(?<=[\w)]\s+)(is)\s/, "'$1' is Prolog's assignment", "write =, as in Y = X + 1"],
  [/(?<=^|\.\s+)(\/\/|\/\*|#(?=\s))/, "'$1' begins no comment here", "write % before a line, or %* around a block *%"],
  [/(\/\/)/, "'$1' is no operator here", "/ divides integers, and % begins a comment"],
  [/(?<=[\w)]\s+)(mod|rem)\s/, "'$1' is no operator of gringo's language", "write \\ for the remainder"],
  [/(?<=[,-]\s*)(!)\s*[,.]/, "there is no cut", "remove it: the order of rules and literals has no meaning"],
  [/(?<=^|[,-]\s*)(!|~|Not\s|NOT\s)\s*[a-z][\w']*/, "this is no negation here", "write 'not', in lower case"],
  [/^(\?-)/, "'$1' is Prolog's query", "end the program with an atom and a question mark, as in p(X)?"],
  [
    /^-?[a-z][\w']*(?:\([^?]*\))?\s*(\?)[^.?]*(?:[.?]|:-)?/,
    "a query must be the last statement of its file",
    "move it there, and write nothing after the ?",
  ],
  [/(?<=[(,=]\s*)(\[)(?:\s*\]|[\w\s,]*[|\]])/, "there are no lists", "state a fact for each member, or write a tuple"],
  [/^:-\s*(dynamic|discontiguous|table)\s+\w/, "'$1' is a directive of Prolog", "remove it"],
  [/(?<=[\w)]\s+)(v)\s+-?[a-z]/, "'$1' is DLV's disjunction", "write | between the atoms"],
  [/\[\s*\w*\s*(:)\s*\w*\s*\]/, "this is DLV's form of a weight", "write [WEIGHT@LEVEL, X], with the rule's variables"],
  [/(#int|#maxint|#succ)\b/, "$1 is a built-in of DLV", "use an interval and arithmetic: X = 0..n, Y = X + 1"],
  [/(?<=[,-]\s*)([+*])\([^()]*,/, "this is DLV's form of arithmetic", "write Z = X $1 Y"],
  [/(?<=[\w)]\s*)(&&?|\band\b)\s*[a-z]/, "'$1' does not join literals", "write a comma between them"],
  [
    /(?<=:-[^.]*[\w)]\s*)(\|\|)\s*[a-z][^.]*|(?<=:-[^.]*[\w)]\s*)(\|)\s*[a-z]|\b(or)\s/,
    "'$1' does not join literals",
    "write a rule for each case; a head may have |",
  ],
  [/(?<=[\w)}]\s+)(if)\s/, "'$1' does not begin a body", "write :- between the head and the body"],
  [/\s*(%)\s*\d+\s*[=!]/, "'%' begins a comment", "the remainder is \\ in gringo's language, and mod in lparse's"],
  [/(')[^'\n]*'\s*[,)]/, "single quotes make no string", 'write "text"'],
  [
    /(?<=(?::-|,|not)\s*)(\()(?:[^().]|\([^()]*\))*?(?:[=<>]|\w\([^()]*\)\s*[,;])/,
    "brackets cannot group literals",
    "define an atom by them, with a rule for each alternative, and use that",
  ],
  [/(?<![\w'#])([A-Z][\w']*)\(/, "$1 is a variable, and takes no arguments", "begin the name with a lower-case letter"],
  [/(?<![\w'#])(\d+[a-z_]\w*)/, "a name cannot begin with a digit", 'write "$1"; a product needs its *'],
  [/(\.\.\.)/, "'$1' is no interval", "write two dots, as in 1..9"],
  [/^#show\s+-?\w+\s*\/\s*\d+\s*([,;])/, "#show takes one predicate", "write a #show for each"],
  [/^(show|defined|project)\s+-?\w+\s*\/\s*\d+/, "this directive lacks its '#'", "write #$1"],
  [/^(m..imi[sz]e)\s*\{\s*-?[\dA-Z][^}]*/, "this directive lacks its '#'", "write #$1"],
  [/(#count|#sum|#min|#max)\s*\(/, "$1 takes its elements in braces", "write $1 { X : p(X) }"],
  [
    new RegExp(String.raw`\}\s*(?:[<>!=]=?|<>)\s*(${AGGREGATE})`),
    "two aggregates cannot be compared directly",
    "assign one to a variable: N = #count { ... }, N < #count { ... }",
  ],
  [
    new RegExp(String.raw`${AGGREGATE}[^{}]*\}\s*([-+*/\\])[^,]*|[-+*/\\(|](?<!:-)\s*(${AGGREGATE})`),
    "an aggregate cannot be part of a term",
    "assign it to a variable first: N = #count { ... }, M = N + 1",
  ],
  [/(?<![\w'#&])(count|sum|min|max)\s*\{[^}]*\}?\s*/, "the aggregate $1 lacks its '#'", "write #$1 { ... }"],
];

/** Built-in predicates of other languages, for when nothing defines them. */
export const FOREIGN_PREDICATES = new Map([
  ["true/0", "write #true"],
  ["false/0", "write #false"],
  ["fail/0", "write #false"],
  ["between/3", "write an interval: X = 1..9"],
  ["succ/2", "write Y = X + 1"],
  ["dif/2", "write X != Y"],
  ["findall/3", "an aggregate ranges over all solutions: N = #count { X : p(X) }"],
  ["forall/2", "a conditional literal says 'for all': q(X) : p(X)"],
  ...["write/1", "print/1", "nl/0"].map((name) => [name, "answers are printed as atoms; #show selects them"] as const),
  ...Object.entries({ eq: "=", neq: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" }).map(
    ([name, relation]) => [`${name}/2`, `it is a built-in only in lparse's language; write X ${relation} Y`] as const,
  ),
]);

/** Except a `%` that may be meant as the remainder. */
const STRINGS_AND_COMMENTS = /"[^"\n]*"|%(?!\s*\d+\s*[=!]=?\s*\d+[,.]).*/g;

/** How far from a fault its cause is sought. */
const REACH = 300;

/** The foreign form that explains a syntax error at one of the `places`, in the statement that begins at `start`. */
export function foreignFormAt(
  text: string,
  start: number,
  places: readonly number[],
): { offset: number; end: number; message: string; hint: string } | undefined {
  const [fault] = places;
  const from = Math.max(start, fault - REACH);
  const code = text.slice(from, fault + REACH).replace(STRINGS_AND_COMMENTS, (other) => " ".repeat(other.length));
  for (const [pattern, message, hint] of FOREIGN_FORMS) {
    for (const match of code.matchAll(new RegExp(pattern, "dg"))) {
      const begin = from + match.index;
      if (!places.some((place) => begin <= place && place <= begin + match[0].length)) continue;
      const group = match.findIndex((part, i) => i > 0 && part !== undefined);
      const word = match[group];
      if (/^\w+$/.test(word) && new RegExp(`const\\s+${word}\\b`).test(text)) continue;
      const fill = (words: string): string => words.replaceAll("$1", () => word);
      const [offset, end] = match.indices!.at(group)!.map((index) => from + index);
      return { offset, end, message: fill(message), hint: fill(hint) };
    }
  }
  return undefined;
}
