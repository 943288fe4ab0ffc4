// This file runs in the browser. It is inlined into the report as it stands, so it may import types only.
import type UPlot from 'uplot';
import type { Chart, PackedColumn, PageData, Series } from '../chart-spec.js';

declare const uPlot: typeof UPlot;

type Column = (number | null)[];

const FONT = `12px ${getComputedStyle(document.body).fontFamily}`;
const TEXT = '#52606d';
/** In pixels. A date's label is centred on its tick, which may stand at the chart's very end. */
const HALF_A_DATE = 36;
const RIBBON_HEIGHT = 26;
const RIBBON_GAP = 4;
const LEGEND_DASHES: Partial<Record<string, 'dashed' | 'dotted'>> = {
  dashed: 'dashed',
  points: 'dotted',
  marks: 'dotted',
};
const DAY_SECONDS = 86_400;
const SHADING_OPACITY = 0.3;
const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);

function unpack({ type, base64 }: PackedColumn): Column {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const values = type === 'uint8' ? bytes : new (type === 'float32' ? Float32Array : Float64Array)(bytes.buffer);
  return Array.from(values, (value) => (Number.isFinite(value) ? value : null));
}

const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const page = JSON.parse(element('page-data').textContent ?? '') as PageData;
const columns = page.columns.map(unpack);
const timeCharts: UPlot[] = [];
/** All that the time charts can show, and how to write a place in it. */
const whole = { first: Infinity, last: -Infinity, write: (x: number): string => String(x), unit: '' };

const stamp = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(0, 16).replace('T', ' ');
const day = (seconds: number): string => stamp(seconds).slice(0, 10);
const short = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));

/** How far apart the rows of an axis usually are. */
function usualStep(x: number[]): number {
  const steps = Float64Array.from(x.slice(1), (value, t) => value - x[t]).sort();
  return steps[steps.length >> 1] ?? 1;
}

/** Each pixel column is split between the levels by their shares of its bars, so no regime vanishes when zoomed out. */
function drawRibbons(plot: UPlot, ribbons: NonNullable<Chart<number>['ribbons']>, bar: number): void {
  const { ctx, bbox } = plot;
  const times = plot.data[0];
  const scale = uPlot.pxRatio;
  const height = RIBBON_HEIGHT * scale;
  ctx.save();
  ctx.font = `600 ${FONT.replace('12', String(12 * scale))}`;
  ctx.textAlign = 'right';
  ctx.textBaseline = 'middle';
  ribbons.forEach(({ label, levels }, position) => {
    const top = position * (RIBBON_HEIGHT + RIBBON_GAP) * scale;
    ctx.fillStyle = TEXT;
    ctx.fillText(label, bbox.left - 10 * scale, top + height / 2);
    let row = 0;
    for (let x = Math.ceil(bbox.left); x < bbox.left + bbox.width; x++) {
      const [from, to] = [x, x + 1].map((edge) => plot.posToVal(edge, 'x', true));
      while (row < times.length && times[row] < from) row++;
      const counts = [0, 0, 0];
      // A bar covers the time before its stamp.
      for (let t = row; t < times.length && times[t] - bar < to; t++) counts[columns[levels][t] ?? 0]++;
      // Closed hours stay blank, except that weekends a few pixels wide would only be stripes.
      const isClosed = row > 0 && times[row] - bar >= to;
      if (isClosed && times[row] - times[row - 1] < 8 * (to - from)) counts[columns[levels][row - 1] ?? 0]++;
      const total = counts[0] + counts[1] + counts[2];
      let y = top;
      counts.forEach((found, level) => {
        if (found === 0) return;
        ctx.fillStyle = page.levelFills[level];
        ctx.fillRect(x, y, 1, (height * found) / total);
        y += (height * found) / total;
      });
    }
  });
  ctx.restore();
}

/** Each row colours the time since the row before it. */
function drawShading(plot: UPlot, { levels, fills }: NonNullable<Chart<number>['shading']>): void {
  const { ctx, bbox } = plot;
  const x = plot.data[0];
  const level = columns[levels];
  const pixel = (row: number): number =>
    Math.min(bbox.left + bbox.width, Math.max(bbox.left, plot.valToPos(x[row], 'x', true)));
  ctx.save();
  ctx.globalAlpha = SHADING_OPACITY;
  for (let start = 0, row = 0; row < x.length; row++) {
    if (level[row + 1] === level[row]) continue;
    ctx.fillStyle = fills[level[row] ?? -1] ?? 'transparent';
    ctx.fillRect(pixel(start), bbox.top, pixel(row) - pixel(start), bbox.height);
    start = row;
  }
  ctx.restore();
}

