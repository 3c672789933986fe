import type { Study } from "../../batch/compare/comparison.js";
import { describeDisagreement } from "../../batch/compare/disagreements.js";
import { costsTable, pairsTable, standingsTable, type Table } from "../../batch/compare/tables.js";
import { headline, verdicts } from "../../batch/compare/verdicts.js";
import { counted } from "../../batch/compare/words.js";
import { listed, tableLines } from "./batch-summary.js";

/** The report has the rest. */
const MOST = { families: 12, lines: 30 };

function titled(title: string, table: Table): string[] {
  const more = table.body.length - MOST.lines;
  const lines = tableLines({ ...table, body: table.body.slice(0, MOST.lines) });
  return [title, ...lines, ...(more > 0 ? [`and ${more} more in the report`] : []), ""];
}

export function comparisonLines(study: Study): string[] {
  const { comparison } = study;
  const { disagreements, families, cautions, optimises, cases } = comparison;
  const alarm = `DISAGREEMENT on ${counted(disagreements.length, "instance")}: the entries do not solve the same problem`;
  const shownFamilies = families.length > 1 && families.length <= MOST.families ? families : [];
  return [
    ...(disagreements.length > 0 ? [alarm, ...listed(disagreements.map(describeDisagreement)), ""] : []),
    ...[headline(comparison), "", ...tableLines(standingsTable(comparison)), ""],
    ...shownFamilies.flatMap((each) =>
      titled(`Family ${each.family}, ${counted(each.cases, "instance")}:`, standingsTable(each, true)),
    ),
    ...(optimises ? titled("Costs, with their gap to the best; * is a proved optimum:", costsTable(study)) : []),
    ...(cases > 1 ? titled("Pairs, with p by Wilcoxon's test and Holm's correction:", pairsTable(comparison)) : []),
    ...verdicts(comparison),
    ...cautions.map((caution) => `Warning: ${caution}`),
  ];
}
