// All tests that need a browser, so that one is started. The page's policy forbids eval, and so waitForFunction.
import { readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { openFolder } from '../../studies/registry.js';
import { reportOn } from '../../sweep/reports.js';
import { moduleTaking, plainInstances, tool, workspace } from '../../testing/workspace.js';
import { drawPlots } from '../plots/drawn.js';
import { toHtml } from './page.js';

const HOSTILE = ['</script><img src=x onerror=alert(1)>', '" onclick="alert(1)', "Gagné 車 & 'r'; s\nt"];

// A run takes about `size` steps, so those of size 200 are often unsolved.
const space = workspace({
  ...plainInstances(13),
  'mine.js': moduleTaking({ size: 1, colourOfTheFactoryWalls: 0 }, 'p.size'),
  'sweep.json': {
    name: HOSTILE[0],
    instances: 'many',
    seeds: 2,
    workLimit: 150,
    solver: 'mine',
    solvers: { mine: { module: 'mine.js' } },
    tables: [
      { name: 'grid', grid: { size: [20, 2, 200, 5], colourOfTheFactoryWalls: [3, 30, 300, 7] } },
      {
        name: 'costs <b>',
        kind: 'costs',
        rows: HOSTILE.map((label, i) => ({ label, parameters: { size: [200, 20, 2][i], colourOfTheFactoryWalls: 3 } })),
      },
    ],
  },
});

describe.skipIf(!tool('chromium'))('the page in Chromium', () => {
  let browser, page;
  const trouble = [];

  beforeAll(async () => {
    const launching = chromium.launch({ executablePath: tool('chromium'), args: ['--disable-gpu', '--disable-quic'] });
    await space.call('run', 'sweep.json', '--out', 'out', '--plots');
    browser = await launching;
    page = await browser.newPage({ offline: true });
    page.setDefaultTimeout(30_000);
    for (const event of ['pageerror', 'dialog', 'console']) page.on(event, (what) => trouble.push(String(what)));
    page.on('request', (request) => request.isNavigationRequest() || trouble.push(request.url()));
  });
  afterEach(() => expect(trouble.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  async function open(file = 'report.html', width = 1280) {
    await page.setViewportSize({ width, height: 700 });
    await page.goto(pathToFileURL(space.path(`out/${file}`)).href);
  }
  const foldOf = (name) => page.locator(`#table-1 details[data-name="${name}"]`);
  async function unfold(name) {
    await foldOf(name).locator('> summary').click();
    return foldOf(name);
  }
  const column = (box, place) => box.locator(`tbody tr:visible > :nth-child(${place})`).allTextContents();
  const namesOf = (figures) => figures.evaluateAll((all) => all.map(({ dataset }) => dataset.name));

  it('shows the answer, one table and three plots per section, and names as text', async () => {
    await open();
    expect(await page.locator('main > section').first().innerText()).toMatch(/The answer[^]*Best: /);
    expect(await page.locator('#table-1 table:visible').count()).toBe(1);
    expect(await namesOf(page.locator('#table-1 figure:visible'))).toEqual(
      ['solved-log', 'ratios', 'effect-size'].map((name) => `01-grid-${name}`),
    );
    expect((await namesOf(page.locator('#table-2 figure:visible'))).slice(0, 2)).toEqual([
      '02-costs-b--stalls',
      '02-costs-b--differences',
    ]);
    expect(await page.locator('#table-1 figure:is([data-name*=effect], [data-name*=heat])').count()).toBe(3);
    expect(await page.locator('h1').textContent()).toBe(HOSTILE[0]);
    expect(await page.locator('#table-2 .matrix tbody th').allTextContents()).toEqual(HOSTILE);
    expect(await page.locator('img').count()).toBe(0);
  });

  it('explains its terms and colours', async () => {
    await open();
    expect(await page.locator('#table-1 abbr', { hasText: 'PAR-2' }).getAttribute('title')).toContain(
      'twice the limit',
    );
    expect(await page.locator('#answer details').textContent()).toMatch(/PAR-2.*Holm p.*Level: /s);
    expect(await foldOf('Runs by instance').locator('.note').textContent()).toContain('orange, +n unsolved');
  });

  it('filters by exact values', async () => {
    await open();
    const box = page.locator('#table-1 .table').first();
    await box.locator('input').fill('size=20');
    expect(await column(box, 1)).toEqual(['20', '20', '20', '20']);
    await box.locator('input').fill('size=20, colourOfTheFactoryWalls=30');
    expect(await column(box, 2)).toEqual(['30']);
    expect(await box.locator('output').textContent()).toBe('Filtered: 1 of 16 rows');

    const pairs = await unfold('grid, pairwise tests');
    const names = async () =>
      (await pairs.locator('tbody tr:visible').allInnerTexts()).map((row) => row.split('\t', 2));
    const expected = (await names()).filter((pair) => pair.some((name) => name.endsWith(', 30')));
    await pairs.locator('input').fill('colourOfTheFactoryWalls=30');
    expect([await names(), expected.length > 0]).toEqual([expected, true]);
  });

  it('sorts solved runs first, verdicts from good to bad, and a summary row last', async () => {
    await open();
    const matrix = await unfold('Runs by instance');
    const unsolved = await matrix
      .locator('.unsolved')
      .first()
      .evaluate(({ cellIndex }) => cellIndex);
    await matrix.locator('thead th').nth(unsolved).click();
    expect((await column(matrix, unsolved + 1)).join(' ')).toMatch(/^(\d+ )+(\+1 ?)+$/);

    const overall = await unfold('grid, over all seeds');
    const verdicts = overall.locator('thead th', { hasText: 'against the best' });
    await verdicts.click();
    const place = await verdicts.evaluate(({ cellIndex }) => cellIndex + 1);
    expect([...new Set(await column(overall, place))]).toEqual(['best', 'level', 'behind']);

    const costs = page.locator('#table-2 .table').first();
    const labels = () => costs.locator(':is(tbody, tfoot) th').allTextContents();
    const before = await labels();
    for (let click = 0; click < 2; click++) await costs.locator('[data-heading=instance]').click();
    expect((await labels()).slice(0, 13)).toEqual(Array.from({ length: 13 }, (_, i) => String(12 - i)));
    expect((await labels()).slice(13)).toEqual(before.slice(13));
    expect(before[13]).toBe('mean');
  });

  it('switches a curve in every plot of its table, and keeps its style', async () => {
    await open();
    await unfold('more plots');
    const showing = (marks) => namesOf(page.locator(`#table-1 figure:has(${marks}:not([style*=none]))`));
    const all = await showing('.curve-1');
    expect(all).toEqual(
      expect.arrayContaining(['solved-log', 'stalls', 'profile', 'cars'].map((one) => `01-grid-${one}`)),
    );
    const strokes = await page
      .locator('#table-1 .curve-1[aria-label=line]')
      .evaluateAll((lines) => lines.map((line) => line.getAttribute('stroke') + line.getAttribute('stroke-dasharray')));
    expect(new Set(strokes).size).toBe(1);

    await page.locator('#table-1 .log .legend-1 text').click();
    expect(await showing('.curve-1')).toEqual([]);
    expect(await page.locator('#table-2 .curve-1[style*=none]').count()).toBe(0);
    await page.locator('#table-1 [data-name$=stalls] .legend-1 text').click();
    expect(await showing('.curve-1')).toEqual(all);

    const optional = page.locator('#table-1 .log .optional-9');
    const display = () => optional.evaluate((one) => globalThis.getComputedStyle(one).display);
    expect(await display()).toBe('none');
    const choice = (await unfold('curves')).locator('label').nth(9);
    await choice.click();
    expect(await display()).toBe('inline');
    expect(await page.locator('#table-1 .log > .legend-9').textContent()).toBe(await choice.textContent());
    for (const name of ['solved-log', 'cars']) {
      expect(space.read(`out/plots/01-grid-${name}.svg`)).toContain('7 of 16 configurations');
      expect(space.read(`out/plots/01-grid-${name}.svg`)).not.toContain('optional-');
    }
  });

  it('sets each configuration of a wide costs table above its columns, and keeps the page within the window', async () => {
    const report = reportOn(openFolder(space.path('out')), { kind: 'costs', show: ['best', 'mean', 'sd', 'time'] });
    space.write('out/wide.html', toHtml(report));
    await open('wide.html');
    expect(await page.locator('#table-1 > .table [colspan="4"]').count()).toBe(12);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(1280);
  });

  it('switches the time axis', async () => {
    await open();
    const visible = () => page.locator('#table-1 figure:is(.linear, .log):visible').getAttribute('class');
    expect(await visible()).toBe('log');
    await page.locator('[data-scale=linear]').first().click();
    expect(await visible()).toBe('linear');
  });

  it("opens a run's convergence, sequence and replay command, whole on a phone", async () => {
    await open('report.html', 400);
    await (await unfold('Runs by instance')).locator('.unsolved button').last().click();
    await page.locator('#run-seed').selectOption({ index: 0 });
    const id = (await page.locator('#run-replay').textContent()).replace('carseq replay . ', '');
    expect(await page.locator('dialog .note').innerText()).toContain('in the folder that holds report.html');
    const { trace, seed } = space.records().find((record) => record.id === id);
    expect(await page.locator('#run-seed option:checked').textContent()).toContain(`seed ${seed}`);
    expect(await page.locator('#run-convergence circle').count()).toBe(trace.length);
    // One more box is the legend's.
    expect((await page.locator('#run-line .stalls').getAttribute('d')).match(/M/g)).toHaveLength(trace.at(-1)[2] + 1);
    for (const picture of await page.locator('dialog svg').all()) {
      const { x, width } = await picture.boundingBox();
      expect(x + width).toBeLessThan(400);
    }
  });

  it("fits a phone, with a row's first label in sight and legible plots", async () => {
    await open('report.html', 400);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(400);
    const box = page.locator('#table-1 .table').first();
    await box.locator('.scroll').evaluate((scroller) => scroller.scrollTo(1000, 0));
    const label = box.locator('tbody th:visible').first();
    expect((await label.boundingBox()).x).toBeGreaterThan(0);
    const zooms = await page
      .locator('figure svg.plot:visible')
      .evaluateAll((all) => all.map((svg) => svg.clientWidth / svg.viewBox.baseVal.width));
    expect(12 * Math.min(...zooms)).toBeGreaterThan(9.5);
  });

  it('has each plot as a well-formed SVG file with labelled axes', async () => {
    const files = readdirSync(space.path('out/plots')).filter((file) => file.endsWith('.svg'));
    expect(files.length).toBeGreaterThan(10);
    await page.goto('about:blank');
    for (const file of files) {
      const found = await page.evaluate(
        (text) => {
          const svg = new globalThis.DOMParser().parseFromString(text, 'image/svg+xml');
          const count = (selector) => svg.querySelectorAll(selector).length;
          return { errors: count('parsererror'), axes: count('[aria-label$="-axis label"]') };
        },
        space.read(`out/plots/${file}`),
      );
      expect(found, file).toEqual({
        errors: 0,
        axes: /-(ratios|differences|effect-row|critical-difference)\.svg$/.test(file) ? 1 : 2,
      });
    }
  });

  it.each([1280, 400])(
    'breaks no label inside a number, and rules off the names of a pair, at %i px',
    async (width) => {
      const whole = reportOn(openFolder(space.path('out')), { kind: 'costs', show: ['best', 'mean'] });
      space.write('out/long.html', toHtml(whole));
      await open('long.html', width);
      const broken = await page.locator('th').evaluateAll((cells) => {
        for (const fold of globalThis.document.querySelectorAll('details')) fold.open = true;
        const texts = cells
          .flatMap((cell) => [cell, ...cell.querySelectorAll('*')])
          .flatMap((part) => [...part.childNodes].filter(({ data }) => data));
        return texts.flatMap((node) =>
          [...node.data.matchAll(/[\d.]+|colourOfTheFactoryWalls/g)].flatMap(({ 0: word, index }) => {
            const range = new globalThis.Range();
            range.setStart(node, index);
            range.setEnd(node, index + word.length);
            return range.getClientRects().length > 1 ? word : [];
          }),
        );
      });
      expect(broken).toEqual([]);
      const second = foldOf('grid, pairwise tests').locator('tbody th + th').first();
      expect(await second.evaluate((cell) => globalThis.getComputedStyle(cell).borderLeftWidth)).toBe('1px');
    },
  );

  it.each([1280, 400])(
    'keeps a table that is sorted by an instance in mid-window as plots appear, at %i px',
    async (width) => {
      const whole = { ...reportOn(openFolder(space.path('out'))), reloadSeconds: 60 };
      const show = (draw) => space.write('out/early.html', toHtml(whole, draw?.(whole)));
      const reload = () => Promise.all([page.waitForEvent('load'), page.clock.fastForward(60_000)]);
      show();
      await page.clock.install();
      await open('early.html', width);
      const matrix = await unfold('Runs by instance');
      await matrix.locator('thead th').nth(2).click();
      await matrix.evaluate((fold) => globalThis.scrollBy(0, fold.getBoundingClientRect().top - 400));
      const [{ y }, order] = [await matrix.boundingBox(), await column(matrix, 1)];
      show(drawPlots);
      await reload();
      expect([await column(matrix, 1), await matrix.locator('[aria-sort]').count()]).toEqual([order, 1]);
      expect(Math.abs((await matrix.boundingBox()).y - y)).toBeLessThan(2);

      await page.locator('h1').selectText();
      await page.locator('#paused').waitFor();
      await page.evaluate('getSelection().empty()');
      await page.locator('#paused').waitFor({ state: 'hidden' });
      await reload();
    },
  );

  it('keeps the filter, focus, sort, curves and place of a watched page while its tables change', async () => {
    const whole = { ...reportOn(openFolder(space.path('out'))), reloadSeconds: 60 };
    const [grid, costs] = whole.sections;
    function show(sections, draw) {
      const report = { ...whole, sections };
      space.write('out/watched.html', toHtml(report, draw?.(report)));
    }
    async function reloadWith(sections, draw) {
      show(sections, draw);
      await Promise.all([page.waitForEvent('load'), page.clock.fastForward(60_000)]);
    }
    // As before the first seed is complete: only the first table, and no plots.
    const early = { ...grid, statistics: [] };
    show([early]);
    await page.clock.install();
    await open('watched.html');
    const matrix = page.locator('[data-name="table grid"] [data-name="Runs by instance"]');
    await matrix.locator('summary').click();
    for (let click = 0; click < 2; click++) await matrix.locator('thead th').nth(1).click();
    const filter = matrix.locator('input');
    await filter.fill('size=20');
    const { y } = await filter.boundingBox();

    await reloadWith([costs, grid], drawPlots);
    expect(await column(matrix, 2)).toEqual(['300', '30', '7', '3']);
    expect(await page.locator('[aria-sort]').count()).toBe(1);
    expect(await page.evaluate('[document.activeElement.value, document.activeElement.selectionStart]')).toEqual([
      'size=20',
      7,
    ]);
    expect(Math.abs((await filter.boundingBox()).y - y)).toBeLessThan(2);

    // What the reader chose comes back with the part that was gone.
    const section = page.locator('[data-name="table grid"]');
    await section.locator('.log .legend-2 text').click();
    await reloadWith([early]);
    await reloadWith([costs, grid], drawPlots);
    expect(await section.locator('.curves input:not(:checked)').first().getAttribute('data-style')).toBe('2');
    expect(await section.locator('.curve-2:not([style*=none])').count()).toBe(0);
  });
});
