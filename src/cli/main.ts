import yargs from 'yargs';
import { InputError, RunError } from '../errors.js';
import { VERSION } from '../version.js';
import { downloadCommand } from './download.js';
import { exportCommand } from './export.js';
import { inspectCommand } from './inspect.js';
import { Interrupted } from './interrupt.js';
import { reportCommand } from './report.js';
import { resumeCommand } from './resume.js';
import { runCommand } from './run.js';
import { statusCommand } from './status.js';

/** Runs one command line and returns its exit code. */
export async function main(args: string[]): Promise<number> {
  try {
    await yargs(args)
      .scriptName('volregime')
      .version(VERSION)
      .command(runCommand)
      .command(resumeCommand)
      .command(statusCommand)
      .command(inspectCommand)
      .command(downloadCommand)
      .command(exportCommand)
      .command(reportCommand)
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
    if (!(error instanceof InputError || error instanceof RunError || error instanceof Interrupted)) throw error;
    process.stderr.write(`volregime: ${error.message}\n`);
    return error instanceof InputError ? 2 : error instanceof Interrupted ? 130 : 1;
  }
}
