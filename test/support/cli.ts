import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** Starts the built command; `done` resolves to its exit code and output. */
export function startCli(args, options = {}) {
  const child = spawn(process.execPath, [join(projectRoot, 'bin/volregime.js'), ...args], options);
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const done = new Promise((resolve) => child.on('close', (code, signal) => resolve({ code, signal, ...output })));
  return { child, done };
}

export const cli = (args, options) => startCli(args, options).done;

/** Runs a command that must succeed, and gives its output. */
export async function succeed(args) {
  const output = await cli(args);
  expect(output.code, output.stderr).toBe(0);
  return output;
}

export const cliJson = async (...args) => JSON.parse((await succeed([...args, '--json'])).stdout);

/** A folder that is removed after the test file. Call it at the top of the file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'volregime-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
