import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { readPackageFile } from "../../platform/package-file.js";
import type { Study } from "../compare/comparison.js";
import { DerivedFile } from "../files.js";
import { reportData, type ReportData } from "./data.js";
import { REPORT_BEGINNING, reportHtml } from "./html.js";
import * as plots from "./plots.js";
import { SUMMARY_BEGINNING, summaryCsv } from "./summary-csv.js";
import { draw, SVG_BEGINNING, svgText, tiled, type Plot } from "./svg.js";
import { summaryTex, TEX_BEGINNING } from "./tex.js";

const PLOT_WIDTH = 440;
const COST_PLOTS = { most: 30, columns: 3 };

/** By name. Undefined is a plot that this study lacks. */
function plotFiles(data: ReportData): Record<string, string | undefined> {
  const all = [...data.cases.keys()];
  const file = (plot: Plot): string => svgText(draw(plot, PLOT_WIDTH));
  const courses = data.courses
    .slice(0, COST_PLOTS.most)
    .map((course) => draw({ ...plots.costs(data, course), showsTitle: true }, PLOT_WIDTH));
  return {
    "cactus.svg": file(plots.cactus(data, all)),
    "distributions.svg": file(plots.distributions(data, all)),
    "scatter.svg": file(plots.scatter(data, all, data.series[0], data.series[1])),
    "gaps.svg": courses.length > 0 ? file(plots.gaps(data)) : undefined,
    "costs.svg": courses.length > 0 ? svgText(tiled(courses, COST_PLOTS.columns)) : undefined,
  };
}

/** The files that a comparison writes beside its results. */
export class Report {
  readonly page: DerivedFile;

  constructor(private readonly folder: string) {
    this.page = new DerivedFile(join(folder, "report.html"), "a report", REPORT_BEGINNING);
  }

  /** Returns the paragraph of method. A file of the user's under one of the other names stays, with a warning. */
  write(study: Study, warn: (message: string) => void): string {
    const data = reportData(study);
    this.page.write(reportHtml(data, readPackageFile("dist/report/page.js").toString()));
    const others = [
      ["summary.tex", "a summary", TEX_BEGINNING, summaryTex(data)] as const,
      ["summary.csv", "a summary", SUMMARY_BEGINNING, summaryCsv(study.comparison)] as const,
      ...Object.entries(plotFiles(data)).map(([name, text]) => [name, "a plot", SVG_BEGINNING, text] as const),
    ];
    for (const [name, kind, beginning, text] of others) {
      let file;
      try {
        file = new DerivedFile(join(this.folder, name), kind, beginning);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (text !== undefined) warn(`${error.message}; it is left as it was`);
      }
      if (text === undefined) file?.remove();
      else file?.write(text);
    }
    return data.method;
  }
}
