// Node takes longer to find and load hundreds of modules than carseq takes to solve most instances. So the command line
// is bundled: into one file for the start, and pieces that a command loads when it needs them.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

/** What every command needs. The other packages are loaded from where they are installed. */
const INLINED = ['yargs', 'seedrandom', 'fastest-levenshtein'];

/** @type {() => Promise<void>} */
export async function bundleCli() {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  await build({
    entryPoints: ['harness/cli/main.ts'],
    outdir: 'dist/harness/cli',
    chunkNames: 'bundled/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    logLevel: 'warning',
  });
}
