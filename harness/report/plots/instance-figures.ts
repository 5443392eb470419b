// The plots of a table that show its instances one by one.
import { isRelative } from '../../../solver/problem/objective.js';
import { figuresByInstance } from '../../analysis/by-instance.js';
import { featuresOf } from '../../analysis/features.js';
import { formatCount, plural } from '../../text/numbers.js';
import type { Section } from '../model.js';
import { axisLabel, drawProfile, drawScaling, drawScatter, type Subject } from './by-instance.js';
import type { Figure } from './figure.js';
import { leadingOf, leftOutNotes, selectSeries } from './series.js';

/** A plot of more points is neither read nor small. */
const LIMITS = { instances: 2000, optionalPoints: 2000, scatterPlots: 3 };

/** Undefined where there is nothing to draw, or too much. */
function subjectOf(section: Section, omissions: string[]): (Subject & Pick<Figure, 'notes' | 'empty'>) | undefined {
  const { data, measure } = section;
  const instances = data.reference.distinct.map((i) => data.instances[i]);
  if (instances.length > LIMITS.instances) {
    omissions.push(`The plots by instance are drawn for up to ${formatCount(LIMITS.instances)} instances.`);
    return undefined;
  }
  const selection = selectSeries(section);
  // Scores are drawn on a logarithmic axis, which has no 0.
  const floor = measure === 'cost' && isRelative(data.table.compareBy) ? 1 : 0;
  const series = selection.series
    .slice(0, leadingOf(selection.series).length + Math.floor(LIMITS.optionalPoints / instances.length))
    .map((one) => ({ ...one, figures: figuresByInstance(data, one.row, measure).map((f) => Math.max(floor, f)) }))
    .filter(({ figures }) => measure === 'par2' || figures.every(Number.isFinite));
  if (leadingOf(series).length === 0) return undefined;
  return {
    table: data.table,
    measure,
    instances,
    series,
    key: selection.key ? [`${selection.key}:`] : [],
    notes: leftOutNotes(selection, series, 'for a run without a sequence'),
    empty: new Set(leadingOf(series).flatMap(({ figures }) => figures)).size < 2,
  };
}

const quantityOf = (subject: Subject): string => `${axisLabel(subject).toLowerCase()} over the seeds`;

export function profileFigures(section: Section, omissions: string[]): Figure[] {
  const subject = subjectOf(section, omissions);
  if (!subject || leadingOf(subject.series).length < 2) return [];
  const { series, notes = [], empty } = subject;
  const hasOptional = series.some(({ optional }) => optional);
  return [
    {
      name: 'profile',
      caption:
        'Performance profile (Dolan and Moré, 2002): the share of instances on which a configuration is that close to the best. Higher is better.',
      notes: [...notes, ...(hasOptional ? [`The best is that of ${plural(series.length, 'configuration')}.`] : [])],
      svg: drawProfile(subject),
      empty: empty || new Set(series.map(({ figures }) => figures.join())).size < 2,
    },
  ];
}

export function scatterFigures(section: Section, omissions: string[]): Figure[] {
  const subject = subjectOf(section, omissions);
  const leading = leadingOf(subject?.series ?? []);
  const base = leading.find(({ row }) => row === section.data.reference);
  if (!subject || !base) return [];
  const rivals = section.ranked.flatMap(({ row }) => leading.find((one) => one.row === row && one !== base) ?? []);
  return rivals.slice(0, LIMITS.scatterPlots).map((own, place) => ({
    name: `scatter-${place + 1}`,
    caption: `Scatter plot: ${quantityOf(subject)} of ${own.label} against that of ${base.label}, with a point per instance.`,
    svg: drawScatter(subject, own, base),
    empty: subject.empty,
  }));
}

export function scalingFigures(section: Section, omissions: string[]): Figure[] {
  const subject = subjectOf(section, omissions);
  if (!subject) return [];
  const folder = section.data.reference.configuration.origin ?? section.folder;
  const features = subject.instances.map((instance) => featuresOf(folder, instance));
  return (['cars', 'utilisation'] as const).flatMap((name) => {
    const values = features.flatMap((one) => one[name] ?? []);
    if (values.length < features.length || new Set(values).size < 2) return [];
    const caption = `Scaling plot: ${quantityOf(subject)} against ${name}, with a point per instance.`;
    return { name, caption, notes: subject.notes, svg: drawScaling(subject, { name, values }), empty: subject.empty };
  });
}
