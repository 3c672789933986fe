import {
  Chart,
  Legend,
  LinearScale,
  LineElement,
  LogarithmicScale,
  PointElement,
  ScatterController,
  Tooltip,
  type ChartDataset,
  type ChartOptions,
} from "chart.js";
import type { ReportData, Series } from "./data.js";

Chart.register(ScatterController, LineElement, PointElement, LinearScale, LogarithmicScale, Legend, Tooltip);

type Dataset = ChartDataset<"scatter", { x: number; y: number }[]>;
type Options = ChartOptions<"scatter">;
type Axis = NonNullable<NonNullable<Options["scales"]>[string]>;

/** Okabe and Ito's colours, which the colour-blind can tell apart. Shapes tell further entries apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const SHAPES = ["circle", "triangle", "rect", "rectRot", "crossRot"];
/** A logarithmic axis has no place for zero. */
const SHORTEST = 1e-4;

const plotted = (seconds: number): number => Math.max(seconds, SHORTEST);

function timeAxis(text: string, times: number[]): Axis {
  const exponents = times.length > 0 ? times.map((time) => Math.log10(plotted(time))) : [0];
  const low = Math.floor(exponents.reduce((a, b) => Math.min(a, b)));
  const high = Math.max(low + 1, Math.ceil(exponents.reduce((a, b) => Math.max(a, b))));
  return {
    type: "logarithmic",
    title: { display: true, text },
    min: 10 ** low,
    max: 10 ** high,
    afterBuildTicks: (axis) => {
      axis.ticks = Array.from({ length: high - low + 1 }, (_, i) => ({ value: Number(`1e${low + i}`) }));
    },
    ticks: { callback: (value) => String(value) },
  };
}

function draw(canvas: HTMLCanvasElement, datasets: Dataset[], options: Options): void {
  Chart.getChart(canvas)?.destroy();
  const plugins = { legend: { position: "bottom", labels: { usePointStyle: true } } as const, ...options.plugins };
  new Chart(canvas, {
    type: "scatter",
    data: { datasets },
    options: { ...options, plugins, animation: false, maintainAspectRatio: false },
  });
}

function curve({ name }: Series, index: number, data: Dataset["data"]): Dataset {
  const colour = COLOURS[index % COLOURS.length];
  return {
    ...{ label: name, data, showLine: true, borderColor: colour, backgroundColor: colour, borderWidth: 2, clip: 6 },
    pointStyle: SHAPES[index % SHAPES.length],
    pointRadius: data.length > 100 ? 1 : 2.5,
  };
}

const solvedTimes = ({ series }: ReportData): number[] => series.flatMap(({ times }) => times);

export function drawCactus(canvas: HTMLCanvasElement, data: ReportData): void {
  const points = ({ times }: Series): Dataset["data"] => times.map((time, i) => ({ x: i + 1, y: plotted(time) }));
  const x: Axis = { title: { display: true, text: "runs solved" }, min: 0, ticks: { precision: 0 } };
  const curves = data.series.map((series, i) => curve(series, i, points(series)));
  draw(canvas, curves, { scales: { x, y: timeAxis("seconds", solvedTimes(data)) } });
}

/** Liu 2006, §5.1: the share of all runs that are solved within each time. */
export function drawDistributions(canvas: HTMLCanvasElement, data: ReportData): void {
  const x = timeAxis("seconds", solvedTimes(data));
  const curves = data.series.map((series, index) => {
    const { times, runs } = series;
    const steps = times.map((time, i) => ({ x: plotted(time), y: (i + 1) / runs }));
    const end = { x: Math.max(Math.min(Number(x.max), data.timeLimit), ...times.slice(-1)), y: times.length / runs };
    return { ...curve(series, index, [{ x: Number(x.min), y: 0 }, ...steps, end]), stepped: true, pointRadius: 0 };
  });
  const y: Axis = { title: { display: true, text: "share of runs solved" }, min: 0, max: 1 };
  draw(canvas, curves, { scales: { x, y }, interaction: { mode: "nearest", intersect: false } });
}

export function drawScatter(canvas: HTMLCanvasElement, { caseNames }: ReportData, across: Series, up: Series): void {
  const [x, y] = [across, up].map(({ name }) => timeAxis(`${name}: PAR2 in seconds`, [...across.par2, ...up.par2]));
  const points = caseNames.map((_, i) => ({ x: plotted(across.par2[i]), y: plotted(up.par2[i]) }));
  const diagonal = [x.min, x.max].map((end) => ({ x: Number(end), y: Number(end) }));
  const datasets: Dataset[] = [
    { data: points, backgroundColor: `${COLOURS[0]}b0`, pointRadius: 4, clip: 6 },
    { data: diagonal, showLine: true, borderColor: "#8a93a1", borderWidth: 1, borderDash: [5, 4], pointRadius: 0 },
  ];
  const label = (i: number): string =>
    `${caseNames[i]}: ${points[i].x.toPrecision(3)} s, ${points[i].y.toPrecision(3)} s`;
  draw(canvas, datasets, {
    scales: { x, y },
    plugins: {
      legend: { display: false },
      tooltip: { filter: (item) => item.datasetIndex === 0, callbacks: { label: (item) => label(item.dataIndex) } },
    },
  });
}
