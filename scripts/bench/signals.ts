// Benchmarks of sweeps that a signal ends: crash safety under SIGKILL, and the time to exit after an interrupt.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import seedrandom from 'seedrandom';
import { journalFiles, scanJournal } from '../../harness/store/journal.js';
import { CLI, measureCli, scratch, scratchFile, secondsSince, show } from './measure.js';

const KILLS = 100;

function storedIds(folder: string): { ids: string[]; damaged: number } {
  const found = { ids: [] as string[], damaged: 0 };
  for (const file of journalFiles(folder)) {
    scanJournal(
      file,
      { offset: 0, line: 1 },
      (record) => found.ids.push(record.id),
      () => found.damaged++,
    );
  }
  return found;
}

/** Kills sweeps at random moments, resumes them, and compares what they end with to an undisturbed sweep. */
export async function kills(): Promise<void> {
  const instances = { generate: { cars: 60, options: 5, configurations: 12, count: 10, threshold: 0.8 } };
  const config = scratchFile('kills.json', { instances, seeds: 60, workLimit: 100, grid: { failLimit: [20, 40, 80] } });
  const tablesOf = (folder: string): string =>
    ['tables.txt', 'solved-by-time.csv', 'statistics.csv', 'per-instance.csv']
      .map((file) => readFileSync(join(folder, file), 'utf8').replace(/^The times of.*\n\n/, ''))
      .join();
  const { seconds } = measureCli('run', config, '--out', join(scratch, 'undisturbed'));
  const expected = tablesOf(join(scratch, 'undisturbed'));

  const random = seedrandom.alea('kills');
  const tally = {
    kills: 0,
    'kills after new runs': 0,
    sweeps: 0,
    'sweeps that differ': 0,
    'runs lost': 0,
    'runs made twice': 0,
    'damaged lines': 0,
  };
  for (; tally.kills < KILLS; tally.sweeps++) {
    const folder = join(scratch, `killed-${tally.sweeps}`);
    let stored = storedIds(folder);
    for (let finished = false; !finished;) {
      const child = spawn(process.execPath, [CLI, 'run', config, '--out', folder], { stdio: 'ignore' });
      const timer = tally.kills < KILLS ? setTimeout(() => child.kill('SIGKILL'), 700 * seconds * random()) : undefined;
      const [code] = await once(child, 'exit');
      clearTimeout(timer);
      if (code) throw new Error(`a resumed sweep ended with exit code ${code}`);
      finished = code === 0;
      const before = stored.ids;
      stored = storedIds(folder);
      const now = new Set(stored.ids);
      tally.kills += Number(!finished);
      tally['kills after new runs'] += Number(!finished && stored.ids.length > before.length);
      tally['runs lost'] += before.filter((id) => !now.has(id)).length;
    }
    tally['runs made twice'] += stored.ids.length - new Set(stored.ids).size;
    tally['damaged lines'] += stored.damaged;
    tally['sweeps that differ'] += Number(tablesOf(folder) !== expected);
  }
  show('SIGKILL at random moments', tally);
}

/** From the signal to the exit, reports included, while every thread is in a long run. */
export async function interrupts(): Promise<void> {
  const instances = { generate: { cars: 100, options: 8, configurations: 20, count: 10, threshold: 0.85 } };
  for (const seeds of [100, 1000, 10_000]) {
    const folder = join(scratch, `interrupted-${seeds}`);
    const done = { name: 'done', seeds, workLimit: 1 };
    const endless = { name: 'endless', seeds: 1, timeLimit: 600, parameters: { methods: 'shift' } };
    measureCli('run', scratchFile('done.json', { instances, tables: [done] }), '--out', folder);
    const config = scratchFile('endless.json', { instances, tables: [done, endless] });
    const seconds: Record<string, number> = {};
    for (const signal of ['SIGINT', 'SIGTERM'] as const) {
      const child = spawn(process.execPath, [CLI, 'run', config, '--out', folder], { stdio: 'ignore' });
      const exit = once(child, 'exit');
      await sleep(6000);
      const start = performance.now();
      if (!child.kill(signal)) throw new Error('the sweep ended before the signal');
      await exit;
      seconds[signal] = secondsSince(start);
    }
    show(`seconds to exit with ${10 * seeds} runs stored`, seconds);
  }
}
