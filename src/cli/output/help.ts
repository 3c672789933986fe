import type { OptionTable } from "../options/options.js";
import { stdout } from "./stdout.js";

export interface Help {
  usage: string;
  groups: Record<string, OptionTable>;
  examples: [command: string, meaning: string][];
}

export async function printHelp({ usage, groups, examples }: Help, isFull = false): Promise<void> {
  const { default: yargs } = await import("yargs");
  const parser = yargs([]).scriptName("wasmodels").usage(usage).example(examples).version(false).help(false);
  parser.locale("en").wrap(Math.min(120, process.stdout.columns || 120));
  for (const [group, table] of Object.entries(groups)) {
    for (const [name, { help, short, placeholder, hidden, refused }] of Object.entries(table)) {
      const describe = placeholder ? `${placeholder}: ${help}` : help;
      parser.option(name, { alias: short, describe, hidden: hidden && !(isFull && !refused), group: `${group}:` });
    }
  }
  stdout.write(`${await parser.getHelp()}\n`);
}
