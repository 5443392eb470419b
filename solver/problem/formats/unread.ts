// Formats that people bring and carseq does not read. A file in one of them is not damaged.

const FORMATS: readonly (readonly [RegExp, string])[] = [
  [/<instance\b[^>]{0,200}XCSP3/, 'an XCSP3 model'],
  [/<presentation\b[^>]{0,400}XCSP/, 'an XCSP 2 model'],
  [/^\s*<(\?xml|!doctype|[a-z]+[\s>])/i, 'XML or a web page'],
  [/^p (cnf|wcnf) \d/m, 'a DIMACS formula'],
  [/^\* #variable= ?\d/m, 'a pseudo-Boolean (OPB) formula'],
  [/^\((set-logic|declare-fun|declare-const) /m, 'an SMT-LIB formula'],
  [/var_is_introduced|::\s?output_(array|var)|^constraint (int|bool)_\w+\(/m, 'a FlatZinc model'],
  [/^solve\b[^;]{0,400}\b(satisfy|minimize|maximize)\b/m, 'a MiniZinc model'],
  [/^(find|given) \w[\w, ]{0,200}:/m, 'an Essence specification'],
  [/^ROWS\n/m, 'an MPS model'],
  [/^(subject to|s\.t\.)\n/im, 'an LP model'],
  [/^[ \t]*(using CP;|dvar \w|subject to\s*\{)|=\s*\.\.\.\s*;/m, 'an OPL model'],
  [
    /^[ \t]*(nb|nr|num)_?(cars|options|confs|configs|configurations|classes|slots)\s*=[^\n]{0,80};|=\s*(#\[|\[\s*<)/im,
    'OPL data',
  ],
  [/^import (cp|sat|mip|smt|util|planner)\b[\w, ]{0,80}\.|^[a-z]\w*(\([^\n]{0,200}\))?\s*\??=>/m, 'a Picat model'],
  [/^:-\s*\w|^[a-z]\w*(\([^\n]{0,200}\))?\s*:-/m, 'a Prolog or ASP model'],
  [/^param \w+\s*:=/m, 'AMPL data'],
  [/^[a-z]\w*\([\w, .]{1,80}\)\.\s/m, 'a logic program (ASP or Prolog)'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer to a file'],
];

export function unreadFormat(text: string): string | undefined {
  if (/^\W{0,8}(Date\W{1,4}SeqRank|Ratio\W{1,4}Prio)/im.test(text)) {
    return 'this is one file of a ROADEF 2005 instance; name the folder that holds vehicles.txt and ratios.txt';
  }
  const format = FORMATS.find(([pattern]) => pattern.test(text))?.[1];
  return (
    format &&
    `this is ${format}, which carseq does not read; it reads CSPLib text, MiniZinc and Essence data, the JSON of PyCSP3 and CPMpy, and ROADEF 2005 folders`
  );
}
