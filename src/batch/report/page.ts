/** The report's script. Text enters the page through `textContent`, or escaped inside a plot. */
import type { Cell } from "../compare/tables.js";
import type { ReportData } from "./data.js";
import type { TitledTable } from "./sections.js";
import * as plots from "./plots.js";
import { draw, svgText, type Plot } from "./svg.js";

/** A browser lays out no more in a moment. */
const LINES_AT_ONCE = 200;
const MOST_OPEN_FAMILIES = 3;

const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const data = JSON.parse(byId("data").textContent ?? "") as ReportData;
const collator = new Intl.Collator("en", { numeric: true });

function add(parent: HTMLElement, tag: string, text = "", className = ""): HTMLElement {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function compareCells(a: Cell, b: Cell): number {
  if (a.value === undefined) return collator.compare(a.text, b.text);
  return (a.value ?? Number.MAX_VALUE) - (b.value ?? Number.MAX_VALUE);
}

/** Shows the first items, and a button for more. Returns the function that starts again, with the items as they are then. */
function showSome<Item>(
  items: Item[],
  parent: HTMLElement,
  holder: HTMLElement,
  show: (item: Item) => void,
): () => void {
  const button = add(parent, "button", "", "more");
  let shown = 0;
  const showMore = (): void => {
    items.slice(shown, (shown += LINES_AT_ONCE)).forEach(show);
    button.textContent = `Show more (${items.length - shown} left)`;
    button.hidden = shown >= items.length;
  };
  button.onclick = showMore;
  showMore();
  return () => (holder.replaceChildren(), (shown = 0), showMore());
}

function showTable(parent: HTMLElement, { id, table: { head, body, foot } }: TitledTable): void {
  const table = Object.assign(add(add(parent, "div", "", "scroll"), "table") as HTMLTableElement, { id });
  const headRow = table.createTHead().insertRow();
  const section = table.createTBody();
  const classOf = (column: number): string => (body[0][column].value === undefined ? "text" : "number");
  const addLine = (to: HTMLElement, cells: Cell[]): void => {
    const line = add(to, "tr");
    cells.forEach(({ text, isBest, value }, column) => {
      const cell = add(line, "td", "", classOf(column) + (isBest ? " best" : ""));
      // On a phone, a path breaks after its folders.
      const parts = value === undefined ? text.split(/(?<=\/)/) : [text];
      cell.append(...parts.flatMap((part, i) => (i > 0 ? [document.createElement("wbr"), part] : part)));
    });
  };
  if (foot) addLine(table.createTFoot(), foot);
  const showAgain = showSome(body, parent, section, (cells) => addLine(section, cells));
  head.forEach((title, column) => {
    const heading = add(headRow, "th", "", classOf(column));
    add(heading, "button", title).onclick = () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of Array.from(headRow.cells)) other.ariaSort = null;
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      body.sort((a, b) => sign * compareCells(a[column], b[column]));
      showAgain();
    };
  });
}

function showTitled(place: string, titled: TitledTable): void {
  add(byId(place), "h2", titled.title);
  showTable(byId(place), titled);
  if (titled.note) add(byId(place), "p", titled.note, "note");
}

function showTexts(id: string, texts: string[], tag = "p"): void {
  const [section, holder] = [byId(id), add(byId(id), "div")];
  section.hidden = texts.length === 0;
  showSome(texts, section, holder, (text) => add(holder, tag, text));
}

function showFamilies(): void {
  if (data.families.length > 0) add(byId("families"), "h2", "Standings by family");
  const holder = add(byId("families"), "div");
  showSome(data.families, byId("families"), holder, (family) => {
    const details = add(holder, "details") as HTMLDetailsElement;
    add(details, "summary", family.title);
    showTable(details, family);
    details.open = data.families.length <= MOST_OPEN_FAMILIES;
  });
}

/** Plots are drawn to fit, so that their letters keep their size on a phone. */
function showPlot(id: string, plot: Plot): void {
  const text = svgText(draw(plot, byId(id).clientWidth));
  byId(id).replaceChildren(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
}

function chooser(id: string, names: string[], first: number, onChange: () => void): HTMLSelectElement {
  const select = byId<HTMLSelectElement>(id);
  const options = document.createDocumentFragment();
  for (const name of names) options.append(new Option(name));
  select.append(options);
  return Object.assign(select, { selectedIndex: first, onchange: onChange });
}

function showPlots(): void {
  const families = [...new Set(data.cases.map(({ family }) => family))];
  const names = data.series.map(({ name }) => name);
  const family = chooser("family", ["all families", ...families], 0, showTimes);
  const [across, up] = ["across", "up"].map((id, place) => chooser(id, names, place, showTimes));
  const instance = chooser(
    "instance",
    data.courses.map(({ name }) => name),
    0,
    showCosts,
  );
  byId("family-choice").hidden = families.length === 1;
  byId("optimisation").hidden = data.courses.length === 0;

  function showTimes(): void {
    const wanted = families[family.selectedIndex - 1];
    const chosen = [...data.cases.keys()].filter((i) => wanted === undefined || data.cases[i].family === wanted);
    showPlot("cactus", plots.cactus(data, chosen));
    showPlot("distributions", plots.distributions(data, chosen));
    showPlot("scatter", plots.scatter(data, chosen, data.series[across.selectedIndex], data.series[up.selectedIndex]));
  }

  function showCosts(): void {
    if (data.courses.length === 0) return;
    showPlot("gaps", plots.gaps(data));
    showPlot("course", plots.costs(data, data.courses[instance.selectedIndex]));
  }

  let width = 0;
  const fit = (): void => {
    if (width === (width = document.body.clientWidth)) return;
    showTimes();
    showCosts();
  };
  addEventListener("resize", fit);
  fit();
}

byId("headline").textContent = data.headline;
byId("method").textContent = data.method;
showTexts("disagreements", data.disagreements);
showTexts("cautions", data.cautions);
showTitled("ranking", data.standings);
showTexts("verdicts", [...data.verdicts, ...data.uniques]);
showTitled("tests", data.pairs);
for (const overview of data.overviews) showTitled("families", overview);
showFamilies();
for (const table of data.instances) showTitled("instances", table);
showTable(byId("recipes"), data.entries);
showTexts("warnings", data.warnings, "pre");
showPlots();
