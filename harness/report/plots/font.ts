// The font of the plots. It has the widths of Helvetica, which a browser uses in its place, and Greek and symbols too.
import { createRequire } from 'node:module';
import { openSync, type Font } from 'fontkit';

export const FONT = openSync(
  createRequire(import.meta.url).resolve('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf'),
) as Font;

export const hasGlyph = (character: string): boolean => FONT.hasGlyphForCodePoint(character.codePointAt(0) as number);

/** In units of the font size. A browser finds a missing character elsewhere, and it is seldom wider than this. */
export function widthOf(character: string): number {
  return hasGlyph(character)
    ? FONT.glyphForCodePoint(character.codePointAt(0) as number).advanceWidth / FONT.unitsPerEm
    : 1.3;
}
