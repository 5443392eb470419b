// What all benchmarks share: scratch files, output, and the wall time and peak memory of a process.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mean } from 'simple-statistics';
import { packageFile } from '../../harness/system/package.js';
import type { Instance } from '../../solver/problem/instance.js';

export const scratch = mkdtempSync(join(tmpdir(), 'carseq-bench-'));
export const CLI = packageFile('dist/harness/cli/main.js');
export const SEEDS = [1, 2, 3, 4, 5];

/** By logarithms, since the product that simple-statistics takes overflows with many values. */
export const geometricMean = (values: readonly number[]): number => Math.exp(mean(values.map(Math.log)));

export function show(label: string, figures: Record<string, number | string>): void {
  const format = (value: number | string): number | string =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(3)) : value;
  const texts = Object.entries(figures).map(([name, value]) => `${name} ${format(value)}`);
  console.log(`${label}: ${texts.join(', ')}`);
}

export function timesTheCars(instance: Instance, factor: number): Instance {
  return {
    ...instance,
    cars: instance.cars * factor,
    classes: instance.classes.map((one) => ({ ...one, demand: one.demand * factor })),
  };
}

export function scratchFile(name: string, content: string | object): string {
  writeFileSync(join(scratch, name), typeof content === 'string' ? content : JSON.stringify(content));
  return join(scratch, name);
}

/** Runs a command of carseq, and returns its wall time and peak memory. */
export function measureCli(...args: string[]): { seconds: number; MB: number } {
  const peak = join(scratch, 'peak');
  const probe = `import { writeFileSync } from 'node:fs'; process.on('exit', () => writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)));`;
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', `data:text/javascript,${encodeURIComponent(probe)}`, CLI, ...args],
    { stdio: ['ignore', 'ignore', 'pipe'] },
  );
  if (status !== 0) throw new Error(`${args.slice(0, 2).join(' ')} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, MB: Math.round(Number(readFileSync(peak, 'utf8')) / 1024) };
}

/** Runs a baseline program, and gives a function from a keyword to the rest of the line that starts with it. */
export function runProgram(program: string, ...words: (string | number)[]): (keyword: string) => string {
  const output = execFileSync(program, words.map(String), { encoding: 'utf8' });
  return (keyword) => new RegExp(`^${keyword} (.*)`, 'm').exec(output)?.[1] ?? '';
}

/** Counts the signs of our costs minus the baseline's. */
export function standing(gaps: readonly number[]): Record<string, number> {
  const count = (sign: number): number => gaps.filter((gap) => Math.sign(gap) === sign).length;
  return { ahead: count(-1), tied: count(0), behind: count(1) };
}
