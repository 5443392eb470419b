// A temporary folder in which tests run carseq's commands, from the build in dist/. Which way to use:
//
//   await space.call('run', 'sweep.json')   The usual one: in this process, so with no cost for a start.
//   space.cli(...), space.pipe(input, ...)  A process, where that is under test: standard input, limits, a real exit.
//   space.start(...)                        A process in the background, for signals, kills and commands side by side.
//
// Each gives { status, stdout, stderr }, and fails unless the status is 0. For another one, write
// `space.exits(2).call(...)`, or `space.exits('SIGKILL').start(...)`. Commands that report get --no-plots; where plots are
// under test, pass --plots, or make the workspace with `{ plots: true }`. Calling a function directly is cheaper still.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, vi } from 'vitest';
import { generateOne } from '../../generator/generate.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import { isFile } from '../system/files.js';
import { MOST_TRIES } from '../store/referee.js';
import { packageFile } from '../system/package.js';
import { runInProcess } from './command.js';

export const CLI = packageFile('dist/harness/cli/main.js');
const root = mkdtempSync(join(tmpdir(), 'carseq-test-'));
afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 10 }));

export const smallInstance = (index) =>
  toCsplib(generateOne({ cars: 40, options: 5, configurations: 12, threshold: 0.85 }, index));
/** No two cars can touch, so the optimum is 8 stalls, and without a bound a run uses its whole limit. */
export const ENDLESS = '9 3 3\n1 1 1\n2 2 2\n0 3 1 1 0\n1 3 0 1 1\n2 3 1 0 1\n';

/** The path of a program. Where tools are required, a missing one fails its tests instead of skipping them. */
export function tool(name) {
  return (
    process.env.PATH.split(delimiter)
      .map((folder) => join(folder, name))
      .find((path) => existsSync(path)) ?? (process.env.CARSEQ_TEST_TOOLS === 'required' ? name : undefined)
  );
}

/** Tests of signals, shell scripts and links skip on Windows, and those that read /proc off Linux. */
export const POSIX = process.platform !== 'win32';
export const LINUX = process.platform === 'linux';

export const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 25 });

/** `map` for calls, which must not overlap. */
export async function inTurn(items, act) {
  const results = [];
  for (const item of items) results.push(await act(item));
  return results;
}

const REPORTING = ['run', 'report', 'reproduce', 'tune', 'compare', 'merge'];

/** The ways to run a command, each of which fails on another exit status or signal than `expected`. */
function commands(options, plots, expected) {
  const wordsOf = (args) =>
    plots || !REPORTING.includes(args[0]) || args.some((word) => /^--(no-)?plots\b/.test(word))
      ? args
      : [...args, '--no-plots'];
  const checked = (args, { status, signal, stdout, stderr }) => {
    if ((status ?? signal) !== expected) {
      throw new Error(
        `"carseq ${args.join(' ')}" ended with ${status ?? signal}, not ${expected}:\n${stderr || stdout}`,
      );
    }
    return { status, stdout, stderr };
  };
  const pipe = (input, ...args) => {
    const result = spawnSync(process.execPath, [CLI, ...wordsOf(args)], { ...options, input, encoding: 'utf8' });
    return checked(args, result);
  };
  return {
    call: async (...args) => checked(args, await runInProcess(wordsOf(args), options)),
    cli: (...args) => pipe(undefined, ...args),
    pipe,
    start(...args) {
      const child = spawn(process.execPath, [CLI, ...wordsOf(args)], options);
      const output = { stdout: '', stderr: '' };
      for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => (output[stream] += chunk));
      const ended = once(child, 'close').then(([status, signal]) => checked(args, { status, signal, ...output }));
      return { child, ended };
    },
  };
}

/** A folder with three small instances in data/, in which carseq runs as a user's would. */
export function workspace(files = {}, { plots = false } = {}) {
  const folder = mkdtempSync(join(root, 'w'));
  const env = {
    ...process.env,
    // Reading these takes longer than the rest of Node's start.
    NODE_EXTRA_CA_CERTS: '',
    CARSEQ_CACHE: join(folder, 'cache'),
    HOME: join(folder, 'home'),
    USERPROFILE: join(folder, 'home'),
    NO_PROXY: '127.0.0.1',
    no_proxy: '127.0.0.1',
  };
  const options = { cwd: folder, timeout: 100_000, env };
  const space = {
    folder,
    env,
    path: (name) => join(folder, name),
    read: (name) => readFileSync(space.path(name), 'utf8'),
    csv: (name) => parse(space.read(name), { columns: true }),
    write(name, content, mode) {
      mkdirSync(dirname(space.path(name)), { recursive: true });
      writeFileSync(
        space.path(name),
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
        { mode },
      );
      return space.path(name);
    },
    ...commands(options, plots, 0),
    exits: (status) => commands(options, plots, status),
    journals: (out = 'out') =>
      existsSync(space.path(`${out}/journal`))
        ? readdirSync(space.path(`${out}/journal`))
            .sort()
            .map((name) => `${out}/journal/${name}`)
        : [],
    /** Tests share the cores, so any timed run may be made again. This leaves out the tries that do not stand. */
    records: (out) =>
      space.tries(out).filter(({ id, disturbed, budget }, r, all) => {
        if (!disturbed || budget.unit === 'work') return true;
        return all.slice(0, r + 1).filter((one) => one.id === id && one.disturbed).length % MOST_TRIES === 0;
      }),
    tries: (out) =>
      space.journals(out).flatMap((file) =>
        space
          .read(file)
          .split('\n')
          .slice(0, -1)
          .map((line) => JSON.parse(line)),
      ),
    /** Everything that a work limit makes repeatable. */
    figures: (out = 'out') => [
      ...['solved-by-time.csv', 'statistics.csv', 'per-instance.csv'].map((file) => space.read(`${out}/${file}`)),
      space
        .csv(`${out}/runs.csv`)
        .map(({ run, status, stalls, work, work_to_best }) => [run, status, stalls, work, work_to_best].join()),
    ],
  };
  const all = {
    'data/a.txt': smallInstance(0),
    'data/b.txt': smallInstance(1),
    'data/c.txt': smallInstance(2),
    ...files,
  };
  for (const [name, content] of Object.entries(all)) space.write(name, content);
  return space;
}

/** The names of a folder's files whose content matches. */
export function filesHolding(folder, pattern) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => isFile(join(folder, name)) && pattern.test(readFileSync(join(folder, name), 'utf8')))
    .sort();
}

/** For configs whose instances only have to differ. All have a sequence without stalls: their classes in turn. */
export function plainInstances(count) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, i) => [`many/${i}.txt`, `${2 * i + 2} 1 2\n1\n2\n0 ${i + 1} 1\n1 ${i + 1} 0\n`]),
  );
}

/** A module that solves those after about `work` steps, an expression in its parameters `p`, with exponential luck. */
export const moduleTaking = (parameters, work) => `export default {
  parameters: ${JSON.stringify(parameters)},
  search({ instance, parameters: p, seed, report, step }) {
    const line = Array.from({ length: instance.cars }, (_, i) => i % 2);
    report([null, ...line]);
    const luck = process.getBuiltinModule('crypto').createHash('md5').update(JSON.stringify([p, seed, instance.cars])).digest().readUInt32LE() / 2 ** 32;
    for (let left = -Math.log(luck) * (${work}); left > 0; left--) if (!step()) return;
    report(line);
  },
};`;

/** Tests share the cores, so any report may start with this warning. */
export const withoutLoadWarning = (text) => text.replace(/^(% )?[\d,]+ runs? stayed disturbed, which .*\n+/m, '');
