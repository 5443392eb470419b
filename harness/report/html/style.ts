const SHADES = ['#fff', '#eef5fc', '#dceaf7', '#c4dcf1', '#a5cbe7', '#7fb6dc', '#5ba0d0', '#2b73b3', '#14528f'];

export const STYLE = `
:root { color-scheme: light; --line: #dde2e7; --soft: #56616c; --blue: #0b62a4 }
* { box-sizing: border-box }
body { margin: 0; font: 15px/1.5 system-ui, sans-serif; color: #1c2329; background: #f4f6f8 }
header, main { max-width: 1220px; margin: auto; padding: 0 20px }
header { padding-top: 28px }
h1 { margin: 0; font-size: 28px; line-height: 1.2 }
h2 { margin: 0 0 12px; font-size: 20px; line-height: 1.3 }
h3 { margin: 24px 0 8px; font-size: 15px }
h1, h2, h3, p, dd, dt, li, figcaption { overflow-wrap: anywhere }
header p, small, .note, figcaption { color: var(--soft) }
a { color: var(--blue) }
section { margin: 18px 0; padding: 22px 24px; background: #fff; border: 1px solid var(--line); border-radius: 8px }
.state { margin: 8px 0; padding: 8px 12px; border-left: 4px solid; border-radius: 3px }
.good { border-color: #009e73; background: #e9f7f2 }
.bad { border-color: #d55e00; background: #fdf0e6 }
dl { display: grid; grid-template-columns: fit-content(32%) 1fr; gap: 8px 24px; margin: 14px 0 0 }
dt { font-weight: 600 }
dd { margin: 0 }
dd p { margin: 0 0 4px }
.answers dd:only-child { grid-column: 1 / -1 }
.answers p:first-child { font-weight: 600 }
abbr { text-decoration: underline dotted var(--soft); text-underline-offset: 3px; cursor: help }
b { font-weight: 600 }
td b { font-weight: 700 }
.claims { margin: 0; padding: 0; list-style: none }
.claims li { display: grid; grid-template-columns: 160px 1fr; gap: 2px 14px; align-items: start; padding: 7px 0; border-top: 1px solid var(--line) }
.verdict { padding: 2px 8px; border-radius: 4px; font-size: 13px; text-align: center; background: #e9ecef }
.verdict.mixed { background: #ffe2a8 }
.verdict.good { background: var(--blue); color: #fff }
.verdict.bad { background: #b34a00; color: #fff }
.scroll { overflow-x: auto }
@media (min-width: 701px) { tbody wbr { display: none } }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { padding: 4px 11px; text-align: right }
thead th { border-bottom: 1.5px solid #1c2329; font-weight: 600; vertical-align: bottom }
tbody tr { border-bottom: 1px solid var(--line) }
tr > :first-child { position: sticky; left: 0; z-index: 1; text-align: left; padding-left: 0; background: #fff }
thead th { white-space: normal }
.sort { text-align: inherit }
.setting { display: inline-block; max-width: 100% }
tfoot { border-top: 2px solid #1c2329 }
tfoot th { font-weight: 600 }
.groups th[colspan] { padding-bottom: 2px; border-bottom: 1px solid var(--soft); border-left: 10px solid #fff; text-align: center }
.groups th:not([colspan]) { border: 0 }
tbody th { font-weight: 400 }
tbody th + th { border-left: 1px solid var(--line) }
tbody th, th.label { text-align: left }
.tall { max-height: min(620px, 80vh); overflow-y: auto }
.tall thead { position: sticky; top: 0; z-index: 2; background: #fff; box-shadow: 0 1.5px #1c2329 }
.tall tfoot { position: sticky; bottom: 0; z-index: 2; background: #fff; box-shadow: 0 -1.5px #1c2329 }
.sort { padding: 0; border: 0; background: none }
.sort:hover { color: var(--blue) }
[aria-sort=ascending] .sort::after { content: ' ▲' }
[aria-sort=descending] .sort::after { content: ' ▼' }
.filter { display: flex; flex-wrap: wrap; gap: 6px; align-items: center; margin: 8px 0; font-size: 13px }
.filter input { width: 17em; padding: 3px 10px; border: 1px solid var(--line); border-radius: 4px; font: inherit }
.filter output { color: var(--soft) }
.filter .active { color: #b34a00; font-weight: 600 }
.curves { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(360px, 100%), 1fr)); gap: 2px 16px; font-size: 13px }
.curves label { display: flex; gap: 4px; align-items: baseline; cursor: pointer; overflow-wrap: anywhere }
[class^=optional-] { display: none }
section:has(.curves) [class^=legend-] { cursor: pointer; pointer-events: bounding-box }
figure > [class^=legend-] { display: block; padding-left: 7px; font-size: 12px; overflow-wrap: anywhere }
.off { opacity: .3 }
.swatch { padding: 1px 6px; border-radius: 3px }
.swatch:not(.failed) { color: #1c2329 }
td small { color: inherit; opacity: .8 }
thead th:not(.label):not(:first-child) { padding-inline: 6px }
td:not([class]) { padding-inline: 14px 6px }
td[class] { text-align: center; border: 1px solid #fff }
${SHADES.map((colour, i) => `.s${i} { background: ${colour}${i > 6 ? '; color: #fff' : ''} }`).join('\n')}
.unsolved { background: #fdf0e6 }
.failed { background: #b34a00; color: #fff }
.matrix td { padding: 0; text-align: center }
.matrix thead th:not(.label) { padding: 6px 0; text-align: center; font-size: 12px; font-weight: 400 }
.matrix thead th:not(.label) span { display: inline-block; white-space: nowrap; writing-mode: vertical-rl; transform: rotate(180deg) }
button, select { font: inherit; color: inherit; cursor: pointer }
.matrix td button { width: 100%; min-width: 54px; padding: 4px 6px; border: 0; background: none; font-size: 13px }
.matrix td button:hover { outline: 2px solid #1c2329; outline-offset: -2px }
.note, figcaption { margin: 8px 0 0; font-size: 13px }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(350px, 100%), 1fr)); gap: 20px 16px; margin: 22px 0 14px }
figure { margin: 0; min-width: 0 }
figure.wide { grid-column: 1 / -1 }
figure:not(.wide) { max-width: 480px }
figure:not(.wide) > svg { width: 100% }
svg.plot { display: block; max-width: 100%; height: auto }
.switch { display: inline-flex; gap: 4px; margin-left: 6px }
.switch button, dialog button, select { padding: 3px 10px; border: 1px solid var(--line); border-radius: 4px; background: #fff }
.switch button { padding: 0 8px }
body.log [data-scale=log], body.linear [data-scale=linear] { background: var(--blue); color: #fff }
body.log figure.linear, body.linear figure.log, pre:empty, .note:has(+ pre:empty) { display: none }
pre { margin: 8px 0; padding: 10px 12px; overflow-x: auto; background: #f4f6f8; border-radius: 4px; font-size: 13px }
summary { margin-top: 8px; color: var(--blue); cursor: pointer; overflow-wrap: anywhere }
details[open] { margin-bottom: 18px }
details[open] > summary { margin-bottom: 8px }
#paused { position: fixed; right: 12px; bottom: 4px; z-index: 3 }
body[data-reload] { padding-bottom: 100vh }
dialog { width: min(1140px, 96vw); max-width: none; padding: 0; border: 0; border-radius: 8px }
dialog > div { padding: 20px 24px }
dialog::backdrop { background: #1c232988 }
dialog form { display: flex; flex-wrap: wrap; gap: 10px; align-items: start }
dialog h2 { flex: 1 1 240px; margin: 0 }
@media (max-width: 700px) {
  header, main { padding-inline: 8px }
  section, dialog > div { padding: 14px 12px }
  dl, .claims li { grid-template-columns: 1fr; gap: 2px }
  dd { margin-bottom: 10px }
  .verdict { justify-self: start }
  th, td { padding: 4px 7px }
  tbody th { white-space: normal; overflow-wrap: break-word; max-width: 55vw }
  tbody th:first-child { min-width: 34vw }
  td:not([class]) { padding-inline: 8px 4px }
}
`;
