import { HOUR } from '../../market/time.js';
import type { Chart, PackedColumn, PageData } from './chart-spec.js';
import { type Markup, markup } from './markup.js';
import { LEVEL_FILLS } from './palette.js';

type Values = ArrayLike<number>;

const MAX_SMOOTH_POINTS = 6000;

/** Evenly spaced rows of a smooth series, the last among them, so that long studies stay small. */
export function thinned(values: Values): Float64Array {
  const step = Math.ceil(values.length / MAX_SMOOTH_POINTS);
  const kept = new Float64Array(values.length && Math.ceil(values.length / step));
  for (let i = 0; i < kept.length; i++) kept[i] = values[values.length - 1 - step * (kept.length - 1 - i)];
  return kept;
}

/** Times are packed as hours since 1970, which single precision holds exactly. */
function pack(values: Values, isTime: boolean): PackedColumn {
  const type = values instanceof Uint8Array ? 'uint8' : 'float32';
  const narrow = type === 'uint8' ? new Uint8Array(values) : new Float32Array(values);
  if (isTime) for (let t = 0; t < values.length; t++) narrow[t] = values[t] / HOUR;
  return { type, base64: Buffer.from(narrow.buffer).toString('base64') };
}

/** Collects the page's charts. An array that several of them use is stored once. */
export class Charts {
  private readonly columns: Values[] = [];
  private readonly charts: Chart<number>[] = [];

  private indexOf(values: Values): number {
    const known = this.columns.indexOf(values);
    return known >= 0 ? known : this.columns.push(values) - 1;
  }

  /** Returns the element that the page's script draws into. */
  add(chart: Chart<Values>): Markup {
    this.charts.push({
      ...chart,
      x: this.indexOf(chart.x),
      series: chart.series.map((series) => ({
        ...series,
        values: this.indexOf(series.values),
        only: series.only && this.indexOf(series.only),
      })),
      ribbons: chart.ribbons?.map(({ label, levels }) => ({ label, levels: this.indexOf(levels) })),
    });
    const description = `Chart of ${chart.series.map((series) => series.label).join(', ')}: ${chart.yLabel}`;
    return markup`<div class="chart" id="chart-${this.charts.length - 1}" role="img" aria-label="${description}"></div>`;
  }

  pageData(): PageData {
    const times = new Set(this.charts.filter((chart) => chart.xLabel === undefined).map((chart) => chart.x));
    const columns = this.columns.map((values, index) => pack(values, times.has(index)));
    return { columns, charts: this.charts, levelFills: LEVEL_FILLS };
  }
}
