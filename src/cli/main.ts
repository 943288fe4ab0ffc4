import yargs from 'yargs';
import { InputError, RunError, codeOf } from '../errors.js';
import { VERSION } from '../version.js';
import { downloadCommand } from './download.js';
import { exportCommand } from './export.js';
import { filterCommand } from './filter.js';
import { fitCommand } from './fit.js';
import { forecastCommand } from './forecast.js';
import { initCommand } from './init.js';
import { inspectCommand } from './inspect.js';
import { Interrupted } from './interrupt.js';
import { reportCommand } from './report.js';
import { resumeCommand } from './resume.js';
import { runCommand } from './run.js';
import { simulateCommand } from './simulate.js';
import { statusCommand } from './status.js';
import { refuseRepeats, usageError } from './usage.js';

/** Runs one command line and returns its exit code. */
export async function main(args: string[]): Promise<number> {
  // A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : 1));
  const parser = yargs(args);
  try {
    await parser
      .scriptName('volregime')
      .version(VERSION)
      .command(runCommand)
      .command(resumeCommand)
      .command(statusCommand)
      .command(forecastCommand)
      .command(inspectCommand)
      .command(downloadCommand)
      .command(exportCommand)
      .command(reportCommand)
      .command(initCommand)
      .command(fitCommand)
      .command(filterCommand)
      .command(simulateCommand)
      .demandCommand(1, 'Name a command.')
      .example('$0 run', 'Try it on a simulated market')
      .example('$0 run --prices data/eurusd', 'Run the study on your own prices')
      .epilogue('`volregime COMMAND --help` gives its flags and examples.')
      .locale('en')
      .wrap(Math.min(110, process.stdout.columns || 110))
      .middleware((argv) => refuseRepeats(argv, parser), true)
      .strict()
      .recommendCommands()
      .exitProcess(false)
      .fail((message, error) => {
        throw error && error.name !== 'YError' ? error : usageError(message, parser, args);
      })
      .parseAsync();
    return 0;
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RunError || error instanceof Interrupted)) throw error;
    process.stderr.write(`volregime: ${error.message}\n`);
    return error instanceof InputError ? 2 : error instanceof Interrupted ? 130 : 1;
  }
}
