import type { Argv } from 'yargs';
import { InputError } from '../errors.js';
import { didYouMean } from '../text/suggest.js';
import { quoted } from '../text/wording.js';

/** The part of yargs that tells the running command's options. It is public in the library but not in its types. */
type WithOptions = { getOptions(): { key: Record<string, boolean>; array: string[] } };

const optionsOf = (parser: Argv): ReturnType<WithOptions['getOptions']> =>
  (parser as unknown as WithOptions).getOptions();

/** Likewise for the commands and the help text. */
interface Internals {
  getCommandInstance(): { getCommands(): string[] };
  getUsageInstance(): { cacheHelpMessage(): void };
}

const internalsOf = (parser: Argv): Internals =>
  (parser as unknown as { getInternalMethods(): Internals }).getInternalMethods();

/** yargs lays out a command's help whenever the command runs, in case that asks for it. None does, and it takes 30 ms. */
export function layOutHelpOnlyIfAsked(parser: Argv): void {
  internalsOf(parser).getUsageInstance().cacheHelpMessage = () => undefined;
}

/** A stray argument may be a queue's address, with its password. */
const withoutPasswords = (text: string): string => text.replace(/(\w+:\/\/)\S*@/g, '$1');

/** Comes before parsing, since yargs would blame the flags of a command that it does not know. */
export function refuseUnknownCommand([typed]: string[], parser: Argv): void {
  const commands = internalsOf(parser).getCommandInstance().getCommands();
  if (typed === undefined || typed.startsWith('-') || typed === 'help' || commands.includes(typed)) return;
  const advice = didYouMean(typed, commands) || ` The commands are ${commands.join(', ')}.`;
  throw new InputError(`Unknown command ${quoted(withoutPasswords(typed))}.${advice} See --help.`);
}

/** One line for a command line that yargs refused, with a suggestion for a mistyped flag. */
export function usageError(message: string, parser: Argv, args: string[]): InputError {
  const known = Object.keys(optionsOf(parser).key).map((name) => `--${name}`);
  const unknown = /^Unknown arguments?: ([^,]+)/.exec(message)?.[1];
  const typed = args.map((word) => word.split('=')[0]).find((word) => word === `--${unknown}`);
  const fault = typed
    ? `Unknown flag ${typed}.${didYouMean(typed, known)}`
    : message.replace(/\s*\n\s*/g, ' ').replace(/(?<![.?])$/, '.');
  return new InputError(`${withoutPasswords(fault)} See --help.`);
}

/** yargs makes a list of a repeated flag, which only `--prices` and its like can take. */
export function refuseRepeats(argv: Record<string, unknown>, parser: Argv): void {
  const { key, array } = optionsOf(parser);
  const repeated = Object.keys(key).find((name) => Array.isArray(argv[name]) && !array.includes(name));
  if (repeated) throw new InputError(`--${repeated} was given more than once. Give it once.`);
}
