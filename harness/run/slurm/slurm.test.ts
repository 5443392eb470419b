import { execFileSync } from 'node:child_process';
import { describe, expect, it, vi } from 'vitest';
import { ENDLESS, tool, until, workspace } from '../../testing/workspace.js';
import { parseArrayLimit, parseTimeLimit } from './client.js';
import { partitionOf } from './sbatch.js';
import { sizeTasks } from './sizing.js';

describe('planning', () => {
  const runs = (count, limit, configurations = 1) =>
    Array.from({ length: count }, (_, r) => ({
      configuration: { kind: 'built-in', budget: { unit: 'seconds', limit } },
      instance: { id: 'i' },
      seed: Math.floor(r / configurations),
    }));
  const sizes = ({ tasks, minutes }) => [tasks.map(({ length }) => length), minutes];

  it('fills tasks up to their time, and asks for more than their worst case', () => {
    expect(sizes(sizeTasks(runs(25, 600), { cpus: 2 }, 0, Infinity))).toEqual([[10, 10, 5], 56]);
    expect(sizes(sizeTasks(runs(3, 7200), { cpus: 2 }, 0, Infinity))).toEqual([[2, 1], 133]);
  });

  it('keeps the timed runs of one instance and seed on one node, unless the partition forbids it', () => {
    expect(sizes(sizeTasks(runs(12, 600, 4), {}, 0, Infinity))[0]).toEqual([4, 4, 4]);
    expect(sizes(sizeTasks(runs(16, 600, 8), {}, 0, Infinity))[0]).toEqual([8, 8]);
    expect(sizes(sizeTasks(runs(8, 600, 8), {}, 0, 3600))[0]).toEqual([5, 3]);
  });

  it("keeps within the partition's time limit", () => {
    expect(sizes(sizeTasks(runs(8, 10), {}, 0, 120))).toEqual([[6, 2], 2]);
    expect(() => sizeTasks(runs(1, 600), {}, 0, 120)).toThrow('does not fit');
  });

  it('finds the partition that sbatch will use', () => {
    vi.stubEnv('SBATCH_PARTITION', 'inherited');
    const configs = [
      {},
      { partition: 'a' },
      { partition: 'a', options: ['-p', 'b'] },
      { options: ['-pc'] },
      { options: ['--partition=d'] },
    ];
    expect(configs.map(partitionOf)).toEqual(['inherited', 'a', 'b', 'c', 'd']);
    vi.unstubAllEnvs();
  });

  it("reads the cluster's limits", () => {
    expect(
      parseArrayLimit('MaxArraySize            = 100001\nSchedulerParameters     = bf_continue,max_array_tasks=1000'),
    ).toBe(1000);
    expect(() => parseArrayLimit('MaxArraySize = 0')).toThrow('switched off');
    const partitions = 'main*|1-02:00:00\nshort|30:00\nlong|infinite\n';
    expect([undefined, 'short', 'long', 'main,short'].map((name) => parseTimeLimit(partitions, name))).toEqual([
      93_600,
      1800,
      Infinity,
      1800,
    ]);
  });
});

