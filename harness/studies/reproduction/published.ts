// The figures of Perron and Shaw (2004), Tables 1 to 10, by the names that the shipped config files give their tables and rows.
import type { Table } from '../../experiment/table.js';

export interface Published {
  readonly kind: Table['kind'];
  readonly header: readonly string[];
  /** A label, then a figure per column. */
  readonly rows: readonly (readonly string[])[];
  /** How our instances relate to the paper's. */
  readonly instances: string;
}

export const PAPER_TIME_LIMIT = 600;

function rowsOf(rows: readonly (readonly [string | number, string])[], prefix = ''): string[][] {
  return rows.map(([label, figures]) => [prefix + label, ...figures.split(' ')]);
}

function solvedByTime(prefix: string, ...rows: (readonly [string | number, string])[]): Published {
  return {
    kind: 'solved-by-time',
    header: ['row', ...Array.from({ length: 12 }, (_, i) => `${50 * (i + 1)}s`)],
    rows: rowsOf(rows, prefix),
    instances:
      "Five of the twelve instances are the paper's; its seven generated ones are not public, so others from its generator stand in.",
  };
}

const FULL = '3 6 7 9 10 11 11 11 12 12 12 12';
/** The row of the defaults, which Tables 4 to 10 share. */
export const PUBLISHED_DEFAULTS: readonly number[] = FULL.split(' ').map(Number);
const NONE = '0 0 0 0 0 0 0 0 0 0 0 0';
const PER_INSTANCE = ['instance', 'portfolio stalls', 'portfolio time (s)', 'RComet stalls', 'RComet time (s)'];

// prettier-ignore
export const PUBLISHED: Readonly<Record<string, Published>> = {
  'table-1': {
    kind: 'time-ranges',
    header: ['group', 'time (s)'],
    rows: rowsOf([['60-*', '0–9'], ['65-*', '1–10'], ['70-*', '1–9'], ['75-*', '2–11'], ['80-*', '2–19'], ['85-*', '2–27'], ['90-*', '1–92']]),
    instances: "The instances are the paper's.",
  },
  'table-2': {
    kind: 'per-instance',
    header: PER_INSTANCE,
    rows: rowsOf([
      ['10-93', '3 228 6 50'], ['16-81', '0 296 1 250'], ['19-71', '2 51 2 55'], ['21-90', '2 38 2 15'], ['26-82', '0 93 0 29'],
      ['36-92', '2 241 2 65'], ['4-72', '0 412 0 95'], ['41-66', '0 23 0 12'], ['6-76', '6 12 6 9'],
    ]),
    instances: "The instances are the paper's. RComet follows the same outline, with constants of our own.",
  },
  'table-3': {
    kind: 'per-instance',
    header: PER_INSTANCE,
    rows: rowsOf([
      ['00', '0 24 0 11'], ['01', '8 41 10 60'], ['02', '5 43 5 180'], ['03', '9 25 10 30'], ['04', '0 85 1 90'],
      ['05', '2 421 7 50'], ['06', '0 19 0 13'], ['07', '3 119 4 20'], ['08', '0 232 0 90'], ['09', '1 152 1 580'],
      ['10', '5 80 7 100'], ['11', '0 17 1 130'], ['12', '14 14 14 20'], ['13', '0 34 0 13'], ['14', '3 397 5 190'],
      ['15', '4 132 6 340'], ['16', '6 50 7 140'], ['17', '7 47 8 412'], ['18', '0 47 0 21'], ['19', '0 160 1 520'],
    ]),
    instances: "The paper's twenty instances are not public. Ours are others from our generator, so no row can be matched with one of these.",
  },
  'table-4': solvedByTime('',
    ['Full', FULL],
    ['Block + Shift', NONE],
    ['LNS + Shift', '0 0 0 1 1 2 4 4 4 4 4 4'],
    ['LNS + Block', '3 6 7 7 7 8 8 8 8 8 8 8'],
    ['LNS', '0 1 2 2 3 3 4 4 4 4 4 4'],
    ['Block', NONE],
    ['Shift', NONE],
  ),
  'table-5': solvedByTime('maxBlockSize=',
    [5, '4 6 7 7 7 7 7 8 8 8 8 9'],
    [8, '4 7 7 8 8 9 9 10 11 11 11 11'],
    [10, FULL],
    [12, '3 6 6 8 9 9 9 9 9 9 10 10'],
    [15, '3 5 6 6 8 8 8 8 9 9 10 10'],
    [18, '2 6 7 8 9 9 9 9 9 9 9 9'],
    [20, '2 5 5 6 7 8 9 10 10 10 10 10'],
    [22, '2 5 6 6 7 7 8 9 9 9 10 10'],
  ),
  'table-6': solvedByTime('failLimit=',
    [20, '3 4 5 7 7 8 9 10 10 10 10 10'],
    [30, '1 5 6 7 9 9 9 9 9 9 9 9'],
    [40, '2 5 8 8 9 9 9 9 10 10 10 10'],
    [50, '4 5 6 7 7 8 9 9 9 9 9 9'],
    [60, '4 6 7 8 8 9 9 9 9 9 9 9'],
    [70, '3 6 7 7 8 8 8 8 8 9 9 10'],
    [80, FULL],
    [90, '3 4 5 6 7 7 8 8 9 10 10 10'],
    [100, '3 6 7 7 9 9 9 9 9 9 9 9'],
    [110, '1 6 7 7 8 8 8 8 8 8 8 8'],
    [120, '3 5 6 7 7 8 8 9 9 9 9 9'],
    [130, '3 6 8 9 9 9 9 9 9 9 9 9'],
  ),
  'table-7': solvedByTime('maxShiftLength=',
    [5, '3 6 8 9 9 9 10 10 10 10 10 10'],
    [10, '3 5 8 9 9 9 9 9 10 10 10 10'],
    [15, '3 6 7 7 7 7 8 8 8 8 8 9'],
    [20, '3 5 6 7 7 7 7 8 10 10 10 11'],
    [25, '4 6 6 6 7 7 9 9 9 9 9 9'],
    [30, FULL],
    [35, '3 7 8 8 9 9 9 10 10 10 10 10'],
    [40, '4 7 7 8 8 9 9 9 9 9 9 10'],
    [45, '3 7 8 8 9 9 9 9 9 9 9 9'],
    [50, '4 5 6 8 8 9 9 9 9 10 10 10'],
  ),
  'table-8': solvedByTime('', ['Allowed', FULL], ['Forbidden', NONE]),
  'table-9': solvedByTime('', ['Allowed', FULL], ['Forbidden', '3 6 7 8 8 8 10 10 10 10 10 10']),
  'table-10': solvedByTime('', ['Allowed', '3 6 6 7 8 8 8 8 8 8 8 9'], ['Forbidden', FULL]),
};

/** The label of the row that has the paper's defaults, in one of its Tables 4 to 10. */
export function defaultRowOf(table: string): string | undefined {
  return PUBLISHED[table]?.rows.find(([, ...figures]) => figures.join(' ') === FULL)?.[0];
}
