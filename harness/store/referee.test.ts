import { expect, it } from 'vitest';
import { upgradeRecord } from './migrate.js';
import { judgeRun } from './referee.js';

const TERMS = { timeLimit: 10, workLimit: Infinity, objective: 'stalls', cores: 1 };
const judged = (usage, more = {}, terms = {}) =>
  judgeRun(
    {
      trace: [
        [1, 0, 2],
        [8, 5, 0],
      ],
      seconds: 8,
      elapsed: 8,
      usage,
      line: '0 1',
      costs: { stalls: 0 },
      ...more,
    },
    { ...TERMS, ...terms },
  );

it.each([
  ['busy', { cpu: 7.9, waited: 0.1 }, undefined],
  ['asleep', { cpu: 0.1, waited: 0.01 }, undefined],
  ['without a core', { cpu: 6, waited: 2 }, 'starved'],
  ['stopped', { cpu: 6, stopped: 2 }, 'suspended'],
  ['busy while the harness stood still', { cpu: 8, stopped: 2 }, undefined],
  ['not measured', {}, undefined],
])('calls a run that was %s (%j) %s', (_, usage, disturbed) => {
  expect(judged(usage)).toMatchObject({ status: 'solved', disturbed });
});

it('calls a program disturbed whose sequence lay unread', () => {
  expect(judged({ cpu: 8 }, { unread: 2 }).disturbed).toBe('suspended');
});

it('gives a time limit a grace of 5%, and a work limit none', () => {
  const statusUnder = (limits) => judged({}, {}, limits).status;
  expect([{ timeLimit: 7.7 }, { timeLimit: 7.6 }, { workLimit: 5 }, { workLimit: 4.99 }].map(statusUnder)).toEqual([
    'solved',
    'limit',
    'solved',
    'limit',
  ]);
});

it('charges the CPU time that exceeds the cores of a run', () => {
  expect(judged({ cpu: 32 })).toMatchObject({
    status: 'limit',
    seconds: 32,
    trace: [[4, 0, 2]],
    late: [32, 5, 0],
    costs: { stalls: 2 },
  });
  expect(judged({ cpu: 32 })).not.toHaveProperty('line');
  expect(judged({ cpu: 32 }, {}, { cores: 4 })).toMatchObject({ status: 'solved', seconds: 8, line: '0 1' });
});

it('judges the records of earlier formats alike, as far as they tell', () => {
  const old = (more) =>
    upgradeRecord(
      {
        solver: 'm',
        revision: 'module-1',
        parameters: {},
        objective: 'stalls',
        budget: { unit: 'seconds', limit: 1 },
        instance: 'i',
        seed: 1,
        status: 'limit',
        seconds: 2,
        trace: [[0.5, 1, 4]],
        line: '0',
        costs: { stalls: 4 },
        ...more,
      },
      '',
    );
  expect(
    old({
      trace: [
        [0.5, 1, 4],
        [2, 9, 1],
      ],
      costs: { stalls: 1 },
    }),
  ).toMatchObject({ costs: { stalls: 4 }, line: undefined, late: [2, 9, 1] });
  expect(old({ disturbed: 'starved', cpuSeconds: 0.01, paceSeconds: 1e-4 }).disturbed).toBeUndefined();
  expect(old({ disturbed: 'starved', waited: 0.5, paceSeconds: 1e-4 }).disturbed).toBe('starved');
  expect(old({ revision: 'abc', cpuSeconds: 8, cores: 4 })).toMatchObject({
    trace: [],
    costs: undefined,
    cores: undefined,
  });
});
