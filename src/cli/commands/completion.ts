import { inputError } from "../../base/errors.js";
import { commandFor, SUBCOMMANDS } from "./table.js";
import { printHelp, type Help } from "../output/help.js";
import { parseArguments, text, wantsHelp } from "../options/options.js";
import { stdout } from "../output/stdout.js";

const OPTIONS = { line: text("print the words that can end this command line", { hidden: true }) };

const HELP: Help = {
  usage: "wasmodels completion\n\nPrints a script that makes bash or zsh complete commands, options and their values.",
  groups: {},
  examples: [['eval "$(wasmodels completion)"', "add this line to ~/.bashrc or ~/.zshrc"]],
};

const SCRIPT = `if [ -n "$ZSH_VERSION" ]; then autoload -U +X compinit bashcompinit && compinit && bashcompinit; fi
_wasmodels() {
  local IFS=$'\\n' word="\${COMP_WORDS[COMP_CWORD]}"
  COMPREPLY=($(wasmodels completion --line="\${COMP_LINE:0:$COMP_POINT}"))
  # zsh replaces the whole word, and bash only what follows '='.
  if [ -z "$ZSH_VERSION" ]; then COMPREPLY=("\${COMPREPLY[@]#*=}"); fi
  if [ "$COMP_CWORD" = 1 ] && [ \${#COMPREPLY[@]} -gt 0 ]; then COMPREPLY+=($(compgen -f -- "$word")); fi
}
complete -o default -F _wasmodels wasmodels
`;

/** Where there are none, the shell completes file names. */
async function candidates(words: string[]): Promise<string[]> {
  const [last, previous = ""] = words.toReversed();
  const { groups } = words[1] === "completion" ? HELP : (await commandFor(words[1])).HELP;
  const options = Object.values(groups).flatMap((table) => Object.entries(table).filter(([, { refused }]) => !refused));
  const find = (written: string): (typeof options)[0][1] | undefined =>
    options.find(([name, { short }]) => [`--${name}`, `-${short}`].includes(written))?.[1];
  const [written, value] = last.split("=");
  if (value !== undefined) return (find(written)?.words ?? []).map((word) => `${written}=${word}`);
  if (last.startsWith("-")) return [...new Set(["--help", ...options.map(([name]) => `--${name}`)])];
  const pending = find(previous);
  if (pending && pending.implicit === undefined) return [...(pending.words ?? [])];
  return words.length === 2 ? [...SUBCOMMANDS.keys(), "completion"] : [];
}

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  const { options, operands } = parseArguments(args, OPTIONS);
  if (operands.some((shell) => shell !== "bash" && shell !== "zsh"))
    throw inputError("invalid-option", `there is no completion for ${operands.join(" ")}`, "bash and zsh have one");
  const words = options.line?.trimStart().split(/\s+/);
  if (!words) stdout.write(SCRIPT);
  else for (const word of await candidates(words)) if (word.startsWith(words.at(-1)!)) stdout.write(`${word}\n`);
  return 0;
}
