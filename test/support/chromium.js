import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The system's Chromium, if it is on the PATH. */
export const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find(existsSync);
