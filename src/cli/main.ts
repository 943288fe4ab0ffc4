import { createRequire } from 'node:module';
import yargs from 'yargs';
import { InputError, RunError } from '../errors.js';
import { downloadCommand } from './download.js';
import { exportCommand } from './export.js';
import { inspectCommand } from './inspect.js';

const { version } = createRequire(import.meta.url)('#package') as { version: string };

/** Runs one command line and returns its exit code. */
export async function main(args: string[]): Promise<number> {
  try {
    await yargs(args)
      .scriptName('volregime')
      .version(version)
      .command(inspectCommand)
      .command(downloadCommand)
      .command(exportCommand)
      .demandCommand(1, 'Name a command. `volregime --help` lists them.')
      .strict()
      .recommendCommands()
      .exitProcess(false)
      .fail((message, error) => {
        throw error ?? new InputError(message);
      })
      .parseAsync();
    return 0;
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RunError)) throw error;
    process.stderr.write(`volregime: ${error.message}\n`);
    return error instanceof InputError ? 2 : 1;
  }
}
