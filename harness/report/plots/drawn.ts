// Draws a report's figures, for the page and as files. Only this module loads the libraries that draw and make PDF.
import type { FileContent } from '../../system/files.js';
import { blocksOf, ofKind, type Block } from '../contents.js';
import { viewNotes, type Report } from '../model.js';
import { withNotes } from './canvas.js';
import type { Figure } from './figure.js';
import { spellMissing, withRoomForCodes } from './font.js';
import * as library from './library.js';
import { toPdf } from './pdf.js';

export interface Plots {
  readonly drawn: ReadonlyMap<Block, { readonly figures: readonly Figure[]; readonly omissions: readonly string[] }>;
  readonly endings: readonly ('svg' | 'pdf')[];
  readonly files: readonly (readonly [name: string, content: () => FileContent])[];
}

export function drawPlots(report: Report): Plots {
  /** The plot as a file: with its notes, and without the curves that only the page shows. */
  const standalone = ({ svg, notes = [] }: Figure): string =>
    withNotes(svg.replace(/<g [^>]*class="optional-\d+".*?<\/g>/gs, ''), [...notes, ...viewNotes(report)]);
  const drawn = ofKind(blocksOf(report), 'figures').map((block) => {
    const omissions: string[] = [];
    return [block, { figures: block.draw(library, omissions), omissions }] as const;
  });
  // PDF files are slow to make, so they wait until no more runs come in.
  const endings: Plots['endings'] = report.reloadSeconds === undefined ? ['svg', 'pdf'] : ['svg'];
  const files = drawn.flatMap(([block, { figures }]) =>
    figures.flatMap((figure, f): Plots['files'] => {
      const svg = standalone(figure);
      // A character's code is wider than the character, so a PDF that has one needs a layout of its own.
      const forPdf = (): string =>
        spellMissing(svg) === svg ? svg : withRoomForCodes(() => standalone(block.draw(library, [])[f]));
      const contents = { svg: () => `${svg}\n`, pdf: () => toPdf(forPdf()) };
      return endings.map((ending) => [`plots/${figure.name}.${ending}`, contents[ending]]);
    }),
  );
  return { drawn: new Map(drawn), endings, files };
}