function drawDiagonal(plot: UPlot): void {
  const { ctx, scales } = plot;
  const ends = [Math.max(scales.x.min ?? 0, scales.y.min ?? 0), Math.min(scales.x.max ?? 0, scales.y.max ?? 0)];
  if (ends[0] >= ends[1]) return;
  ctx.save();
  ctx.strokeStyle = TEXT;
  ctx.lineWidth = uPlot.pxRatio;
  ctx.beginPath();
  for (const end of ends) ctx.lineTo(plot.valToPos(end, 'x', true), plot.valToPos(end, 'y', true));
  ctx.stroke();
  ctx.restore();
}

function drawReference(plot: UPlot, level: number): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.fillStyle = TEXT;
  ctx.fillRect(bbox.left, Math.round(plot.valToPos(level, 'y', true)), bbox.width, uPlot.pxRatio);
  ctx.restore();
}

function seriesOptions({ label, colour, style }: Series<number>, rows: number): UPlot.Series {
  const base: UPlot.Series = {
    label,
    stroke: colour,
    width: style === 'thin' ? 1 : 1.75,
    dash: style === 'dashed' ? [7, 4] : undefined,
    points: { show: rows === 1 },
    value: (_, value) => (value === null ? '' : short(value, 6)),
  };
  if (style === 'bars') return { ...base, fill: colour, width: 0, paths: uPlot.paths.bars?.({ size: [0.88] }) };
  if (style !== 'points' && style !== 'marks') return base;
  return {
    ...base,
    fill: colour,
    paths: () => null,
    points: { show: true, size: style === 'marks' ? 8 : 4.5, fill: colour },
  };
}

function valuesOf({ values, only }: Series<number>): Column {
  return only === undefined ? columns[values] : columns[values].map((value, t) => (columns[only][t] ? value : null));
}

/** Shows the same span on every time chart. */
function zoomTo(min: number, max: number): void {
  for (const plot of timeCharts) {
    if (plot.scales.x.min !== min || plot.scales.x.max !== max) plot.setScale('x', { min, max });
  }
  const shown = document.getElementById('shown');
  if (shown) shown.textContent = `${whole.write(min)} to ${whole.write(max)}${whole.unit}`;
}

function showLast(days: number): void {
  if (whole.first < whole.last) zoomTo(Math.max(whole.first, whole.last - days * DAY_SECONDS), whole.last);
}

/** Over years the labels are short, so they can stand closer. */
const timeTickSpace = (_: UPlot, __: number, min: number, max: number): number =>
  max - min > 730 * DAY_SECONDS ? 58 : 80;

function timeTicks(_: UPlot, ticks: number[], __: number, ___: number, step: number): string[] {
  const length = step >= 365 * DAY_SECONDS ? 4 : step >= 28 * DAY_SECONDS ? 7 : 10;
  return ticks.map((tick) => (tick % DAY_SECONDS === 0 ? stamp(tick).slice(0, length) : stamp(tick).slice(11)));
}

function axes({ x: xColumn, xLabel, xNames, yLabel }: Chart<number>): UPlot.Axis[] {
  const common = { stroke: TEXT, font: FONT, labelFont: FONT, labelSize: 18, ticks: { show: false }, gap: 6 };
  const grid = { stroke: '#e9edf1', width: 1 };
  const x: UPlot.Axis = { ...common, grid, size: 24, label: xLabel ?? 'Time (UTC)' };
  if (xLabel === undefined) Object.assign(x, { space: timeTickSpace, values: timeTicks });
  else if (columns[xColumn].every(Number.isInteger)) x.incrs = WHOLE_STEPS;
  if (xNames) {
    x.space = 64;
    x.values = (_, ticks) => ticks.map((tick) => xNames[tick] ?? '');
  }
  const values = (_: UPlot, ticks: number[]): string[] => ticks.map((tick) => short(tick, 6));
  return [x, { ...common, grid, size: 50, space: 28, label: yLabel, values }];
}

