// Installs the dependencies if they are missing, then compiles whatever changed.
// It uses Node alone, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const TSC = 'node_modules/typescript/bin/tsc';
const ASC = 'node_modules/assemblyscript/bin/asc.js';
const KERNEL_SOURCE = 'src/model/kernel/assembly';
const SMALL_MODULES = { products: 'src/numerics/products/assembly', quadratic: 'src/numerics/lbfgsb/assembly' };

function run(command, args, shell = false) {
  // Standard output is kept for results: `npm pack --json` and `npm start -- --json` pass through here.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

function fingerprint(folders) {
  const hash = createHash('sha256').update(readFileSync('package.json')).update(readFileSync('tsconfig.json'));
  const files = folders.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  for (const file of files.filter((name) => /\.(ts|js)$/.test(name)).sort())
    hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function whenChanged(folders, stampFile, build) {
  const current = fingerprint(folders);
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === current) return;
  rmSync(stampFile, { force: true });
  build();
  writeFileSync(stampFile, current);
}

if (![TSC, ASC, 'node_modules/@stdlib/math-base-special-gammaincinv'].every((path) => existsSync(path))) {
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], process.platform === 'win32');
}
function compileKernel(file, isSingle) {
  run(process.execPath, [
    ...[ASC, `${KERNEL_SOURCE}/index.ts`, '--outFile', file, '--transform', `./${KERNEL_SOURCE}/inline.js`],
    ...['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='],
    // The two builds share one memory, in which each has a page for its static data.
    ...['--use', `SINGLE=${Number(isSingle)}`, '--importMemory', '--memoryBase', isSingle ? '65536' : '1024'],
    // These two warn about 64-bit memories and about vectors in exports; the kernel has neither.
    ...['--disableWarning', '112', '--disableWarning', '201'],
  ]);
}

whenChanged([KERNEL_SOURCE], 'dist/kernel.stamp', () => {
  compileKernel('dist/kernel.wasm', false);
  compileKernel('dist/kernel-single.wasm', true);
});
for (const [name, source] of Object.entries(SMALL_MODULES)) {
  whenChanged([source], `dist/${name}.stamp`, () =>
    run(process.execPath, [
      ...[ASC, `${source}/index.ts`, '--outFile', `dist/${name}.wasm`],
      ...['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='],
    ]),
  );
}
whenChanged(['bin'], 'dist/special.stamp', () => run(process.execPath, ['bin/bundle-special.js']));
whenChanged(['src', 'workers', 'bin'], 'dist/source.stamp', () => {
  for (const stale of ['dist/src', 'dist/workers']) rmSync(stale, { recursive: true, force: true });
  run(process.execPath, [TSC]);
  run(process.execPath, ['bin/bundle-command.js']);
});
