// Packs the compiled command and the pool's worker, each into a few files. Node takes longer to find and link a few
// hundred small modules than a fit takes, and every worker would do so again. The library uses dist/src as it is.
import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { build } from 'rolldown';

/** Every fit or study loads these. All other packages stay where npm put them, and load when they are needed. */
const INLINED = ['apache-arrow', 'cli-progress', 'fastest-levenshtein', 'ml-matrix', 'p-queue', 'yaml', 'yargs', 'zod'];

const packageFolderOf = (file) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];
const { dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const installed = Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !INLINED.includes(name));
const isOwn = (file) => !file.startsWith(join(process.cwd(), 'node_modules'));

/** Help and progress, which are plain text, are measured by a package that sets up Unicode's segmenter and emoji tables. */
const plainWidth = {
  name: 'plain-width',
  resolveId: (id) => (id === 'string-width' ? id : null),
  load: (id) => (id === 'string-width' ? 'module.exports = (text) => text.length;' : null),
};

function licencesOf(chunks) {
  const files = chunks.flatMap((chunk) => chunk.moduleIds).filter((file) => isAbsolute(file) && !isOwn(file));
  const licences = [...new Set(files.map(packageFolderOf))].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const notices = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    if (notices.length === 0) throw new Error(`${name} has no licence file.`);
    const texts = notices.map((file) => readFileSync(join(folder, file), 'utf8').trim());
    return `This folder holds code from ${name} ${version}:\n\n${texts.join('\n\n')}\n`;
  });
  return [...new Set(licences)].join('\n');
}

/** Each of `roots` becomes one file with all that it imports, less what an earlier one has. The rest is split as it is used. */
async function bundle(input, folder, roots) {
  const groups = Object.entries(roots).map(([name, files], index) => ({
    name,
    test: (id) => files.some((file) => id === resolve('dist/src', file)),
    priority: -index,
  }));
  rmSync(folder, { recursive: true, force: true });
  const { output } = await build({
    input,
    platform: 'node',
    external: (id) => installed.some((name) => id === name || id.startsWith(`${name}/`)),
    plugins: [plainWidth],
    preserveEntrySignatures: 'allow-extension',
    output: { dir: folder, format: 'esm', comments: false, minify: false, codeSplitting: { groups } },
  });
  writeFileSync(join(folder, 'LICENSES.txt'), licencesOf(output));
}

await bundle('dist/src/cli/main.js', 'dist/command', {
  start: ['cli/main.js'],
  readers: ['market/read/prices.js', 'market/read/columns.js'],
  fit: ['cli/run-fit.js'],
});
await bundle('dist/workers/job.js', 'dist/pool', {
  read: ['study/jobs/read.js'],
  search: ['study/jobs/search.js', 'study/jobs/fit.js'],
});
