/** Results go to standard output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** Progress and warnings go to standard error. */
export function notify(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function warn(text: string): void {
  notify(`warning: ${text}`);
}
