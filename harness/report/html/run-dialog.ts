// The dialog that shows one run. The page gets the source text of these functions, so they use nothing from outside
// their own bodies.
import type { RunResult } from '../../store/record.js';
import type { paintsFor, sequenceSvg } from '../plots/sequence-picture.js';
import type { PictureKey, pictureOf } from '../plots/sequence-slots.js';

export interface PageRun extends RunResult {
  readonly seed: number;
  readonly replay: string;
}

export interface PageData {
  readonly cells: readonly {
    readonly title: string;
    readonly instance: string;
    readonly unit: string;
    readonly objective: string;
    readonly runs: PageRun[];
  }[];
  readonly instances: Readonly<Record<string, PictureKey>>;
}

/** A run's convergence plot: its best cost against log time or log work. Only numbers and the objective's name enter the markup. */
export function convergenceSvg(
  { trace, seconds, work }: PageRun,
  unit: string,
  objective: string,
  width: number,
): string {
  const byWork = unit === 'work';
  const points = trace.map((point) => ({
    at: Math.max(byWork ? 1 : 1e-5, (byWork ? point[1] : point[0]) ?? 0),
    cost: point[2],
  }));
  const end = Math.max(points[points.length - 1].at, (byWork ? work : seconds) ?? 0);
  const from = Math.floor(Math.log10(points[0].at));
  const to = Math.max(from + 1, Math.ceil(Math.log10(end) - 0.02));
  const roughStep = Math.max(1, points[0].cost / 5);
  const step = [1, 2, 5, 10]
    .map((factor) => factor * 10 ** Math.floor(Math.log10(roughStep)))
    .find((one) => one >= roughStep) as number;
  const top = Math.max(1, Math.ceil(points[0].cost / step)) * step;
  const span = width - 84;
  const x = (at: number): number => 56 + (span * (Math.log10(at) - from)) / (to - from);
  const y = (cost: number): number => 180 - (168 * cost) / top;
  const short = (value: number): string =>
    value >= 1e6 ? `${value / 1e6}M` : value >= 1e4 ? `${value / 1e3}k` : String(value);
  let axes = '';
  for (let cost = 0; cost <= top; cost += step) {
    axes += `<path d="M56 ${y(cost)}h${span}" stroke="#e3e6ea"/><text x="48" y="${y(cost) + 4}" text-anchor="end">${short(cost)}</text>`;
  }
  for (let power = from; power <= to; power += Math.ceil((48 * (to - from)) / span)) {
    axes += `<path d="M${x(10 ** power)} 180v5" stroke="#222"/><text x="${x(10 ** power)}" y="198">${short(Number(`1e${power}`))}</text>`;
  }
  const steps = points.map(({ at, cost }, i) => (i === 0 ? `M${x(at)} ${y(cost)}` : `H${x(at)}V${y(cost)}`)).join('');
  return (
    `<svg role="img" viewBox="0 0 ${width} 224" width="${width}" font-size="12" text-anchor="middle" fill="#222"><title>Convergence</title>${axes}` +
    `<text x="${56 + span / 2}" y="218">${byWork ? 'Work (steps)' : 'Time (s)'}, log scale</text><text transform="translate(12 96) rotate(-90)">${objective}</text>` +
    `<path d="${steps}H${x(end)}" fill="none" stroke="#0072b2" stroke-width="2"/>` +
    `${points.map(({ at, cost }) => `<circle cx="${x(at)}" cy="${y(cost)}" r="2.5" fill="#0072b2"/>`).join('')}</svg>`
  );
}

export function runDialog(
  makePicture: typeof pictureOf,
  drawSequence: typeof sequenceSvg,
  findPaints: typeof paintsFor,
  drawConvergence: typeof convergenceSvg,
): void {
  const find = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
  const data = JSON.parse(find('data').textContent ?? '') as PageData;
  const dialog = find<HTMLDialogElement>('run');
  const seeds = find<HTMLSelectElement>('run-seed');

  function showRun(cell: PageData['cells'][number], run: PageRun | undefined): void {
    const width = find('run-facts').clientWidth;
    const cost = run?.trace.at(-1)?.[2];
    const facts = run && [
      run.status,
      cost !== undefined && `${cell.objective}: ${cost}`,
      ...Object.entries(run.costs?.parts ?? {}).map(([part, count]) => `${part} ${count}`),
      run.seconds !== undefined && `${run.seconds} s`,
      run.disturbed,
      run.error,
    ];
    find('run-facts').textContent =
      facts?.filter(Boolean).join(' · ') ??
      'This run was left out to keep the page small; runs.csv and traces.csv have it.';
    find('run-convergence').innerHTML =
      run && cost !== undefined ? drawConvergence(run, cell.unit, cell.objective, Math.min(650, width)) : '';
    const instance = data.instances[cell.instance];
    const sequence = run?.line?.split(' ').map((word) => (word === '-' ? null : Number(word)));
    find('run-line').innerHTML = sequence ? drawSequence(makePicture(instance, sequence), findPaints, width) : '';
    find('run-replay').textContent = run && run.status !== 'error' ? run.replay : '';
  }

  document.addEventListener('click', ({ target }) => {
    const { dataset } = target as HTMLElement;
    if (target === dialog) dialog.close();
    if (dataset?.cell === undefined) return;
    const cell = data.cells[Number(dataset.cell)];
    find('run-title').textContent = cell.title;
    seeds.replaceChildren(...cell.runs.map(({ seed, status }) => new Option(`seed ${seed} (${status})`)));
    seeds.hidden = cell.runs.length === 0;
    seeds.onchange = () => showRun(cell, cell.runs[seeds.selectedIndex]);
    dialog.showModal();
    showRun(cell, cell.runs[0]);
  });
}
