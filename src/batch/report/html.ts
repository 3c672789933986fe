import type { ReportData } from "./data.js";

export const REPORT_BEGINNING =
  '<!doctype html>\n<html lang="en">\n<meta name="generator" content="wasmodels compare">\n';

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 1240px; margin: auto; padding: 12px 24px 48px; }
h1 { margin-bottom: 0; font-size: 26px; }
h2 { margin: 24px 0 4px; font-size: 18px; }
p { margin: 4px 0 8px; overflow-wrap: anywhere; }
.note { color: #566070; font-size: 13px; }
#disagreements { border-left: 5px solid #b3261e; background: #fdf0ef; padding: 1px 16px 8px; margin-top: 16px; }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr)); gap: 0 28px; }
.plots .note { min-height: 58px; }
.plot { position: relative; height: 340px; }
.scroll { overflow-x: auto; margin-bottom: 8px; }
select { max-width: 40%; font: inherit; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 10px; border-bottom: 1px solid #dde1e7; text-align: left; }
th { border-bottom: 2px solid #1c2430; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid #0072b2; }
th[aria-sort="ascending"] button::after { content: " ▲"; }
th[aria-sort="descending"] button::after { content: " ▼"; }
.number { text-align: right; white-space: nowrap; }
tbody tr:hover { background: #f3f6fa; }`;

const BODY = `
<h1>Comparison</h1>
<p id="headline" class="note"></p>
<noscript>This page needs JavaScript. The same runs are in results.jsonl beside it.</noscript>
<section id="disagreements" role="alert" hidden><h2>The entries disagree</h2></section>
<h2>Standings</h2>
<div class="scroll"><table id="standings"></table></div>
<div id="verdicts"></div>
<p class="note">PAR2 is the mean time, with an unsolved run counted as twice the limit; ± is its standard deviation over
the seeds. The last four columns are medians. Click a heading to sort.</p>
<div class="plots">
<section><h2>Cactus plot</h2>
<p class="note">Each entry's solved runs, the quickest first. Lower and further right is better.</p>
<div class="plot"><canvas id="cactus" role="img" aria-label="Cactus plot"></canvas></div></section>
<section><h2>Run-time distributions</h2>
<p class="note">The chance that a run is solved within a given time. Higher and further left is better.</p>
<div class="plot"><canvas id="distributions" role="img" aria-label="Run-time distributions"></canvas></div></section>
<section><h2>Head to head</h2>
<p class="note"><select id="across" aria-label="Entry across"></select> against <select id="up" aria-label="Entry up"></select><br>
A point for each instance. Above the diagonal, the first is faster.</p>
<div class="plot"><canvas id="scatter" role="img" aria-label="Scatter plot"></canvas></div></section>
</div>
<h2>Instances</h2>
<p class="note">Seconds, as PAR2 over the seeds.</p>
<div class="scroll"><table id="cases"></table></div>`;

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
