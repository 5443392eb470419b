#!/usr/bin/env node
// Starts the bundle of program.ts, from its bytecode where this very Node built it. An import here would cost as much
// time as the bytecode saves.
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
const { Script } = process.getBuiltinModule('node:vm');

const bytecode = new URL(`program.${process.version}-${process.platform}-${process.arch}.bytecode`, import.meta.url);
const script = new Script(readFileSync(new URL('program.bundle', import.meta.url), 'latin1'), {
  cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
});
const start = script.runInThisContext() as (meta: ImportMeta, load: (path: string) => unknown) => Promise<void>;
await start(import.meta, (path) => import(path));
