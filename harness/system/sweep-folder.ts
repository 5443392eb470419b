// How to know a sweep's folder, and the files that carseq keeps in it.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { isFile, isFolder } from './files.js';
import { getOrMake } from './maps.js';
import { OwnFiles } from './own-files.js';

/** The names of the reports, and how one from before the ledger of own files begins. */
export const REPORT_SIGNATURES: Readonly<Record<string, RegExp>> = {
  'tables.txt': /^-+( {2}-+)+\r?$/m,
  'tables.md': /^\| --- \| ---: \|/m,
  'tables.tex': /^% Needs \\usepackage\{booktabs\}\./,
  'report.tex':
    /^\\documentclass\{article\}\s+(.*margin=15mm.*\s+)?\\usepackage\{booktabs\}\s+.*\s+\\input\{tables\}\s+\\end\{document\}\s*$/,
  'report.html': / · carseq<\/title>/,
  'runs.csv': /^config,solver,revision,/,
  'traces.csv': /^config,instance,seed,/,
  'solved-by-time.csv': /^table,config,row,/,
  'statistics.csv': /^table,config,row,/,
  'per-instance.csv': /^table,config,row,/,
  'time-ranges.csv': /^table,config,row,/,
  'effects.csv': /^table,parameter,value,/,
  'verdicts.csv': /^claim,section,verdict,/,
  'claim-tests.csv': /^claim,reading,row,/,
};

const STORED =
  /^(manifest\.json$|(instances|inputs|bounds|history)\/[\da-f]{12}\.[\w.]+$|(logs|locks)\/[\da-f]{16}|journal\/.*\.jsonl$|slurm\/carseq-|modules\/module-|history\/\w+-\d{14}\/|plots\/.*\.(svg|pdf)$)/;

/** Known by its journal or by how its manifest begins, so also when one of them is lost. */
export function isSweepFolder(folder: string): boolean {
  const [journal, manifest] = [join(folder, 'journal'), join(folder, 'manifest.json')];
  if (isFolder(journal) && readdirSync(journal).some((file) => /-[\da-f]{12}\.jsonl$/.test(file))) return true;
  return isFile(manifest) && /^\W*format\W+\d+\W+started"/.test(readFileSync(manifest, 'utf8').slice(0, 200));
}

/** Leaves out what a sweep has written, which a wide glob would otherwise find on the second run. */
export function withoutSweepFiles(files: readonly string[]): string[] {
  const tests = new Map<string, (name: string) => boolean>();
  const testFor = (folder: string): ((name: string) => boolean) => {
    const [written, isSweep] = [new OwnFiles(folder).names(), isSweepFolder(folder)];
    return (name) => written.has(name) || (isSweep && (Object.hasOwn(REPORT_SIGNATURES, name) || STORED.test(name)));
  };
  return files.filter((file) => {
    for (let folder = dirname(resolve(file)); folder !== dirname(folder); folder = dirname(folder)) {
      if (getOrMake(tests, folder, () => testFor(folder))(relative(folder, file).replaceAll(sep, '/'))) return false;
    }
    return true;
  });
}
