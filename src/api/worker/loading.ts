import { InputError, MemoryError, type Diagnostic } from "../../base/errors.js";
import { Profile } from "../../ground/profile.js";
import { loadProgram, type Host, type LoadedProgram } from "../../load/load.js";
import { readValues } from "../../syntax/ground-terms.js";
import type { SourceMap } from "../../syntax/source.js";
import type { ParsedProgram } from "../../syntax/tree.js";
import type { Input } from "../protocol.js";
import { termText, type SymbolTerm } from "../terms.js";
import type { SourceFile } from "../types.js";
import type { Channel } from "./channel.js";

/** A caller's mistake that shows only once the dialect is known. */
export class UsageError extends Error {}

export function textOf(term: SymbolTerm, { dialect }: ParsedProgram): string {
  try {
    return termText(term, dialect);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** The facts get a text of their own, for explanations to cite. No parser reads it. */
function addFacts(facts: readonly SymbolTerm[], parsed: ParsedProgram, sources: SourceMap): void {
  const { values, dialect, parts } = parsed;
  const lines = facts.map((fact) => `${textOf(fact, parsed)}.\n`);
  const text = lines.join("");
  let position = sources.baseOf({ name: "<facts>", text });
  for (const [i, atom] of readValues(text, dialect, values).entries()) {
    for (const cell of [values.functorOf(atom), values.arityOf(atom), ...values.argumentsOf(atom)])
      parts[0].facts.push(cell);
    parts[0].factPositions.push(position);
    position += lines[i].length;
  }
}

/** Facts may have strings that only gringo's language can write. That decides if the program leaves the dialect open. */
export async function load(input: Input, channel: Channel, setsExternals = false): Promise<LoadedProgram> {
  try {
    return await loadWithIncludes(input, channel, setsExternals);
  } catch (error) {
    if (!(error instanceof UsageError) || input.dialect === "lparse") throw error;
    return loadWithIncludes({ ...input, dialect: "gringo" }, channel, setsExternals).catch((second: unknown) => {
      throw second instanceof InputError ? error : second;
    });
  }
}

/** The parser cannot wait for the caller, so it is run again when that has given the included files it lacked. */
async function loadWithIncludes(input: Input, channel: Channel, setsExternals: boolean): Promise<LoadedProgram> {
  const { files, facts, constants, semantics, dialect } = input;
  const included = new Map<string, SourceFile | undefined>();
  const asInput = ({ name, text }: SourceFile): { name: string; content: string } => ({ name, content: text });
  for (;;) {
    const lacking = new Map<string, { path: string; from: string }>();
    const profile = new Profile();
    const host: Host = {
      control: channel,
      profile,
      warn: (warning: Diagnostic) => void (lacking.size === 0 && channel.send({ kind: "warning", warning })),
      include(path, from) {
        const key = JSON.stringify([path, from]);
        const file = included.get(key);
        if (!included.has(key)) lacking.set(key, { path, from });
        return file && asInput(file);
      },
      ...(facts.length > 0 && { extend: (parsed, sources) => addFacts(facts, parsed, sources) }),
    };
    try {
      const loaded = loadProgram(files.map(asInput), { dialect, constants, semantics, setsExternals }, host);
      if (lacking.size === 0) return loaded;
    } catch (error) {
      if (error instanceof MemoryError) throw new MemoryError(error.message, error.hint, profile.currentPlace);
      if (!(error instanceof InputError) || lacking.size === 0) throw error;
    }
    for (const [key, wanted] of lacking) included.set(key, await channel.ask({ kind: "include", ...wanted }));
  }
}
