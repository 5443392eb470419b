// A solved-by-time table under a work limit, as a reader would rebuild it from runs.csv, and as carseq gives it.

function groupBy(lines, key) {
  return [...new Set(lines.map((line) => line[key]))].sort().map((value) => lines.filter((one) => one[key] === value));
}

/** Per configuration, in the order of their names, the instances that its median seed solves in twelve equal steps. */
export function rebuiltTable(space, out, table) {
  const runs = space.csv(`${out}/runs.csv`).filter(({ tables }) => tables.split(' ').includes(table));
  const limit = Number(runs[0].work_limit);
  const workToSolve = ({ stalls, work_to_best }) => (stalls === '0' ? Number(work_to_best) : Infinity);
  const solvedBy = (seed, step) => seed.filter((work) => work <= step).length;
  const total = (seed) => seed.reduce((all, work) => all + Math.min(work, limit), 0);
  return groupBy(runs, 'config').map((own) => {
    const seeds = groupBy(own, 'seed').map((seed) => seed.map(workToSolve));
    seeds.sort((a, b) => solvedBy(b, limit) - solvedBy(a, limit) || total(a) - total(b));
    return Array.from({ length: 12 }, (_, c) => solvedBy(seeds[seeds.length >> 1], (limit * (c + 1)) / 12));
  });
}

export function shownTable(space, out, table) {
  const lines = space.csv(`${out}/solved-by-time.csv`).filter((line) => line.table === table);
  return groupBy(lines, 'config').map((own) => own.map(({ solved }) => Number(solved)));
}