function yRange({ reference, series }: Chart<number>): UPlot.Range.Function {
  return (_, low: number | null, high: number | null) => {
    const ends = [low, high, reference].filter((end) => typeof end === 'number');
    if (ends.length === 0) return [0, 1];
    const [min, max] = [Math.min(...ends), Math.max(...ends)];
    if (series[0].style === 'bars') return [0, 1.1 * max];
    const margin = 0.06 * (max - min > 1e-4 * Math.abs(max) ? max - min : Math.abs(max) || 1);
    return [min >= 0 ? Math.max(0, min - margin) : min - margin, max + margin];
  };
}

function writerOf({ xLabel, xRows }: Chart<number>, x: number[]): (value: number) => string {
  if (xLabel === undefined) return x.length > 1 && x.every((seconds) => seconds % DAY_SECONDS === 0) ? day : stamp;
  return (value) => (xRows ? value.toFixed(0) : short(value, 4));
}

/** Room at both ends of the x axis, so that no bar or point is cut in half. */
function xMargin({ series, xLabel, xRows, xNames }: Chart<number>, x: number[]): number {
  if (series[0].style === 'bars') return (x[1] - x[0]) / 2;
  if (xNames) return 0.5;
  const isScatter = xLabel !== undefined && !xRows && series[0].style === 'points';
  return isScatter ? 0.03 * (x[x.length - 1] - x[0]) : 0;
}

function draw(chart: Chart<number>, index: number): UPlot {
  const { ribbons = [], reference, shading } = chart;
  const isTime = chart.xLabel === undefined;
  const zooms = isTime || chart.xRows === true;
  const x = columns[chart.x].map((value) => (isTime ? Math.round((value ?? 0) * 3.6e6) / 1000 : (value ?? 0)));
  const step = usualStep(x);
  const write = writerOf(chart, x);
  const margin = xMargin(chart, x);
  const container = element(`chart-${index}`);
  const options: UPlot.Options = {
    width: container.clientWidth,
    height: chart.height ?? 260,
    padding: [8 + ribbons.length * (RIBBON_HEIGHT + RIBBON_GAP), isTime ? HALF_A_DATE : 16, 0, 0],
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
    scales: {
      x: { time: isTime, range: (_, min, max) => [min - margin, max + margin] },
      y: { range: yRange(chart) },
    },
    axes: axes(chart),
    legend: {
      show: !chart.hideLegend,
      markers: { dash: (_, i) => LEGEND_DASHES[chart.series[i - 1].style ?? ''] ?? 'solid' },
    },
    cursor: { y: false, drag: { x: zooms, y: false, setScale: false }, bind: { dblclick: () => null } },
    series: [
      { label: ' ', value: (_, value) => (value === null ? '' : write(value)) },
      ...chart.series.map((series) => seriesOptions(series, x.length)),
    ],
    hooks: {
      drawClear: shading ? [(plot) => drawShading(plot, shading)] : [],
      draw: [
        (plot) => {
          if (reference !== undefined) drawReference(plot, reference);
          if (chart.diagonal) drawDiagonal(plot);
          drawRibbons(plot, ribbons, step);
        },
      ],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          if (width > 2) zoomTo(plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x'));
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  };
  const plot = new uPlot(options, [x, ...chart.series.map(valuesOf)], container);
  if (zooms && x.length > 0) {
    // The page's first time chart sets the wording, and the bar before its first stamp is in view.
    if (timeCharts.length === 0)
      Object.assign(whole, { first: x[0] - step, write, unit: write === stamp ? ' UTC' : '' });
    whole.first = Math.min(whole.first, x[0]);
    whole.last = Math.max(whole.last, x[x.length - 1]);
    timeCharts.push(plot);
    plot.over.addEventListener('dblclick', () => showLast(Infinity));
  }
  return plot;
}

const plots = page.charts.map(draw);
showLast(Infinity);
for (const button of document.querySelectorAll<HTMLElement>('[data-days]')) {
  button.addEventListener('click', () => showLast(Number(button.dataset.days)));
}

function fitCharts(): void {
  plots.forEach((plot, index) => {
    const width = element(`chart-${index}`).clientWidth;
    if (width !== plot.width) plot.setSize({ width, height: plot.height });
  });
}

// A canvas cannot be redrawn once printing has begun, so the page takes the paper's width just before.
function setPrinting(printing: boolean): void {
  document.body.classList.toggle('printing', printing);
  fitCharts();
}

addEventListener('resize', fitCharts);
addEventListener('beforeprint', () => setPrinting(true));
addEventListener('afterprint', () => setPrinting(false));
// The charts may have brought a scroll bar with them.
fitCharts();
