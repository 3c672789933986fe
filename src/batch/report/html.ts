import type { ReportData } from "./data.js";

export const REPORT_BEGINNING =
  '<!doctype html>\n<html lang="en">\n<meta name="generator" content="wasmodels compare">\n';

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 1240px; margin: auto; padding: 12px 24px 48px; }
h1 { margin-bottom: 0; font-size: 26px; }
h2 { margin: 28px 0 4px; font-size: 18px; }
p { margin: 4px 0 8px; overflow-wrap: anywhere; max-width: 920px; }
pre { font-size: 13px; overflow-x: auto; }
.note { color: #566070; font-size: 13px; }
#disagreements, #cautions { border-left: 5px solid #b3261e; background: #fdf0ef; padding: 6px 16px 2px; margin-top: 16px; }
#cautions { border-color: #9c6b00; background: #fdf7e7; }
#disagreements h2 { margin-top: 4px; }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr)); gap: 0 28px; }
.plots > section { min-width: 0; }
.plots .note { min-height: 46px; }
svg { display: block; max-width: 100%; height: auto; }
#family-choice { margin: 28px 0 -16px; }
.scroll { overflow-x: auto; margin-bottom: 8px; }
select { max-width: 40%; font: inherit; }
#instance, #family { max-width: 70%; }
summary { cursor: pointer; padding: 3px 0; overflow-wrap: anywhere; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 10px; border-bottom: 1px solid #dde1e7; text-align: left; }
th { border-bottom: 2px solid #1c2430; vertical-align: bottom; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid #0072b2; }
th[aria-sort="ascending"] button::after { content: " ▲"; }
th[aria-sort="descending"] button::after { content: " ▼"; }
tr > :first-child { position: sticky; left: 0; background: #fff; }
td.text { min-width: 7em; overflow-wrap: anywhere; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.best { font-weight: bold; }
tfoot td { border-top: 2px solid #aab2bd; font-style: italic; }
tbody tr:hover td { background: #f3f6fa; }
.more { font: inherit; font-size: 13px; }
@media (max-width: 600px) {
  body { padding: 4px 12px 32px; }
  table { font-size: 13px; }
  th, td { padding: 4px 6px; }
  .plots .note { min-height: 0; }
}`;

const BODY = `
<h1>Comparison</h1>
<p id="headline" class="note"></p>
<noscript>This page needs JavaScript. summary.csv and the plots as SVG lie beside it.</noscript>
<section id="disagreements" role="alert" hidden><h2>The entries disagree</h2></section>
<section id="cautions" hidden></section>
<section id="ranking"></section>
<div id="verdicts"></div>
<section id="tests"></section>
<div id="optimisation" hidden><div class="plots">
<section><h2>Gap over time</h2>
<p class="note">The mean gap to the best costs that any run has found; 1 without an answer. Lower and further left is better.</p>
<div id="gaps"></div></section>
<section><h2>Cost over time</h2>
<p class="note"><select id="instance" aria-label="Instance"></select><br>Each entry's median run.</p>
<div id="course"></div></section>
</div></div>
<p id="family-choice" hidden>Times on <select id="family" aria-label="Family"></select></p>
<div class="plots">
<section><h2>Cactus plot</h2>
<p class="note">Each entry's solved runs, the quickest first. Lower and further right is better.</p>
<div id="cactus"></div></section>
<section><h2>Run-time distributions</h2>
<p class="note">The chance that a run is solved within a given time. Higher and further left is better.</p>
<div id="distributions"></div></section>
<section><h2>Head to head</h2>
<p class="note"><select id="across" aria-label="Entry across"></select> against <select id="up" aria-label="Entry up"></select><br>
Above the diagonal, the first is faster.</p>
<div id="scatter"></div></section>
</div>
<section id="families"></section>
<section id="instances"></section>
<section id="recipes"><h2>Method</h2><p id="method"></p></section>
<section id="warnings" hidden><h2>Warnings of the runs</h2></section>`;

/** One page that loads nothing. Users' text occurs only in the JSON, where no `<` can end the element. */
export function reportHtml(data: ReportData, script: string): string {
  return `${REPORT_BEGINNING}<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>wasmodels comparison</title>
<style>${STYLE}</style>
<body>${BODY}
<script id="data" type="application/json">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
