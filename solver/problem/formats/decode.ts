import untypedIsUtf8 from 'isutf8';
import { decode } from 'whatwg-encoding';
import { InputError } from '../errors.js';

// The package's types declare a default export, but the package is CommonJS.
const isUtf8 = untypedIsUtf8 as unknown as typeof untypedIsUtf8.default;

/** A workbook is a zip archive (Excel, LibreOffice, Numbers), an OLE file (old Excel), or XML. */
function isWorkbook(bytes: Uint8Array): boolean {
  const latin1 = (part: Uint8Array): string => String.fromCharCode(...part);
  const head = latin1(bytes.subarray(0, 2048));
  if (head.startsWith('\xd0\xcf\x11\xe0')) return true;
  if (/^\W{0,3}<\?xml[^]*(office:spreadsheet|opendocument\.spreadsheet)/.test(head)) return true;
  // A zip archive lists its entries at its end.
  return (
    head.startsWith('PK\x03\x04') &&
    /xl\/work(book|sheets)|opendocument\.spreadsheet|Index\/.*\.iwa/.test(head + latin1(bytes.subarray(-8192)))
  );
}

/** The text of a file in UTF-8, UTF-16 or Latin-1, with "\n" line ends. */
export function decodeText(file: string, content: Uint8Array | string): string {
  if (typeof content !== 'string' && isWorkbook(content)) {
    const advice = 'in the spreadsheet, choose "Save As" and the type CSV, with a file for each sheet';
    throw InputError.at(file, undefined, `this is a spreadsheet workbook, which carseq does not read; ${advice}`);
  }
  // As in the WHATWG Encoding Standard, a byte order mark overrides the encoding that is named here.
  const raw = typeof content === 'string' ? content : decode(content, isUtf8(content) ? 'UTF-8' : 'windows-1252');
  let end = raw.length;
  // Old editors end a file with Ctrl-Z, and some transfers pad it with zeros.
  while (end > 0 && '\0\x1a\r\n'.includes(raw[end - 1])) end--;
  const text = raw.slice(0, end);
  if (text.includes('\0')) {
    throw InputError.at(file, undefined, 'this is not a text file; unpack an archive, and save text as UTF-8');
  }
  return `${text.replace(/\r\r\n|\r\n|[\r\u2028\u2029]/g, '\n').replace(/[\ufeff\u200b]/g, '')}\n`;
}

/** Blanks what a global pattern matches, and keeps the line numbers. */
export function blank(text: string, pattern: RegExp): string {
  return text.replace(pattern, (match) =>
    match
      .split('\n')
      .map(({ length }) => ' '.repeat(length))
      .join('\n'),
  );
}

/** A function from an offset in the text to its line, counted from 1. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0 && at + 1 < text.length; at = text.indexOf('\n', at + 1)) {
    starts.push(at + 1);
  }
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}
