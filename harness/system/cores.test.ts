import { expect, it } from 'vitest';
import { workspace } from '../testing/workspace.js';
import { cpuQuota, physicalCores } from './cores.js';

it.each([
  [
    'version 2',
    {
      'proc/self/cgroup': '0::/a/b',
      'sys/fs/cgroup/a/b/cpu.max': 'max 100000',
      'sys/fs/cgroup/a/cpu.max': '150000 100000',
    },
    1.5,
  ],
  [
    'version 1',
    {
      'proc/self/cgroup': '4:cpu,cpuacct:/docker/1',
      'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '300000',
      'sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000',
    },
    3,
  ],
  [
    'no quota',
    {
      'proc/self/cgroup': '4:cpu:/',
      'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '-1',
      'sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000',
    },
    Infinity,
  ],
  ['another system', {}, Infinity],
])('reads the CPU quota of %s', (_, files, quota) => {
  expect(cpuQuota(workspace(files).folder)).toBe(quota);
});

it('takes one CPU of each physical core that the process may use', () => {
  const siblings = (cpu) => [
    `sys/devices/system/cpu/cpu${cpu}/topology/thread_siblings_list`,
    `${cpu % 4},${(cpu % 4) + 4}`,
  ];
  const files = Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map(siblings));
  const { folder } = workspace({ ...files, 'proc/self/status': 'Name:\tnode\nCpus_allowed_list:\t0-1,4-6\n' });
  expect([physicalCores(folder), physicalCores(workspace().folder)]).toEqual([[0, 1, 6], []]);
});
