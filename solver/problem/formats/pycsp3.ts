// The JSON data of PyCSP3's CarSequencing model.
import type { Instance } from '../instance.js';
import { finishDraft } from './draft.js';
import { readJson } from './json.js';
import type { Source } from './source.js';

export function readPycsp3({ file, name, text }: Source): Instance[] {
  const { root, member, list, number, lineOf } = readJson(file, text);
  const classes = list(root, 'classes').map((node, k) => ({
    id: { value: k, line: lineOf(node) },
    demand: number(member(node, 'demand')),
    options: list(node, 'options').map(number),
  }));
  const options = list(root, 'limits').map((node) => ({
    capacity: number(member(node, 'num')),
    window: number(member(node, 'den')),
  }));
  const cars = { value: classes.reduce((sum, { demand }) => sum + demand.value, 0), line: lineOf(root) };
  return [finishDraft(file, { name, cars, options, classes })];
}
