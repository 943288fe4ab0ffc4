/** One instrument's prices, cleaned, in ascending order without repeats. */
export interface PriceSeries {
  /** When each price became known, in UTC milliseconds: a bar's end, whichever end its file stamps. */
  time: Float64Array;
  close: Float64Array;
  /** The usual spacing in milliseconds. Ticks and seconds are thinned to the last price of each minute. */
  barMs: number;
  /** True for a market that does not close at weekends. */
  tradesWeekends: boolean;
}

/** One value a day, such as VIX or a yield, in ascending order. */
export interface DailySeries {
  /** UTC midnight of the date that the value carries. */
  date: Float64Array;
  value: Float64Array;
}
