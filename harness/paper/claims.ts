// What the paper claims, and which rows test it.
import type { TableRuns } from '../analysis/table-runs.js';
import { beats, fasterWhereBothSolve, rowOf, solveNothing, solvesAll, solvesMore, type Finding } from './evidence.js';

export interface Verdict extends Finding {
  readonly claim: string;
  readonly section: string;
}

interface Claim {
  readonly claim: string;
  readonly section: string;
  readonly tables: readonly string[];
  /** Gets those of its tables that were run. */
  readonly test: (tables: TableRuns[]) => Finding;
}

/** With no loser named, the winner has to beat every other row. */
function better(section: string, claim: string, table: string, winner: string, ...losers: string[]): Claim {
  const test = ([data]: TableRuns[]): Finding =>
    beats(
      rowOf(data, winner),
      losers.length > 0 ? losers.map((label) => rowOf(data, label)) : data.rows.filter(({ label }) => label !== winner),
    );
  return { section, claim, tables: [table], test };
}

function useless(section: string, claim: string, table: string, control: string, ...labels: string[]): Claim {
  return {
    section,
    claim,
    tables: [table],
    test: ([data]) =>
      solveNothing(
        labels.map((label) => rowOf(data, label)),
        rowOf(data, control),
      ),
  };
}

function dropped(section: string, label: string): Claim {
  return better(section, `${label} is no gain`, 'dropped-ideas', 'Full', label);
}

const RACES = ['table-2', 'table-3', 'rcomet-race'];

const CLAIMS: readonly Claim[] = [
  {
    section: '6.2',
    claim: "CSPLib's random instances can all be solved",
    tables: ['table-1'],
    test: ([data]) => solvesAll(data.rows[0]),
  },
  {
    section: '6.3',
    claim: 'RComet is faster where both solve',
    tables: RACES,
    test: (tables) => fasterWhereBothSolve(tables, 'rcomet', 'paper'),
  },
  {
    section: '6.3',
    claim: 'The portfolio solves more than RComet',
    tables: RACES,
    test: (tables) => solvesMore(tables, 'paper', 'rcomet'),
  },
  better('6.4', 'The full portfolio beats every subset', 'table-4', 'Full'),
  {
    section: '6.4',
    claim: 'The full portfolio solves all twelve',
    tables: ['table-4'],
    test: ([data]) => solvesAll(rowOf(data, 'Full')),
  },
  useless('6.4', 'Block and shift solve nothing without LNS', 'table-4', 'Full', 'Block', 'Shift', 'Block + Shift'),
  better('6.4', 'Block helps more than shift', 'table-4', 'LNS + Block', 'LNS + Shift'),
  better('6.4', 'LNS + shift is slower than LNS', 'table-4', 'LNS', 'LNS + Shift'),
  better('6.5', 'Block size 10 is best', 'table-5', 'maxBlockSize=10'),
  better('6.5', 'Fail limit 80 is best', 'table-6', 'failLimit=80'),
  better('6.5', 'Shift length 30 is best', 'table-7', 'maxShiftLength=30'),
  useless('6.5', 'LNS walking is mandatory', 'table-8', 'Allowed', 'Forbidden'),
  better('6.5', 'LNS walking helps', 'table-8', 'Allowed', 'Forbidden'),
  better('6.5', 'Block walking helps', 'table-9', 'Allowed', 'Forbidden'),
  better('6.5', 'Shift walking hurts', 'table-10', 'Forbidden', 'Allowed'),
  better(
    '3.1',
    'Both neighbourhoods beat either alone',
    'dropped-ideas',
    'Full',
    'Random neighbourhood alone',
    'Interval neighbourhood alone',
  ),
  ...['Tail optimisation', 'Swap search', 'Circle optimisation', 'Growing neighbourhood'].map((label) =>
    dropped('3.2', label),
  ),
  better('4.2', 'Slice-based search beats depth-first search', 'dropped-ideas', 'Full', 'Depth-first block search'),
  dropped('4.2', 'Smallest blocks first'),
  dropped('4.2', 'Random block order'),
  dropped('4.3', 'Changing block size'),
  dropped('5.2', 'Growing shift'),
];

/** A verdict for each claim whose table is among these. */
export function verdictsOn(all: readonly TableRuns[]): Verdict[] {
  return CLAIMS.flatMap(({ claim, section, tables, test }) => {
    const present = all.filter(({ table }) => tables.includes(table.name));
    return present.length > 0 ? { claim, section, ...test(present) } : [];
  });
}
