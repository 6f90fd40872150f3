/** How many rows of a long table show until it is unfolded. */
export const FOLDED_ROWS = 10;

/** The style sheet of an HTML report: light, dark and on paper. Its switches are check boxes, not scripts. */
export const REPORT_STYLE = `
:root { color-scheme: light dark; --ink: #1f2328; --paper: #fff; --soft: #f5f7f9; --rule: #d5dbe1;
  --dim: #59636e; --keyword: #a4265c; --literal: #0550ae; --string: #0a6b3d; --alert: #b35300 }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e6edf3; --paper: #0d1117; --soft: #161b22; --rule: #353c45;
    --dim: #9ba5b0; --keyword: #ff8fb5; --literal: #79c0ff; --string: #7fdba4; --alert: #ffab5e }
}
body { margin: 0 auto; padding: 1rem 1rem 4rem; max-width: 54rem; color: var(--ink);
  background: var(--paper); font: 16px/1.55 system-ui, sans-serif }
h1 { line-height: 1.2 }
h2 { margin-top: 2.2em; border-bottom: 1px solid var(--rule) }
a { color: var(--literal) }
main { overflow-wrap: break-word }
header { display: flex; gap: 1rem; justify-content: space-between; color: var(--dim); font-size: .9rem }
label { white-space: nowrap; cursor: pointer }
body:has(#code:not(:checked)) .code { display: none }
nav { margin: 2rem 0; padding: .7rem 1rem; background: var(--soft); border-radius: 6px; font-size: .9rem }
nav ul { margin: .3rem 0 0; padding: 0; list-style: none; columns: 18rem }
nav li { padding: .15rem 0; line-height: 1.3; break-inside: avoid }
nav a { text-decoration: none }
.findings h2 { margin-top: 1em }
.tally { font-weight: 600 }
.narrow { display: none }
.long > label, .moved, .output > table + p { color: var(--dim); font-size: .8rem }
.long > .output { margin-bottom: .2rem }
header strong { color: var(--alert) }
pre { margin: .4rem 0; padding: .7rem; overflow-x: auto; background: var(--soft); border-radius: 6px;
  font-size: .8rem; line-height: 1.45 }
code { font-family: ui-monospace, Menlo, Consolas, monospace }
summary { color: var(--dim); font-size: .8rem; cursor: pointer }
.output { margin: .8rem 0; overflow-x: auto }
.output p { margin: .4rem 0 }
svg { max-width: 100%; height: auto }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .6rem; border-bottom: 1px solid var(--rule); vertical-align: top }
.output th, .output td { text-align: right }
th { text-align: left }
blockquote { margin: .5rem 0; padding-left: .8rem; border-left: 3px solid var(--alert) }
math { font-size: 1.08em }
math[display="block"] { margin: .8rem 0; overflow: auto hidden; padding: .4rem 0 }
mtd { padding: .2em .15em }
mtable[columnalign^="right left"] mtd:nth-child(odd) { text-align: -webkit-right }
mtable[columnalign^="right left"] mtd:nth-child(even) { text-align: -webkit-left }
.hljs-keyword { color: var(--keyword) }
.hljs-number, .hljs-literal, .hljs-built_in { color: var(--literal) }
.hljs-string { color: var(--string) }
.hljs-comment { color: var(--dim) }
@media screen {
  .long:not(:has(:checked)) tbody tr:nth-child(n + ${FOLDED_ROWS + 1}) { display: none }
  .output td:not([style]) { white-space: nowrap }
}
@media screen and (min-width: 78rem) {
  body:has(nav) { padding-left: 18rem }
  nav, header label { position: fixed; left: calc(50% - 35.5rem); width: 15rem }
  nav { top: 3rem; max-height: calc(100vh - 4rem); overflow-y: auto; margin: 0; padding: 0; background: none }
  nav ul { columns: auto }
}
@media screen and (max-width: 36rem) {
  h1 { font-size: 1.5rem }
  .wide { display: none }
  .narrow { display: block }
  /* A chart scrolls sideways rather than shrink until its text cannot be read. */
  .output:not(.narrow) > svg { max-width: 38rem }
  main > table { display: block; overflow-x: auto }
  table { font-size: .75rem }
  th, td { padding: .2rem .3rem }
}
@page { margin: 16mm }
@media print {
  body { max-width: none; padding: 0; font-size: 10pt }
  label, details:not([open]), .code summary { display: none }
  a { color: inherit; text-decoration: none }
  h1, h2, h3, thead, .output > p:has(+ table) { break-after: avoid }
  svg, tr, nav, math, .output:has(> svg), :not(.long) > .output:has(> table) { break-inside: avoid }
  .output, pre, math[display="block"] { overflow: visible }
  svg { display: block; max-height: 300mm; zoom: .8 }
  pre { white-space: pre-wrap; font-size: 7.5pt }
  table { font-size: 8pt }
  th, td { padding: .1rem .35rem }
  /* A table that is wider than the paper breaks its words, so that no column is cut off. */
  th, td[style] { overflow-wrap: anywhere }
  table:has(th:nth-child(11)) { font-size: 6.5pt }
}
`;
