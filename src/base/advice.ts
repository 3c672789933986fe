/** An option, by the command's flag without its dashes. The library and the playground have other names for it, or none. */
export interface Mention {
  flag: string;
  value?: string;
}

/** Remedies, any one of which will do. */
export interface Advice {
  remedies: (string | Mention)[][];
}

/** A hint that mentions no option reads the same everywhere. */
export type Hint = string | Advice;

/** A surface's words for an option, or undefined if it lacks it. */
export type Naming = (mention: Mention) => string | undefined;

export const option = (flag: string, value?: string): Mention => ({ flag, value });

/** As in advice`give ${option("dialect", "lparse")}`. */
export function advice(texts: TemplateStringsArray, ...parts: (string | number | Mention)[]): Advice {
  const inserted = parts.map((part) => (typeof part === "number" ? String(part) : part));
  return { remedies: [texts.flatMap((text, i) => (i < inserted.length ? [text, inserted[i]] : text))] };
}

export function either(...hints: (Hint | undefined)[]): Advice {
  return { remedies: hints.flatMap((hint) => (typeof hint === "string" ? [[hint]] : (hint?.remedies ?? []))) };
}

export function asFlag({ flag, value }: Mention): string {
  if (flag.length === 1) return value === undefined ? `-${flag}` : `-${flag} ${value}`;
  return value === undefined ? `--${flag}` : `--${flag}=${value}`;
}

/** The hint in a surface's words, without the remedies that it cannot offer. */
export function worded(hint: Hint | undefined, naming: Naming = asFlag): string | undefined {
  if (typeof hint !== "object") return hint;
  const offered = hint.remedies
    .map((remedy) => remedy.map((part) => (typeof part === "string" ? part : naming(part))))
    .filter((words) => !words.includes(undefined));
  return offered.map((words) => words.join("")).join(", or ") || undefined;
}
