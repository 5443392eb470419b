import { expect, it } from 'vitest';
import { until, workspace } from '../testing/workspace.js';
import { pauseAfter } from './watch.js';

it('pauses long enough in a large folder to stay under 2% of a core', () => {
  expect(3 / (3 + pauseAfter(3, 100_000))).toBeLessThan(0.02);
});

it('writes a page that reloads while runs are missing, and ends with the last run', async () => {
  const space = workspace({ 's.json': { instances: 'data', seeds: 3, workLimit: 240, grid: { failLimit: [20, 80] } } });
  await space.call('run', 's.json', '--out', 'out', '--max-runs', '12');
  expect(space.read('out/report.html')).toContain('and reload once');
  const watching = space.start('report', 'out', '--watch', '--details', '--plots');
  try {
    await until(() => /data-reload="\d/.test(space.read('out/report.html')));
    expect(space.read('out/report.html')).toMatch(/PARTIAL: 12 of 18 runs finished so far\.<.*\.svg"/s);
    expect(space.read('out/report.html')).not.toMatch(/resumes|\.pdf"/);

    space.cli('run', 's.json', '--out', 'out');
    expect(await watching.ended).toMatchObject({ status: 0, stdout: space.read('out/tables.txt') });
    expect(space.read('out/report.html')).not.toMatch(/PARTIAL|data-reload="\d/);
  } finally {
    watching.child.kill();
  }
});
