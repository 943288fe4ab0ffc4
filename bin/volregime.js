#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';

// Every worker compiles the same code afresh, and most of it runs once a job. Less inlining halves that work.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
// Compiling is a third of a short command's processor time, so only code that stays hot is compiled, and each loop once.
// Later releases of Node may lack these flags, and would complain of them.
if (process.versions.node.startsWith('20.')) {
  setFlagsFromString('--interrupt-budget=400000');
  setFlagsFromString('--no-turbo-loop-peeling');
}

const { main } = await import('../dist/command/main.js');
process.exitCode = await main(process.argv.slice(2));