// scripts/slurm-cluster.sh starts the cluster and sets this variable, so that the tests never submit to another one.
describe.skipIf(!process.env.CARSEQ_TEST_SLURM)('on a real cluster', () => {
  const slurm = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });
  const queue = () => slurm('squeue', '--noheader', '--array', '--format=%i %T').split('\n').filter(Boolean);
  const jobsOf = ({ stderr }) => [...stderr.matchAll(/Submitted job array (\d+)/g)].map((match) => match[1]);

  it('gives the tables of a local run, in arrays within the size limit', () => {
    const space = workspace({
      'sweep.json': {
        instances: 'data',
        seeds: 3,
        workLimit: 300,
        bounds: true,
        grid: { failLimit: [20, 80] },
        slurm: { runTime: 1, taskTime: 3.5 },
      },
    });
    const out = "it's 100% $out";
    const result = space.cli('run', 'sweep.json', '--out', out, '--slurm');
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('18 to submit in 6 tasks') });
    expect(jobsOf(result)).toHaveLength(2);
    space.cli('run', 'sweep.json', '--out', 'local');
    expect(space.figures(out)).toEqual(space.figures('local'));
    expect(jobsOf(space.cli('run', 'sweep.json', '--out', out, '--slurm'))).toEqual([]);
  });

  it('passes its settings on, submits nothing twice, and cancels', async () => {
    const settings = {
      partition: 'short',
      account: 'lab',
      cpus: 2,
      memory: '500M',
      maxRunning: 1,
      options: ['--hold', '--comment=a b'],
    };
    const space = workspace({ 'sweep.json': { instances: 'data', seeds: 5, timeLimit: 10, slurm: settings } });
    const submit = (...flags) => space.cli('run', 'sweep.json', '--out', 'out', '--slurm', '--no-wait', ...flags);
    const description = slurm('scontrol', 'show', 'job', jobsOf(submit())[0]);
    for (const part of [
      'Partition=short',
      'Account=lab',
      'CPUs/Task=2',
      'MinMemoryNode=500M',
      'TimeLimit=00:02:00',
      'Comment=a b',
      'ArrayTaskId=0-1%1',
    ]) {
      expect(description).toContain(part);
    }
    expect(space.cli('status', 'out').stdout).toContain('Slurm queue: 2 pending (JobHeld');
    expect(submit().stderr).toContain('15 queued, 0 to submit');
    expect(submit('--seeds', '6').stderr).toContain('15 queued, 3 to submit');
    expect(space.cli('cancel', 'out').stdout).toContain('Cancelled 3 Slurm tasks');
    await until(() => queue().length === 0);
    expect(submit('--dry-run').stdout).toContain('0 queued, 15 to submit');
  });

  it("fits an inherited partition, is not broken by a user's other defaults, and runs a module", () => {
    const space = workspace({
      'mine.mjs':
        "import { carsOf, insertStalls } from 'carseq'; export default { search: (run) => run.report(insertStalls(run.instance, carsOf(run.instance))) }",
      'sweep.json': {
        instances: 'data',
        seeds: 3,
        timeLimit: 10,
        solver: 'mine',
        solvers: { mine: { module: 'mine.mjs' } },
      },
    });
    Object.assign(space.env, {
      SBATCH_PARTITION: 'short',
      SBATCH_EXPORT: 'NONE',
      SBATCH_ERROR: '/absent/e',
      SBATCH_WAIT: '1',
    });
    expect(space.cli('run', 'sweep.json', '--out', 'out', '--slurm').stderr).toContain('2 tasks of at most 2 min');
    expect(space.csv('out/runs.csv').map(({ status }) => status)).toEqual(Array(9).fill('limit'));
  });

  it('names the queued jobs when a submission fails halfway', async () => {
    const space = workspace({
      'sweep.json': { instances: 'data', seeds: 2, slurm: { taskTime: 1, options: ['--hold'] } },
    });
    space.write(
      'bin/sbatch',
      `#!/bin/sh\nmkdir once 2>/dev/null && exec ${tool('sbatch')} "$@"\necho over quota >&2; exit 1`,
      0o755,
    );
    space.env.PATH = `${space.path('bin')}:${process.env.PATH}`;
    const result = space.exits(1).cli('run', 'sweep.json', '--out', 'out', '--slurm');
    expect(result).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`over quota. Queued before that, and going on: job ${jobsOf(result)[0]}.`),
    });
    space.cli('cancel', 'out');
    await until(() => queue().length === 0);
  });

  it('decides and tunes as on one machine', () => {
    const instances = { generate: { cars: 40, options: 5, configurations: 12, count: 40, threshold: 0.85 } };
    const space = workspace({
      'sweep.json': {
        instances,
        seeds: 2,
        workLimit: 200,
        grid: { methods: ['full', 'shift', 'lns'] },
        slurm: { runTime: 1 },
      },
    });
    for (const [name, ...flags] of [
      ['run', '--until-decided'],
      ['tune', '--max-runs', '40'],
    ]) {
      space.cli(name, 'sweep.json', ...flags, '--out', `${name}-cluster`, '--slurm');
      space.cli(name, 'sweep.json', ...flags, '--out', name);
      expect(space.figures(`${name}-cluster`)).toEqual(space.figures(name));
    }
  });

  it('submits only what a task that was cancelled in mid-run left undone', async () => {
    const space = workspace({
      'endless.txt': ENDLESS,
      'sweep.json': { instances: 'endless.txt', seeds: 12, timeLimit: 1, slurm: { taskTime: 6.5, maxRunning: 1 } },
    });
    const run = ['run', 'sweep.json', '--out', 'out', '--slurm'];
    const [job] = jobsOf(space.cli(...run, '--no-wait'));
    await until(() => space.records().length >= 1);
    slurm('scontrol', 'hold', `${job}_1`);
    slurm('scancel', `${job}_0`);
    await until(() => !queue().some((line) => line.startsWith(`${job}_0 `)));
    const kept = space.records().length;
    expect(kept).toBeLessThan(6);
    expect(space.cli(...run, '--no-wait').stderr).toContain(`${kept} stored, 6 queued, ${6 - kept} to submit`);
    slurm('scontrol', 'release', `${job}_1`);
    space.cli(...run);
    expect(
      space
        .records()
        .map(({ seed }) => seed)
        .sort((a, b) => a - b),
    ).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  });
});
