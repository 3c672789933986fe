/** The report's script. Text enters the page through `textContent` alone. */
import type { Cell, Table } from "../compare/tables.js";
import type { ReportData } from "./data.js";
import { drawCactus, drawDistributions, drawScatter } from "./plots.js";

const byId = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

function add(parent: HTMLElement, tag: string, text = ""): HTMLElement {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function compareCells(a: Cell, b: Cell): number {
  if (a.value === undefined) return a.text.localeCompare(b.text, "en", { numeric: true });
  return (a.value ?? Number.MAX_VALUE) - (b.value ?? Number.MAX_VALUE);
}

function showTable(table: HTMLTableElement, { head, body }: Table): void {
  const headRow = table.createTHead().insertRow();
  const section = table.createTBody();
  const classOf = (column: number): string => (body[0][column].value === undefined ? "" : "number");
  const lines = body.map((cells) => {
    const line = add(section, "tr");
    cells.forEach(({ text }, column) => (add(line, "td", text).className = classOf(column)));
    return { cells, line };
  });
  head.forEach((title, column) => {
    const heading = add(headRow, "th");
    heading.className = classOf(column);
    add(heading, "button", title).onclick = () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of Array.from(headRow.cells)) other.ariaSort = null;
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      lines.sort((a, b) => sign * compareCells(a.cells[column], b.cells[column]));
      for (const { line } of lines) section.append(line);
    };
  });
}

function showScatter(data: ReportData): void {
  const choosers = [byId<HTMLSelectElement>("across"), byId<HTMLSelectElement>("up")];
  const redraw = (): void => {
    const [across, up] = choosers.map(({ selectedIndex }) => data.series[selectedIndex]);
    drawScatter(byId("scatter"), data, across, up);
  };
  choosers.forEach((chooser, rank) => {
    for (const { name } of data.series) add(chooser, "option", name);
    chooser.selectedIndex = rank;
    chooser.onchange = redraw;
  });
  redraw();
}

const data = JSON.parse(byId("data").textContent ?? "") as ReportData;
byId("headline").textContent = data.headline;
byId("disagreements").hidden = data.disagreements.length === 0;
for (const text of data.disagreements) add(byId("disagreements"), "p", text);
for (const text of data.verdicts) add(byId("verdicts"), "p", text);
showTable(byId("standings"), data.standings);
showTable(byId("cases"), data.cases);
drawCactus(byId("cactus"), data);
drawDistributions(byId("distributions"), data);
showScatter(data);
