import type { Options } from 'yargs';

export const jsonFlag = { type: 'boolean', describe: 'Print one JSON document' } as const satisfies Options;

export const workersFlag = {
  type: 'string',
  requiresArg: true,
  describe: 'Threads: a number, or auto for every usable core (default: auto)',
} as const satisfies Options;

/** A number where the text is one. Anything else stays text, for the config's check to name. */
export function numeric(text: string | undefined): string | number | undefined {
  return text !== undefined && /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}
