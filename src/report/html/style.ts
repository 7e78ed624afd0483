const LIGHT = `color-scheme: light;
  --page: #f6f7f9; --panel: #fff; --code: #fbfbfc; --line: #dfe3e8; --text: #1c2430; --dim: #5c6675;
  --red: #c22334; --green: #17753a; --yellow: #9a5b00; --amber: #f0a91b; --cyan: #0a66b7;`;

const DARK = `color-scheme: dark;
  --page: #101318; --panel: #191d24; --code: #14171d; --line: #2d333d; --text: #e4e8ee; --dim: #98a2b1;
  --red: #ff8189; --green: #5fcf85; --yellow: #e6b84f; --amber: #e6b84f; --cyan: #74b8ff;`;

/** The page's style sheet. */
export const STYLE = `
:root { ${LIGHT} scroll-padding-top: 4rem; }
@media screen { :root[data-theme=dark] { ${DARK} } }
@media screen and (prefers-color-scheme: dark) { :root:not([data-theme=light]) { ${DARK} } }

[data-status=passed], .green, .expected, #coverage { --tone: var(--green); --fill: var(--tone); }
[data-status=failed], .red, .actual, .missed, #failures, .failures, [data-own=failed] > * > summary { --tone: var(--red); --fill: var(--tone); }
[data-status=flaky], [data-status=not-run], [data-status=empty], [data-own=flaky] > * > summary, .yellow, .blamed, #flaky, .notices {
  --tone: var(--yellow); --fill: var(--amber); }
[data-status=pending], [data-status=expected-failure], .cyan, #slowest { --tone: var(--cyan); --fill: var(--tone); }
:root, [data-status=disabled] { --tone: var(--dim); --fill: var(--tone); }
.tag, .expected, .actual, .blamed, .missed, .notices, label:has(:checked) {
  background: color-mix(in srgb, var(--fill) 12%, transparent); }

* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible, label:has(:focus-visible) { outline: 2px solid var(--cyan); outline-offset: 1px; }
body { margin: 0; background: var(--page); color: var(--text); overflow-wrap: anywhere;
  font: 15px/1.5 system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif; }
main, nav div { max-width: 62rem; margin: auto; padding: 0 1.25rem; }
main { padding-bottom: 4rem; }
h1, h2, h3, p, ul, ol, pre { margin: 0; padding: 0; list-style: none; }
h1 { display: flex; gap: 1rem; align-items: center; font-size: 1.9rem; letter-spacing: -.02em; }
h2 { margin: 2.25rem 0 .75rem; font-size: 1.2rem; }
section > p { margin: -.5rem 0 .75rem; }
code, pre { font: 13px/1.55 ui-monospace, SFMono-Regular, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
code, small, .dim, .count, output, ::placeholder { color: var(--dim); }
small { display: block; font-size: 13px; }
bdi, .notices p { white-space: pre-wrap; }
code, .tag, pre span { unicode-bidi: isolate; }
mark { border-radius: 2px; color: inherit; background: color-mix(in srgb, var(--amber) 45%, transparent); }
button, input { font: inherit; color: inherit; background: var(--panel); border: 1px solid var(--line);
  border-radius: 6px; padding: .35rem .75rem; }
button, summary, label { cursor: pointer; }
.panel, .card { background: var(--panel); border: 1px solid var(--line); border-radius: 8px; }
.panel:not(:has(> :not([hidden]))) { display: none; }
.long { content-visibility: auto; contain-intrinsic-block-size: calc(var(--rows) * 1.7rem); }
.tag { padding: 1px .5rem; border-radius: 1rem; font-size: 12px; font-weight: 600; white-space: nowrap;
  color: var(--tone); }

nav { position: sticky; top: 0; z-index: 1; background: var(--panel); border-bottom: 1px solid var(--line); }
nav div { display: flex; flex-wrap: wrap; gap: 0 1.4rem; align-items: center; min-height: 2.9rem; }
nav a { color: inherit; font-weight: 500; text-decoration: none; }
nav a:hover { text-decoration: underline; }
nav button { margin-left: auto; padding: .15rem .6rem; font-size: 13px; color: var(--dim); }

.overview { display: grid; gap: .5rem; margin-top: 2rem; }
.verdict { flex: none; padding: .15rem .85rem; border-radius: 1rem; font-size: .95rem; letter-spacing: 0;
  color: var(--panel); background: var(--tone); }
.figures { display: flex; flex-wrap: wrap; gap: .25rem 2.25rem; margin: .5rem 0 .25rem; color: var(--dim); }
.figures b { display: block; font-size: 1.7rem; line-height: 1.15; color: var(--tone); }
.overview > .dim { font-size: 13px; }
.shares { display: flex; gap: 2px; height: 8px; border-radius: 4px; overflow: hidden; }
.shares i { min-width: 6px; background: var(--fill); }
.notices { padding: .5rem .9rem; border-left: 3px solid var(--fill); border-radius: 4px; }

.card { margin-bottom: .9rem; border-left: 3px solid var(--fill); overflow: hidden; }
.card header { display: flex; flex-wrap: wrap; gap: .2rem .6rem; align-items: baseline; padding: .65rem 1rem; }
.card header code, .outline code { margin-left: auto; }
h3 { font-size: 1em; font-weight: 600; }
h3 b { margin-right: .35rem; color: var(--tone); }
h3 span { font-weight: 400; }
h3 span::after { content: '\\a0›' / ''; color: var(--dim); }
pre { padding: .75rem 1rem; border-top: 1px solid var(--line); background: var(--code); white-space: pre-wrap;
  overflow-x: auto; }
.red, .green, .yellow, .cyan { color: var(--tone); }
.bold { font-weight: 700; }
.row { display: inline-block; min-width: calc(100% + 2rem); margin: 0 -1rem; padding: 0 1rem; white-space: pre; }
.changed { border-radius: 2px; color: var(--panel); background: var(--tone); }

form, form div { display: flex; flex-wrap: wrap; gap: .5rem; align-items: center; }
form { margin-bottom: .75rem; }
form > input { flex: 1; min-width: 0; }
form div { width: 100%; }
output { margin-left: auto; font-size: 13px; }
label { padding: .15rem .7rem; border: 1px solid var(--line); border-radius: 1rem; font-size: 13px; background: var(--panel); }
label b { color: var(--tone); }
label input { position: absolute; opacity: 0; }
label:has(:checked) { border-color: var(--tone); }

summary { list-style: none; outline-offset: -2px !important; }
summary::-webkit-details-marker { display: none; }
summary > :first-child::before { content: ''; display: inline-block; width: 6px; height: 6px; margin: 0 .75rem 2px .15rem;
  border: solid var(--dim); border-width: 0 2px 2px 0; rotate: -45deg; }
[open] > summary > :first-child::before { rotate: 45deg; }
.outline > ul > li { padding: .55rem 1rem; box-shadow: 0 -1px var(--line); }
.outline { overflow: hidden; }
.outline summary { display: flex; flex-wrap: wrap; gap: 0 .5rem; align-items: baseline; padding: .15rem 0; }
.outline summary b { font-weight: 600; }
.outline details > :not(summary) { margin-left: 1.3rem; }
.count { font-size: 13px; }
#elsewhere > p { margin: 1.25rem 0 .5rem; }
.skipped { display: flex; flex-wrap: wrap; gap: 0 .5rem; align-items: baseline; color: var(--dim); }
.skipped b { margin-left: 1.3rem; font-weight: 600; }
.spec { padding: .12rem 0 .12rem 1.3rem; }
.spec::before { content: '○' / ''; float: left; margin-left: -1.3rem; color: var(--tone); font-weight: 700; }
.spec[data-status=passed]::before { content: '✓' / 'passed: '; }
.spec[data-status=flaky]::before, .spec[data-status=expected-failure]::before { content: '✓' / ''; }
.spec[data-status=failed]::before { content: '✕' / ''; }
.spec[data-status=disabled], .spec[data-status=pending] { color: var(--dim); }
.spec .tag { margin-left: .25rem; }

.cells { display: grid; grid-template-columns: 1fr 8rem; grid-auto-flow: column; grid-auto-columns: 4.75rem;
  gap: .75rem; align-items: center; padding: .45rem 1rem; font-variant-numeric: tabular-nums; }
.cells > :nth-child(n + 3) { text-align: right; white-space: nowrap; }
.cells > code { color: inherit; }
li.cells > code { padding-left: 1.3rem; }
#slowest li + li, #coverage li, .total { border-top: 1px solid var(--line); }
#coverage details p { padding: 0 1rem .5rem 2.3rem; font-size: 13px; color: var(--dim); }
.head { font-size: 13px; color: var(--dim); }
.total, .total code { font-family: inherit; font-size: 1em; font-weight: 600; }
.bar { height: 6px; border-radius: 3px; background: var(--line); overflow: hidden; }
.bar i { display: block; height: 100%; background: var(--tone); }

@media (max-width: 40rem) {
  nav { position: static; padding: .5rem 0; }
  .cells { grid-template-columns: 1fr; grid-auto-columns: 3.6rem; font-size: 13px; }
  .cells > :nth-child(2) { display: none; }
  #coverage .cells { grid-template-columns: repeat(3, 1fr); grid-auto-flow: row; gap: .1rem .75rem; }
  #coverage .cells > :first-child { grid-column: 1 / -1; }
  #coverage .head > :first-child { display: none; }
  .cells .tag { display: inline-block; }
}
@media print {
  nav, form { display: none; }
  body { background: none; print-color-adjust: exact; }
  .long { content-visibility: visible; }
}
`;
