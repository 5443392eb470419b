// A line as options by slots, with its stalls or overloads marked. `solve` and the report page share `lineSvg` and
// `overloadsOf`; the page gets their source text, so they use nothing from outside their own bodies.
import type { Instance, Line } from '../../../solver/problem/instance.js';

/** Per slot, a string of 0s and 1s, or null for a stall. */
export interface LinePicture {
  readonly options: Instance['options'];
  readonly slots: readonly (string | null)[];
}

export function classPatterns({ classes }: Instance): Record<number, string> {
  return Object.fromEntries(classes.map(({ id, options }) => [id, options.map(Number).join('')]));
}

/** Per option: its label, and per slot whether its car needs the option within an overloaded window. */
export function overloadsOf({ options, slots }: LinePicture): { label: string; overloaded: boolean[] }[] {
  return options.map(({ capacity, window }, o) => {
    const needed = slots.map((pattern) => pattern?.[o] === '1');
    const overloaded = slots.map(() => false);
    for (let end = 0, load = 0, marked = 0; end < slots.length; end++) {
      load += Number(needed[end]) - Number(needed[end - window] ?? 0);
      if (end < window - 1 || load <= capacity) continue;
      for (marked = Math.max(marked, end - window + 1); marked <= end; marked++) overloaded[marked] = needed[marked];
    }
    return { label: `option ${o + 1} (${capacity}/${window})`, overloaded };
  });
}

export function pictureOf(instance: Instance, line: Line): LinePicture {
  const patterns = classPatterns(instance);
  return { options: instance.options, slots: line.map((id) => (id === null ? null : patterns[id])) };
}

export function lineSvg(picture: LinePicture, findOverloads: typeof overloadsOf): string {
  const [options, { slots }] = [findOverloads(picture), picture];
  const violated = options.some(({ overloaded }) => overloaded.includes(true));
  const perBand = slots.length <= 125 ? slots.length : 100;
  const [left, cell, pitch] = [120, 8, 14];
  const bandHeight = options.length * pitch + 26;
  const bottom = Math.ceil(slots.length / perBand) * bandHeight + 6;
  const [width, height] = [Math.max(500, left + perBand * cell + 16), bottom + 22];
  const text = (x: number, y: number, anchor: string, content: string | number): string =>
    `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`;
  const box = (x: number, y: number, w: number, h: number): string => `M${x} ${y}h${w}v${h}h${-w}z`;
  const paths = { ground: '', cars: box(left + 60, bottom + 3, 7, 12), stalls: box(left + 210, bottom + 3, 7, 12) };
  let labels =
    text(left, bottom + 13, 'start', 'Slot') +
    text(left + 72, bottom + 13, 'start', 'car needs the option') +
    text(left + 222, bottom + 13, 'start', violated ? 'in an overloaded window' : 'stall');
  slots.forEach((pattern, slot) => {
    const x = left + (slot % perBand) * cell;
    const y = 6 + Math.floor(slot / perBand) * bandHeight;
    options.forEach(({ label, overloaded }, o) => {
      if (pattern?.[o] === '1') {
        paths[overloaded[slot] ? 'stalls' : 'cars'] += box(x, y + o * pitch, cell - 1, pitch - 2);
      }
      if (slot % perBand > 0) return;
      labels += text(left - 8, y + o * pitch + 10, 'end', label);
      paths.ground += box(x, y + o * pitch, Math.min(perBand, slots.length - slot) * cell - 1, pitch - 2);
    });
    if (pattern === null) paths.stalls += box(x, y - 3, cell - 1, options.length * pitch + 4);
    if (slot === 0 || slot % 10 === 9) {
      labels += text(x + cell / 2, y + options.length * pitch + 13, 'middle', slot + 1);
    }
  });
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
    `font-family="Helvetica, Arial, sans-serif" font-size="11" fill="#222"><title>Options by slots, with the ${violated ? 'overloads' : 'stalls'} marked</title>` +
    `<rect width="100%" height="100%" fill="#fff"/><path fill="#eef1f4" d="${paths.ground}"/><path class="cars" fill="#0072b2" d="${paths.cars}"/>` +
    `<path class="${violated ? 'overloads' : 'stalls'}" fill="#e69f00" d="${paths.stalls}"/>${labels}</svg>`
  );
}

export function lineText(picture: LinePicture, columns: number): string {
  const [options, { slots }] = [overloadsOf(picture), picture];
  const margin = Math.max(4, ...options.map(({ label }) => label.length)) + 1;
  const perBand = Math.max(10, 10 * Math.floor((columns - margin) / 10));
  const bands = Array.from({ length: Math.ceil(slots.length / perBand) }, (_, band) => {
    const part = slots.slice(band * perBand, (band + 1) * perBand);
    const ruler = part.map((_, i) => (i % 10 === 0 ? String(band * perBand + i + 1).padEnd(10) : '')).join('');
    const rows = options.map(
      ({ label, overloaded }, o) =>
        label.padEnd(margin) +
        part
          .map((pattern, i) =>
            pattern === null ? '|' : overloaded[band * perBand + i] ? 'X' : pattern[o] === '1' ? '█' : '·',
          )
          .join(''),
    );
    return ['slot'.padEnd(margin) + ruler.trimEnd(), ...rows].join('\n');
  });
  return `${bands.join('\n\n')}\n█ needs the option   ${options.some(({ overloaded }) => overloaded.includes(true)) ? 'X in an overloaded window' : '| stall'}\n`;
}
