import yargs from 'yargs';
import { InputError, RunError, codeOf } from '../errors.js';
import { VERSION } from '../version.js';
import { downloadCommand } from './commands/download.js';
import { inspectCommand } from './commands/inspect.js';
import { Interrupted } from './interrupt.js';
import { withSeriesCommands } from './series-commands.js';
import { withStudyCommands } from './study-commands.js';
import { layOutHelpOnlyIfAsked, refuseRepeats, refuseUnknownCommand, usageError } from './usage.js';

/** Runs one command line and returns its exit code. */
export async function main(args: string[]): Promise<number> {
  // A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : 1));
  const parser = yargs(args);
  try {
    withSeriesCommands(withStudyCommands(parser))
      .scriptName('volregime')
      .version(VERSION)
      .command(inspectCommand)
      .command(downloadCommand)
      .demandCommand(1, 'Name a command, before its flags.')
      .example('$0 run', 'Try it on a simulated market')
      .example('$0 run --prices data/eurusd', 'Run the study on your own prices')
      .epilogue('`volregime COMMAND --help` gives its flags and examples.')
      .locale('en')
      .wrap(Math.min(110, process.stdout.columns || 110))
      .middleware((argv) => refuseRepeats(argv, parser), true)
      .strict()
      .exitProcess(false)
      .fail((message, error) => {
        throw error && error.name !== 'YError' ? error : usageError(message, parser, args);
      });
    refuseUnknownCommand(args, parser);
    layOutHelpOnlyIfAsked(parser);
    await parser.parseAsync();
    return 0;
  } catch (error) {
    if (!(error instanceof InputError || error instanceof RunError || error instanceof Interrupted)) throw error;
    process.stderr.write(`volregime: ${error.message}\n`);
    return error instanceof InputError ? 2 : error instanceof Interrupted ? 130 : 1;
  }
}
