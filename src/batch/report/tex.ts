/** summary.tex, which needs only booktabs. */
import type { Cell, Table } from "../compare/tables.js";
import type { ReportData } from "./data.js";
import type { TitledTable } from "./sections.js";

export const TEX_BEGINNING = "% Written by wasmodels compare.";

/** A table must fit on a page, and TeX's memory is fixed. */
const MOST = { columns: 9, lines: 40, linesInAll: 400, families: 40, sentences: 30, waitingTables: 8 };

const SPECIAL: Record<string, string> = {
  ...Object.fromEntries([..."#%&_"].map((character) => [character, `\\${character}`])),
  ...{ "\\": "$\\backslash$", "{": "$\\{$", "}": "$\\}$", "<": "$<$", ">": "$>$", "|": "$|$", "±": "$\\pm$" },
  ...{ $: "{\\char36}", "~": "\\~{}", "^": "\\^{}", '"': "\\texttt{\\char34}", "`": "\\`{}", "[": "{[}", "]": "{]}" },
  ...{ "*": "{*}", ß: "{\\ss}", ø: "{\\o}", Ø: "{\\O}", æ: "{\\ae}", Æ: "{\\AE}", ł: "{\\l}", Ł: "{\\L}" },
};
/** By the combining marks of Unicode. */
const ACCENTS: Record<string, string> = {
  ...{ "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u", "\u0307": "." },
  ...{ "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c" },
};

/** In ASCII, for any engine and font encoding. A character that TeX's own fonts lack is given by its number. */
export function texText(text: string): string {
  const written = (character: string): string => {
    if (character in SPECIAL) return SPECIAL[character];
    const [letter, accent, more] = character.normalize("NFD");
    if (/[a-z]/i.test(letter) && accent in ACCENTS && !more) return `\\${ACCENTS[accent]}{${letter}}`;
    return `{[}U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}{]}`;
  };
  const escaped = text.normalize("NFC").replace(/[^ -~]|[#%&_\\{}<>|$~^"`[\]*]/gu, written);
  return escaped.replace(/([-',])(?=\1)/g, "$1{}");
}

function cellText({ text, value, isBest }: Cell): string {
  const plain =
    value === undefined ? texText(text) : text === "-" ? "--" : texText(text).replace(/(^| )-(?=\d)/g, "$1$$-$$");
  return isBest ? `\\textbf{${plain}}` : plain;
}

const chunks = <Item>(items: Item[], size: number): Item[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));

/** Cuts a long or wide table into pieces, each with the first column. */
function pieces({ head, body, foot }: Table): Table[] {
  const others = [...head.keys()].slice(1);
  const width = Math.ceil(others.length / Math.ceil(others.length / (MOST.columns - 1)));
  const parts = chunks(body.slice(0, MOST.linesInAll), MOST.lines);
  return chunks(others, width).flatMap((columns) => {
    const pick = <Item>(line: Item[]): Item[] => [0, ...columns].map((column) => line[column]);
    return parts.map((part, i) => ({
      head: pick(head),
      body: part.map(pick),
      foot: foot && i === parts.length - 1 ? pick(foot) : undefined,
    }));
  });
}

function floats({ id, title, note, table }: TitledTable): string[] {
  const line = (cells: string[]): string => `${cells.join(" & ")} \\\\`;
  const cut = table.body.length > MOST.linesInAll ? ` The first ${MOST.linesInAll} lines of ${table.body.length}.` : "";
  return pieces(table).map(({ head, body, foot }, i) =>
    [
      "\\begin{table}[!htbp]\\centering\\small",
      i > 0
        ? `\\caption{${texText(title)}, continued.}`
        : `\\caption{${texText(`${title}. ${note}${cut}`.trim())}}\\label{tab:${id}}`,
      `\\smallskip\\wasmodelsfit{\\begin{tabular}{${body[0].map(({ value }) => (value === undefined ? "l" : "r")).join("")}}`,
      ...["\\toprule", line(head.map(texText)), "\\midrule", ...body.map((cells) => line(cells.map(cellText)))],
      ...(foot ? ["\\midrule", line(foot.map(cellText))] : []),
      ...["\\bottomrule", "\\end{tabular}}", "\\end{table}"],
    ].join("\n"),
  );
}

const OPENING = String.raw`${TEX_BEGINNING} Compile it alone, or \input it into a paper that loads booktabs.
% With graphicx, tables that are too wide are scaled to fit.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\wasmodelsend{}
\else
  \documentclass{article}
  \usepackage{booktabs,graphicx}
  \addtolength{\textwidth}{4cm}\addtolength{\oddsidemargin}{-2cm}
  \addtolength{\textheight}{4cm}\addtolength{\topmargin}{-2cm}
  \def\wasmodelsend{\end{document}}
  \begin{document}
\fi
\providecommand{\wasmodelsfit}[1]{\sbox0{#1}\ifdefined\resizebox
  \ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi\usebox0}`;

export function summaryTex(data: ReportData): string {
  const paragraph = (title: string, sentences: string[]): string[] => {
    const more = sentences.length - MOST.sentences;
    const shown = [...sentences.slice(0, MOST.sentences), ...(more > 0 ? [`There are ${more} more.`] : [])];
    return shown.length > 0 ? [`{\\sloppy\\paragraph{${title}.} ${shown.map(texText).join("\n")}\\par}`] : [];
  };
  const { standings, pairs, entries, overviews, families, instances } = data;
  const tables = [standings, pairs, entries, ...overviews, ...families.slice(0, MOST.families), ...instances];
  const parts = [
    OPENING,
    ...paragraph("Method", [data.method]),
    ...paragraph(
      "Disagreements",
      data.disagreements.map((text) => `${text}.`),
    ),
    ...paragraph("Cautions", data.cautions),
    ...paragraph("Findings", [...data.verdicts, ...data.uniques]),
    chunks(tables.flatMap(floats), MOST.waitingTables)
      .map((some) => some.join("\n\n"))
      .join("\n\n\\clearpage\n\n"),
    "\\wasmodelsend",
  ];
  return `${parts.join("\n\n")}\n`;
}
