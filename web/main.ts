import { answerSets, explain, ProgramError, type AnswerSet, type Progress } from "wasmodels";
import { byId, element } from "./dom.js";
import { Editor } from "./editor.js";
import { conflictView, derivationView, errorView } from "./findings.js";
import { fragmentFor, programIn } from "./link.js";

/** The files of examples/, by name, which the build puts here. */
declare const EXAMPLES: Record<string, string>;

const MOST_ANSWERS = 100;
const MOST_ATOMS = 1000;
const EXPLAINING_SECONDS = 20;

const editor = new Editor(byId("editor"));
const [status, why, answers] = ["status", "why", "answers"].map((id) => byId(id));
const [examples, amount] = ["examples", "amount"].map((id) => byId<HTMLSelectElement>(id));
const [solveButton, stopButton] = ["solve", "stop"].map((id) => byId<HTMLButtonElement>(id));
let current = new AbortController();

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
    if (error instanceof ProgramError) why.replaceChildren(...errorView(error.diagnostics, editor));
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
  why.replaceChildren();
  answers.replaceChildren();
  editor.mark([], "cited");
  status.textContent = message;
}

async function showWhy(program: string, answer: AnswerSet, atom: string, signal: AbortSignal): Promise<void> {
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
    askWhy(program, answer, input.value);
  };
  why.replaceChildren(`Explaining ${atom}…`);
  try {
    const finding = await explain(program, { atom, answer: answer.atoms, signal, timeLimit: EXPLAINING_SECONDS });
    if (finding.kind !== "derivation") return;
    why.replaceChildren(...derivationView(finding, editor), form);
    if (editor.text === program)
      editor.mark(
        finding.steps.flatMap(({ reasons }) => reasons.map(({ rule }) => rule)),
        "cited",
      );
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    why.replaceChildren(...errorView(error.diagnostics, editor), form);
  }
  why.focus();
}

function askWhy(program: string, answer: AnswerSet, atom: string): void {
  if (!stopButton.disabled) status.textContent = "Stopped, to explain an atom.";
  void work(
    (signal) => showWhy(program, answer, atom, signal),
    () => (why.replaceChildren(), "Stopped."),
  );
}

function answerView(program: string, answer: AnswerSet, number: number): HTMLElement {
  const { atoms, costs } = answer;
  const buttons = atoms.slice(0, MOST_ATOMS).map((atom) => {
    const button = element("button", { className: "atom", title: "Why does this hold?" }, atom);
    button.onclick = () => {
      answers.querySelector("[aria-pressed]")?.removeAttribute("aria-pressed");
      button.ariaPressed = "true";
      askWhy(program, answer, atom);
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
  );
}

async function showConflict(program: string, signal: AbortSignal): Promise<void> {
  status.textContent = "No answer set. Looking for the reason…";
  // An incremental program has no conflict to show, but the verdict stands.
  const finding = await explain(program, { signal, timeLimit: EXPLAINING_SECONDS }).catch(() => undefined);
  if (signal !== current.signal) return;
  status.textContent = "No answer set.";
  if (finding?.kind !== "conflict") return;
  why.replaceChildren(...conflictView(finding, editor));
  if (editor.text === program) editor.mark(finding.rules, "conflict");
}

function solve(): void {
  const program = editor.text;
  const wanted = amount.value === "" ? 1 : Number(amount.value) || Infinity;
  let [count, isOptimising] = [0, false];
  const onProgress = ({ seconds, message }: Progress): void =>
    void (status.textContent = `${counted(count)} after ${seconds.toFixed(0)} s; ${message}`);
  const search = async (signal: AbortSignal): Promise<void> => {
    clear("Solving…");
    const optMode = wanted === 1 ? "opt" : "optN";
    for await (const answer of answerSets(program, { signal, onProgress, optMode })) {
      isOptimising = answer.costs !== undefined;
      count++;
      if (isOptimising && wanted === 1) answers.prepend(answerView(program, answer, count));
      else if (count <= MOST_ANSWERS) answers.append(answerView(program, answer, count));
      answers.children[MOST_ANSWERS]?.remove();
      if (count >= wanted && !(isOptimising && wanted === 1)) break;
    }
    if (count === 0) return showConflict(program, signal);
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
  history.replaceState(null, "", await fragmentFor(editor.text));
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = "The link is copied. It carries the program.";
  } catch {
    status.textContent = "The address bar now has a link that carries the program.";
  }
}

function open(text: string, example: string): void {
  editor.text = text;
  examples.value = example;
  void work(
    async () => clear("Press Solve, or Ctrl+Enter."),
    () => "",
  );
}

async function openLink(): Promise<void> {
  try {
    const program = await programIn(location.hash);
    if (program !== undefined) open(program, "");
  } catch {
    status.textContent = "This link is damaged or cut short.";
  }
}

examples.append(...Object.keys(EXAMPLES).map((name) => element("option", {}, name)));
examples.onchange = () => open(EXAMPLES[examples.value], examples.value);
solveButton.onclick = solve;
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
