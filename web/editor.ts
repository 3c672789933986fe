import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { linter, lintGutter, lintKeymap, type Diagnostic as Marker } from "@codemirror/lint";
import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet, type ViewUpdate } from "@codemirror/view";
import { ground, ProgramError, type Citation, type Diagnostic } from "wasmodels";
import type { Dialect } from "./link.js";
import { logicPrograms } from "./language.js";
import { forThePage } from "./wording.js";

type Position = { line: number; column: number };

/** Checking a program means grounding it, which must stay cheap while the user types. */
const CHECKING_LIMITS = { timeLimit: 1, memoryLimit: 200 };
const STATEMENT = /(?:%\*[^]*?\*%|%.*|"(?:[^"\\]|\\.)*"|\.\.|[^.])*\.?/y;

const setMarks = StateEffect.define<DecorationSet>();
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

function offsetOf(doc: Text, { line, column }: Position): number {
  const { from, to } = doc.line(Math.min(line, doc.lines));
  return Math.min(from + column - 1, to);
}

const setDialect = StateEffect.define<Dialect>();
const dialect = StateField.define<Dialect>({
  create: () => "auto",
  update: (old, { effects }) => effects.find((effect) => effect.is(setDialect))?.value ?? old,
});

async function markersFor({ state }: EditorView): Promise<Marker[]> {
  const found: Diagnostic[] = [];
  await ground(state.doc.toString(), {
    ...CHECKING_LIMITS,
    dialect: state.field(dialect),
    onWarning: (warning) => found.push(warning),
  }).catch((error: unknown) => {
    if (error instanceof ProgramError) found.push(...error.diagnostics);
  });
  return found.map(forThePage).flatMap(({ severity, code, message, hint, place }) => {
    // The check's own short time limit is no fault of the program.
    if (!place || code === "stopped") return [];
    const [from, to] = [offsetOf(state.doc, place), offsetOf(state.doc, place.end ?? place)];
    return { from, to, severity, message: hint ? `${message}\n${hint}` : message };
  });
}

export class Editor {
  private readonly view: EditorView;

  /** Tab is left alone, so that it moves the focus. */
  constructor(parent: HTMLElement) {
    const keys = [...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap];
    const needsRefresh = ({ startState, state }: ViewUpdate): boolean =>
      startState.field(dialect) !== state.field(dialect);
    const checking = [dialect, linter(markersFor, { delay: 500, needsRefresh }), lintGutter()];
    const label = EditorView.contentAttributes.of({ "aria-label": "Program" });
    const extensions = [
      lineNumbers(),
      history(),
      bracketMatching(),
      keymap.of(keys),
      EditorView.lineWrapping,
      logicPrograms,
      checking,
      marks,
      label,
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  /** The dialect in which the text is checked. */
  set dialect(chosen: Dialect) {
    this.view.dispatch({ effects: setDialect.of(chosen) });
  }

  /** Marks the cited statements, until the text changes. */
  mark(citations: readonly Citation[], style: "cited" | "conflict"): void {
    const { text, view } = this;
    const starts = new Set(citations.flatMap(({ place }) => (place ? offsetOf(view.state.doc, place) : [])));
    const ranges = [...starts].flatMap((from) => {
      STATEMENT.lastIndex = from;
      const { length } = STATEMENT.exec(text)![0];
      return length > 0 ? Decoration.mark({ class: style }).range(from, from + length) : [];
    });
    view.dispatch({ effects: setMarks.of(Decoration.set(ranges, true)) });
  }

  goTo(position: Position): void {
    this.view.dispatch({ selection: { anchor: offsetOf(this.view.state.doc, position) }, scrollIntoView: true });
    this.view.focus();
  }
}
