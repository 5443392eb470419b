// Holds the package's exports to the manual, in both directions.
import { readdirSync, readFileSync } from 'node:fs';
import typescript from 'typescript';
import { expect, it } from 'vitest';
import * as api from './index.js';
import { packageFile } from './system/package.js';

const read = (path) => readFileSync(packageFile(path), 'utf8');
const pages = readdirSync(packageFile('docs')).filter((name) => name.endsWith('.md'));
const manual = ['README.md', ...pages.map((name) => `docs/${name}`)].map(read).join('\n');
const groupsOf = (text, pattern) => Array.from(text.matchAll(pattern), ([, group]) => group);

const imported = groupsOf(manual, /import (?:type )?\{([^}]*)\} from 'carseq'/g).flatMap((names) =>
  groupsOf(names, /(?:^|,)\s*(?:type )?(\w+)/g),
);
// A table of exports has names or calls in its first column.
const tabulated = groupsOf(manual, /^\| Export.*\n((?:\|.*\n)+)/gm)
  .flatMap((rows) => groupsOf(rows, /^\|([^|]*)/gm))
  .flatMap((cell) => groupsOf(cell, /`(?:new )?(\w+)[^`]*`/g));
const typesInProse = groupsOf(manual, /\btype `([A-Z]\w+)`/g);
const shown = new Set([...imported, ...tabulated, ...typesInProse]);

/** Types do not exist at run time, so the names come from the source. The build checks that each is defined. */
const exported = typescript
  .createSourceFile('index.ts', read('harness/index.ts'), typescript.ScriptTarget.Latest)
  .statements.flatMap(({ exportClause }) => exportClause.elements.map(({ name }) => name.text));

it('exports every value and type that the manual shows', () => {
  expect([...shown]).toEqual(expect.arrayContaining(['defineSolver', 'Order', 'ExperimentConfig', 'Sequence']));
  expect([...shown].filter((name) => !exported.includes(name))).toEqual([]);
});

it('shows every exported value in the manual', () => {
  expect(Object.keys(api).filter((name) => !shown.has(name))).toEqual([]);
});

it('has one version in the package, the lock, the citation and the manual', () => {
  const { version } = JSON.parse(read('package.json'));
  expect(JSON.parse(read('package-lock.json')).version).toBe(version);
  expect(read('CITATION.cff')).toContain(`\nversion: ${version}\n`);
  expect(groupsOf(manual, /carseq-([\d.]+)\.tgz/g)).toEqual([version]);
});
