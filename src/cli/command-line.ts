import { relative, resolve } from 'node:path';

/** A word as a shell must be given it to take it as text. */
function shellWord(word: string): string {
  if (/^[\w./:@%+=,\\-]+$/.test(word) && (process.platform === 'win32' || !word.includes('\\'))) return word;
  return process.platform === 'win32' ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

/** This program as the user would type it again: by its name where it is installed, by its path in a checkout. */
export function commandLine(...words: string[]): string {
  const script = process.argv[1];
  const program = script.endsWith('.js')
    ? ['node', nearby(script)]
    : script.includes('node_modules')
      ? ['npx', 'volregime']
      : ['volregime'];
  return [...program, ...words].map(shellWord).join(' ');
}

/** A path from the working folder, if it lies below it. */
export function nearby(path: string): string {
  const below = relative('.', path);
  return below && !below.startsWith('..') && !below.startsWith('-') ? below : resolve(path);
}
