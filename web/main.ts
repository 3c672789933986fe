import { answerSets, explain, inspect, ProgramError, type AnswerSet, type Diagnostic, type Progress } from "wasmodels";
import { headline } from "../src/analyse/inspection/wording.js";
import { byId, element } from "./dom.js";
import { Editor } from "./editor.js";
import { conflictView, derivationView, diagnosticsView, inspectionView } from "./findings.js";
import { draftIn, fragmentFor, type Dialect, type Draft } from "./link.js";

/** The files of examples/, by name, which the build puts here. */
declare const EXAMPLES: Record<string, string>;

const MOST_ANSWERS = 100;
const MOST_ATOMS = 1000;
const MOST_PRINTED = 20_000;
const EXPLAINING_SECONDS = 20;
const SCRIPT_WITH_MAIN = /#script[^]*\bfunction\s+main\b/;

const editor = new Editor(byId("editor"));
const [status, reading, warnings, why, answers] = ["status", "reading", "warnings", "why", "answers"].map((id) =>
  byId(id),
);
const [examples, dialects, amount] = ["examples", "dialect", "amount"].map((id) => byId<HTMLSelectElement>(id));
const [solveButton, stopButton] = ["solve", "stop"].map((id) => byId<HTMLButtonElement>(id));
const printed = byId("printed");
const variable = byId<HTMLInputElement>("variable");
let current = new AbortController();

const currentDraft = (): Draft => ({
  program: editor.text,
  dialect: dialects.value as Dialect,
  minimizeVariable: variable.value.trim() || undefined,
});

const counted = (count: number): string => `${count.toLocaleString("en")} answer set${count === 1 ? "" : "s"}`;

/** Runs one piece of work at a time; a new one ends the last. */
async function work(task: (signal: AbortSignal) => Promise<void>, stopped: () => string): Promise<void> {
  current.abort();
  const own = (current = new AbortController());
  stopButton.disabled = false;
  try {
    await task(own.signal);
  } catch (error) {
    if (own !== current) return;
    if (error instanceof ProgramError) why.replaceChildren(...diagnosticsView(error.diagnostics, editor));
    status.textContent = own.signal.aborted
      ? stopped()
      : error instanceof ProgramError
        ? "There is an error."
        : `Ended: ${(error as Error).message}.`;
  }
  if (own !== current) return;
  if (document.activeElement === stopButton) solveButton.focus();
  stopButton.disabled = true;
}

function clear(message: string): void {
  for (const part of [reading, warnings, printed, why, answers]) part.replaceChildren();
  editor.mark([], "cited");
  status.textContent = message;
}

