// Node takes longer to find and load hundreds of files than carseq takes to solve most instances. So all that starts a
// process or a thread is bundled, with a chunk for each part that is shared or loaded on demand.
import { build } from 'esbuild';

/** @type {() => Promise<void>} */
export async function bundle() {
  await build({
    entryPoints: {
      program: 'harness/cli/program.ts',
      worker: 'harness/run/worker.ts',
      jobs: 'harness/run/jobs.ts',
      'module-host': 'harness/run/module/host.ts',
      probe: 'harness/modules/probe.ts',
      hooks: 'harness/modules/hooks.ts',
      // What a user's module gets for `import 'carseq'`.
      api: 'harness/index.ts',
    },
    outdir: 'dist/bundle',
    bundle: true,
    splitting: true,
    // Names stay, for stack traces.
    minifyWhitespace: true,
    format: 'esm',
    platform: 'node',
    // These look for files beside their own. The tables are iconv-lite's for East Asian encodings, which nothing asks for.
    external: ['esbuild', 'fontkit', 'pdfkit', 'piscina', 'undici', './tables/*.json'],
    // The UMD build of jsonc-parser hides its imports from a bundler.
    mainFields: ['module', 'main'],
    // Bundled CommonJS still requires Node's own modules.
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
    logLevel: 'warning',
  });
}
