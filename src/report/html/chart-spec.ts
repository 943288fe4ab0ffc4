/* What the page's script is told to draw. `Column` is an array while the report is built, and an index in the page. */

export interface Series<Column> {
  label: string;
  values: Column;
  colour: string;
  style?: 'dashed' | 'thin' | 'points' | 'bars';
  /** Draw only the rows where this is 1. */
  only?: Column;
}

export interface Chart<Column> {
  /** Without a label, `x` is time and the chart zooms with the other time charts. */
  x: Column;
  xLabel?: string;
  /** Names for x = 0, 1, 2 and so on. */
  xNames?: string[];
  yLabel: string;
  series: Series<Column>[];
  height?: number;
  /** A level to mark with a line, which is kept in view. */
  reference?: number;
  hideLegend?: boolean;
  /** Strips above the plot, coloured by each row's level. */
  ribbons?: { label: string; levels: Column }[];
}

export interface PackedColumn {
  type: 'uint8' | 'float32';
  base64: string;
}

export interface PageData {
  columns: PackedColumn[];
  charts: Chart<number>[];
  levelFills: string[];
}