async function showWhy(draft: Draft, answer: AnswerSet, atom: string, signal: AbortSignal): Promise<void> {
  const input = element("input", { required: true, placeholder: "p(1,a)" });
  const form = element(
    "form",
    {},
    element("label", {}, "Another atom, true or false: ", input),
    " ",
    element("button", {}, "Explain"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    askWhy(draft, answer, input.value);
  };
  why.replaceChildren(`Explaining ${atom}…`);
  try {
    const finding = await explain(draft.program, {
      dialect: draft.dialect,
      atom,
      answer,
      signal,
      timeLimit: EXPLAINING_SECONDS,
    });
    if (finding.kind !== "derivation") return;
    why.replaceChildren(...derivationView(finding, editor), form);
    if (editor.text === draft.program)
      editor.mark(
        finding.steps.flatMap(({ reasons }) => reasons.map(({ rule }) => rule)),
        "cited",
      );
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    why.replaceChildren(...diagnosticsView(error.diagnostics, editor), form);
  }
  why.focus();
}

function askWhy(draft: Draft, answer: AnswerSet, atom: string): void {
  if (!stopButton.disabled) status.textContent = "Stopped, to explain an atom.";
  void work(
    (signal) => showWhy(draft, answer, atom, signal),
    () => (why.replaceChildren(), "Stopped."),
  );
}

function answerView(draft: Draft, answer: AnswerSet, number: number): HTMLElement {
  const { atoms, costs } = answer;
  const buttons = atoms.slice(0, MOST_ATOMS).map((atom) => {
    const button = element("button", { className: "atom", title: "Why does this hold?" }, atom);
    button.onclick = () => {
      answers.querySelector("[aria-pressed]")?.removeAttribute("aria-pressed");
      button.ariaPressed = "true";
      askWhy(draft, answer, atom);
    };
    return button;
  });
  const rest =
    atoms.length === 0 ? "No atom is shown." : atoms.length > MOST_ATOMS ? `and ${atoms.length - MOST_ATOMS} more` : "";
  return element(
    "li",
    {},
    element("h2", {}, `Answer ${number}${costs ? `, cost ${costs.join(" ")}` : ""}`),
    ...buttons,
    rest,
    answer.undefined?.length ? element("p", {}, `Undefined: ${answer.undefined.slice(0, MOST_ATOMS).join(" ")}`) : "",
  );
}

async function showConflict(draft: Draft, signal: AbortSignal): Promise<void> {
  status.textContent = "No answer set. Looking for the reason…";
  // The verdict stands even if no reason is found in time.
  const finding = await explain(draft.program, { dialect: draft.dialect, signal, timeLimit: EXPLAINING_SECONDS }).catch(
    () => undefined,
  );
  if (signal !== current.signal) return;
  status.textContent = "No answer set.";
  if (finding?.kind !== "conflict") return;
  why.replaceChildren(...conflictView(finding, editor));
  if (editor.text === draft.program) editor.mark(finding.rules, "conflict");
}

async function showInspection(signal: AbortSignal): Promise<void> {
  const { program, dialect } = currentDraft();
  clear("Inspecting…");
  const inspection = await inspect(program, { dialect, signal });
  status.textContent = headline(inspection, ({ line }) => `line ${line}`);
  why.replaceChildren(...inspectionView(inspection, editor));
}

function readingOf(dialect: string): string {
  return dialect === "lparse" || dialect === "gringo"
    ? `Read in ${dialect}'s language.`
    : `Read in the ${dialect} format.`;
}

function solve(): void {
  const draft = currentDraft();
  const { program, ...options } = draft;
  const wanted = amount.value === "" ? 1 : Number(amount.value) || Infinity;
  let [count, isOptimising] = [0, false];
  const onProgress = ({ seconds, message }: Progress): void =>
    void (status.textContent = `${counted(count)} after ${seconds.toFixed(0)} s; ${message}`);
  const search = async (signal: AbortSignal): Promise<void> => {
    clear("Solving…");
    const optMode = wanted === 1 ? "opt" : "optN";
    const warned: Diagnostic[] = [];
    const onWarning = (warning: Diagnostic): void => {
      warned.push(warning);
      warnings.replaceChildren(...diagnosticsView(warned, editor));
    };
    const onDialect = (taken: string): void => void (reading.textContent = readingOf(taken));
    const onPrint = (text: string): void =>
      void (printed.textContent = (printed.textContent + text).slice(-MOST_PRINTED));
    const listeners = { onProgress, onWarning, onDialect, onPrint };
    for await (const answer of answerSets(program, { ...options, ...listeners, signal, optMode, hidden: true })) {
      isOptimising = answer.costs !== undefined;
      count++;
      if (isOptimising && wanted === 1) answers.prepend(answerView(draft, answer, count));
      else if (count <= MOST_ANSWERS) answers.append(answerView(draft, answer, count));
      answers.children[MOST_ANSWERS]?.remove();
      if (count >= wanted && !(isOptimising && wanted === 1)) break;
    }
    // A script may solve any programs, or none, so its answers prove nothing about others.
    if (SCRIPT_WITH_MAIN.test(program)) {
      const ending = count >= wanted && !(isOptimising && wanted === 1) ? "was stopped after" : "has given";
      return void (status.textContent = `The script ${ending} ${counted(count)}.`);
    }
    if (count === 0) return showConflict(draft, signal);
    const extent = `${count < wanted ? ", and no more" : ""}${count > MOST_ANSWERS ? `; the first ${MOST_ANSWERS} are listed` : ""}`;
    const found =
      isOptimising && wanted === 1
        ? `Answer ${count} is optimal`
        : `${counted(count)}${isOptimising ? " of least cost" : ""}${extent}`;
    status.textContent = `${found}. Click an atom to see why it holds.`;
  };
  void work(search, () => `Stopped after ${counted(count)}.`);
}

async function share(): Promise<void> {
  history.replaceState(null, "", await fragmentFor(currentDraft()));
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = "The link is copied. It carries the program.";
  } catch {
    status.textContent = "The address bar now has a link that carries the program.";
  }
}

function open({ program, dialect, minimizeVariable = "" }: Draft, example: string): void {
  variable.value = minimizeVariable;
  editor.text = program;
  examples.value = example;
  choose(dialect);
}

/** Ends the work, and clears the answers, since they belong to another reading. */
function choose(dialect: Dialect): void {
  editor.dialect = dialects.value = dialect;
  void work(
    async () => clear("Press Solve, or Ctrl+Enter."),
    () => "",
  );
}

async function openLink(): Promise<void> {
  try {
    const draft = await draftIn(location.hash);
    if (draft) open(draft, "");
  } catch {
    status.textContent = "This link is damaged or cut short.";
  }
}

examples.append(...Object.keys(EXAMPLES).map((name) => element("option", {}, name)));
examples.onchange = () => open({ program: EXAMPLES[examples.value], dialect: "auto" }, examples.value);
dialects.onchange = () => choose(currentDraft().dialect);
solveButton.onclick = solve;
byId("inspect").onclick = () => work(showInspection, () => "Stopped.");
stopButton.onclick = () => current.abort();
byId("share").onclick = share;
addEventListener("hashchange", openLink);
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  solve();
});
editor.text = EXAMPLES[(examples.value = "tour")];
void openLink();
