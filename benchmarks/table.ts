import { isSolved, type Row } from "../src/batch/results/results.js";
import { mean } from "../src/batch/compare/statistics.js";

const line = (cells: (string | number)[]): string => `| ${cells.join(" | ")} |\n`;

/** wasmodels comes first among the solvers. */
export function tableHead(solvers: string[]): string {
  const cells = [
    ...["Family", "Instances"],
    ...solvers.map((solver) => `Solved: ${solver}`),
    ...solvers.slice(1).map((peer) => `Time over ${peer}`),
    ...solvers.map((solver) => `Peak MB: ${solver}`),
  ];
  return line(cells) + line(cells.map((_, i) => (i === 0 ? "---" : "---:")));
}

/** Local search may end with answers, but without the count or the optimum that was asked for. */
function isDone(row: Row): boolean {
  return row.options.includes("--models=0") && row.status === "satisfiable" ? row.count !== null : isSolved(row);
}

/** The geometric mean over the instances that either solved. An unsolved one counts as the limit. */
function timeRatio(own: Row[], peer: Row[], limit: number): number | "-" {
  const seconds = (row: Row): number => (isDone(row) ? row.seconds.total : limit);
  const logarithms = own.flatMap((row, i) =>
    isDone(row) || isDone(peer[i]) ? Math.log(seconds(row) / seconds(peer[i])) : [],
  );
  return logarithms.length === 0 ? "-" : Number(Math.exp(mean(logarithms)).toPrecision(2));
}

/** Pre: each solver has a row for each instance, in the order of the plan; or it is a peer, and has none. */
export function tableRow(family: string, solvers: string[], rows: Row[], limit: number): string {
  const [own, ...peers] = solvers.map((solver) => rows.filter(({ entry }) => entry === solver));
  return line([
    ...[family, own.length],
    ...[own, ...peers].map((runs) => (runs.length > 0 ? runs.filter(isDone).length : "-")),
    ...peers.map((peer) => (peer.length > 0 ? timeRatio(own, peer, limit) : "-")),
    ...[own, ...peers].map((runs) => Math.round(Math.max(0, ...runs.map((row) => row.peakMegabytes ?? 0))) || "-"),
  ]);
}
