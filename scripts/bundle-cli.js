// Node takes longer to find and load hundreds of files than carseq takes to solve most instances. So the command line
// is bundled, with a chunk for each part that it loads on demand. Threads and the API load the files of dist/harness.
import { build } from 'esbuild';

/** @type {() => Promise<void>} */
export async function bundleCli() {
  await build({
    entryPoints: ['harness/cli/program.ts'],
    outdir: 'dist/bundle',
    bundle: true,
    splitting: true,
    // Names stay, for stack traces.
    minifyWhitespace: true,
    format: 'esm',
    platform: 'node',
    // These look for files beside their own.
    external: ['pdfkit', 'piscina', 'undici'],
    // The UMD build of jsonc-parser hides its imports from a bundler.
    mainFields: ['module', 'main'],
    // Bundled CommonJS still requires Node's own modules.
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
    logLevel: 'warning',
  });
}
