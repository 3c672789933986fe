/** Derivations, conflicts, inspections, errors and warnings as parts of the page. */
import type { Citation, Conflict, Diagnostic, Explanation, Inspection, Step } from "wasmodels";
import { sectionsOf, type Row } from "../src/analyse/inspection/wording.js";
import { bindingsOf, grouped, sourceOf, statementOf, summaryOf, tally } from "../src/analyse/wording.js";
import { element } from "./dom.js";
import type { Editor } from "./editor.js";
import { forThePage } from "./wording.js";

const OPEN_LEVELS = 2;
const MOST_RULES = 100;

function ruleButton({ place }: Pick<Citation, "place">, text: string, editor: Editor): HTMLElement {
  if (!place) return element("span", { className: "rule" }, text);
  return element(
    "button",
    { className: "rule", title: "Go to this line", onclick: () => editor.goTo(place) },
    `line ${place.line}: ${text}`,
  );
}

function cited(citation: Citation, editor: Editor): HTMLElement {
  const bindings = bindingsOf(citation);
  return ruleButton(citation, bindings ? `${citation.rule} with ${bindings}` : citation.instance, editor);
}

function list<T>(items: readonly T[], render: (item: T) => (Node | string)[]): HTMLElement {
  const rest = items.length > MOST_RULES ? [element("li", {}, `and ${items.length - MOST_RULES} more`)] : [];
  return element("ul", {}, ...items.slice(0, MOST_RULES).map((item) => element("li", {}, ...render(item))), ...rest);
}

/** A step's causes are drawn when it is opened, since a derivation that shares steps can make a huge tree. */
export function derivationView({ steps, assumptions }: Explanation, editor: Editor): Node[] {
  const stepOf = new Map(steps.map((step) => [step.atom, step]));
  const stepView = (step: Step, level: number): HTMLElement => {
    const className = String(step.value);
    if (step.reasons.length === 0 || step.kind === "fact") return element("div", { className }, statementOf(step));
    const details = element(
      "details",
      { open: level < OPEN_LEVELS },
      element("summary", { className }, statementOf(step)),
    );
    const fill = (): void => {
      if (!details.open || details.childElementCount > 1) return;
      const causes = (atoms: string[]): HTMLElement => list(atoms, (atom) => [stepView(stepOf.get(atom)!, level + 1)]);
      details.append(
        list(grouped(step.forcedBy ?? [], sourceOf), (instances) => [
          "forced by ",
          ruleButton(instances[0], `${instances[0].rule} ${tally(instances)}`, editor),
        ]),
        list(step.reasons, (reason) => [
          cited(reason.rule, editor),
          reason.obstacle ? element("div", {}, reason.obstacle) : causes(reason.causes),
        ]),
      );
    };
    details.ontoggle = fill;
    fill();
    return details;
  };
  const { constraints, kind } = steps[0];
  const limits =
    constraints.length > 0 && kind !== "constraint"
      ? [element("p", {}, "Constraints on it:"), list(constraints, ({ rule }) => [cited(rule, editor)])]
      : [];
  return [
    stepView(steps[0], 0),
    ...(assumptions.length > 0 ? [element("p", {}, `Assumed: ${assumptions.join(" ")}`)] : []),
    ...limits,
  ];
}

export function conflictView({ rules, blocker, minimal }: Conflict, editor: Editor): Node[] {
  const blame = blocker
    ? [
        element(
          "p",
          {},
          `No constraint is to blame, but an odd loop through negation. Blocker set: ${blocker.join(" ")}`,
        ),
      ]
    : [];
  const heading = element(
    "h2",
    {},
    `The marked rules cannot hold together${minimal ? "" : " (not minimal: time ran out)"}`,
  );
  const listing = list(rules, (rule) => [ruleButton(rule, rule.instance, editor)]);
  const summary = summaryOf(rules);
  if (!summary) return [heading, ...blame, listing];
  return [
    heading,
    ...blame,
    list(summary, ({ rule, words, isFact }) => [ruleButton(rule, isFact ? words : `${rule.rule} ${words}`, editor)]),
    element("details", {}, element("summary", {}, `All ${rules.length} facts and instances`), listing),
  ];
}

export function inspectionView(inspection: Inspection, editor: Editor): Node[] {
  const rowView = ({ text, rule }: Row): (Node | string)[] => [text, rule ? ruleButton(rule, rule.rule, editor) : ""];
  return sectionsOf(inspection, false).map(({ heading, rows }) =>
    element("div", { className: "finding" }, element("h2", {}, heading), list(rows, rowView)),
  );
}

export function diagnosticsView(diagnostics: readonly Diagnostic[], editor: Editor): Node[] {
  return [
    list(diagnostics.map(forThePage), ({ severity, message, hint = "", place }) => [
      element("div", { className: severity }, severity === "warning" ? `Warning: ${message}` : message),
      ruleButton({ place }, hint, editor),
    ]),
  ];
}
