import fs from 'node:fs';
import { one } from '@lib/index.mjs';
import { two } from './two.json';

const number = (name: string): number => Number(fs.readFileSync(new URL(name, import.meta.url), 'utf8'));

export default {
  parameters: { plugin: 'four' },
  async search({ parameters, spend, report }) {
    const { four } = await import(`./lib/${parameters.plugin}.mts`);
    const [table] = fs.readdirSync(new URL('tables', import.meta.url));
    spend(one + two + four + number('model.txt') + number(`tables/${table}`));
    report([5, 6, 5]);
  },
};
