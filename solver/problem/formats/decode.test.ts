import { expect, it } from 'vitest';
import { decodeText } from './decode.js';

const TEXT = `${'1;2\n'.repeat(100_000)}grün;5 €;4–72\n`;

it.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a byte order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['Latin-1 as Windows writes it', Buffer.from(TEXT.replace('€', '\x80').replace('–', '\x96'), 'latin1')],
])('reads %s, though only the last line has letters', (_, bytes) => {
  expect(decodeText('f', new Uint8Array(bytes)) === TEXT).toBe(true);
});

it('refuses UTF-16 without a byte order mark, and says what to do', () => {
  expect(() => decodeText('f', Buffer.from('1 2', 'utf16le'))).toThrow(/^f: .*save text as UTF-8/);
});
