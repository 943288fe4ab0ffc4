/** How the files were read. It is plain JSON, with times in ISO 8601 UTC. */
export interface DataAccount {
  version: 1;
  /** Rows kept. */
  rows: number;
  /** The stamps of the first and last row kept. */
  first: string;
  last: string;
  firstClose: number;
  lastClose: number;
  timezone: string;
  barMs: number;
  warnings: string[];
}
