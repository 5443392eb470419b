// CPMpy's JSON: a list of named instances, or one of them alone.

import type { Node } from 'jsonc-parser';
import type { Instance } from '../instance.js';
import { missingOptions, noteSupplied } from './csplib-gaps.js';
import { checkSizes, finishDraft, paired, type Draft, type Located } from './draft.js';
import { readJson, type Json } from './json.js';
import { distinctNames, type Source } from './source.js';

function draftOf(file: string, json: Json, node: Node): Omit<Draft, 'name'> & { mended: boolean } {
  const { member, list, number, has, fault, lineOf } = json;
  const [cars, options, count] = ['n_cars', 'n_options', 'n_classes'].map((key) => number(member(node, key)));
  checkSizes(file, cars, options, count);
  const items = (key: string, { value }: Located): Node[] => {
    const found = list(node, key);
    if (found.length === value) return found;
    throw fault(member(node, key), `expected ${value} items in "${key}", but found ${found.length}`);
  };
  const demands = items('n_cars_p_class', count).map(number);
  const classes = items('options', count).map((row, k) => ({
    id: { value: k, line: lineOf(row) },
    demand: demands[k],
    options: (row.children ?? []).map(number),
  }));
  const rows = classes.flatMap(({ id, demand, options: flags }) => [id, demand, ...flags]);
  const supplied = has(node, 'capacity') || has(node, 'blocks') ? undefined : missingOptions(rows);
  const [capacities, windows] = supplied ?? ['capacity', 'blocks'].map((key) => items(key, options).map(number));
  return { cars, classes, options: paired(capacities, windows), mended: !!supplied };
}

export function readCpmpy(source: Source): Instance[] {
  const { file, text } = source;
  const json = readJson(file, text);
  const nodes = json.root.type === 'array' ? (json.root.children ?? []) : [json.root];
  const drafts = nodes.map((node) => draftOf(file, json, node));
  noteSupplied(source, drafts.filter(({ mended }) => mended).length);
  const titles = nodes.map((node) => {
    const title = json.has(node, 'name') ? String(json.member(node, 'name').value) : '';
    // A name becomes the name of a file.
    return (
      (/^\W*Problem\s+(\w[\w/-]*)/i.exec(title)?.[1] ?? title)
        .replace(/[^\p{L}\p{N}_.-]+/gu, '-')
        .replace(/^[.-]+|-+$/g, '') || undefined
    );
  });
  const names = distinctNames(source, titles);
  return drafts.map((draft, i) => finishDraft(file, { ...draft, name: names[i] }));
}
