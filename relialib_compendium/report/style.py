"""The report's style sheets: for a wide screen, for a phone and for A4 paper."""

from ..verdicts.wording import MARKS

_COLOURS = "".join(f".{v} {{ --verdict: {c}; color: {c} }}\n" for v, (_, c) in MARKS.items())

_SCREEN = """
body { font: 16px/1.55 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 62rem; margin: 0 auto; padding: 0 1rem 4rem }
nav { padding: .8rem 0; border-bottom: 1px solid #ccc; display: flex; flex-wrap: wrap; gap: 0 1.1rem;
      font-size: 14px }
a { color: #005a8e } h2 { margin-top: 2.2rem } img { max-width: 100%; display: block; margin: 1rem 0 }
table { border-collapse: collapse; font-size: 14px; margin: .8rem 0; display: block; overflow-x: auto }
th, td { border-bottom: 1px solid #ddd; padding: .3rem .6rem; text-align: left; vertical-align: top }
th { background: #f2f2f2 } caption { font-weight: bold; white-space: nowrap }
table:has(th:nth-child(10)) :is(th, td) { font-size: 12px; padding: .3rem .25rem }
tr, td { scroll-margin: 40vh 2rem } tr:target, td:target { background: #fff3c4 }
pre { font-size: 13px; padding: .6rem .8rem; margin: .6rem 0; overflow-x: auto; background: #f6f8fa }
pre.output { background: none; border-left: 3px solid #ccc; white-space: pre-wrap }
aside.notice { background: #fff3c4; padding: 0.1em 1em }
details { margin: .6rem 0 } summary { color: #005a8e; cursor: pointer }
code { font-size: .92em } p code, li code { overflow-wrap: anywhere }
/* A shadow shows at each edge where there is more. The white that scrolls along hides it at the ends. */
math[display=block] { margin: .6rem 0; padding: .4rem 0; overflow-x: auto; overflow-y: hidden; background:
  linear-gradient(white, white) left / 2em 100% no-repeat local, linear-gradient(white, white) right / 2em 100% no-repeat local,
  linear-gradient(to right, #888, #fff0) left / 1.2em 100% no-repeat, linear-gradient(to left, #888, #fff0) right / 1.2em 100% no-repeat }
mtd[columnalign=right] { text-align: -webkit-right; padding-right: 0 } mtd[columnalign=left] { text-align: left }
mtd[columnalign=right] + mtd { padding-left: 0 } [mathvariant*=bold] { font-weight: bold }
.contents { font-size: 14px } .contents a { display: block; margin: .3rem 0; line-height: 1.25; text-decoration: none }
.contents .level-3 { margin-left: 1rem } .paper-table a { text-decoration: none }
.paper-table { margin: 1rem 0; padding: .1rem 1rem; border: 1px solid #ccc }
.number, .badge { white-space: nowrap } .listing td:last-child { width: 42% }
b.badge { background: var(--verdict); color: white; padding: .05em .35em; border-radius: 3px }
.key { font-size: 14px } .key dd { margin: 0 }
.key dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem .6rem; margin: .6rem 0 }
#tiles section { display: flex; flex-wrap: wrap; align-items: end; gap: 0 .6rem; margin: .3rem 0 }
#tiles section > b { width: 4.1rem; font-size: 14px } #tiles p { font-size: 14px; margin: .6rem 0 }
#tiles small { display: block; font-size: 12px; color: #555 }
#tiles a { display: inline-block; width: 16px; line-height: 22px; margin: 0 1px 1px 0; font-size: 13px;
           background: var(--verdict); color: white; text-align: center; text-decoration: none }
#tiles a.round { border-radius: 11px } #tiles a:hover { outline: 2px solid black }
"""

# Where there is room, the contents stand open beside the text.
_WIDE = """
@media screen and (min-width: 82rem) {
  body:has(nav, .contents) { padding-left: 17rem }
  .contents { position: fixed; top: .3rem; width: 14.5rem; margin-left: -16rem; max-height: 96vh; overflow-y: auto }
  .contents::details-content { content-visibility: visible } .contents summary { list-style: none; font-weight: bold }
}
"""

# A row of a wide table folds into lines of two cells, each under the heading of its column.
# The cells that hold results have several lines, and start a line of their own.
_PHONE = """
@media screen and (max-width: 40rem) {
  body { font-size: 15px; line-height: 1.4 } h1 { font-size: 1.4rem; margin: .5rem 0 } p { margin: .6rem 0 }
  h2 { font-size: 1.2rem } h3 { font-size: 1.05rem } ul, ol { padding-left: 1.6rem }
  nav { flex-wrap: nowrap; white-space: nowrap; overflow-x: auto; padding: .5rem 0 }
  #tiles section > b { width: 100% } #tiles a { width: 22px }
  .key dl { display: block } .key dt { float: left; clear: left; margin-right: .4rem } .key dd { margin-bottom: .3rem }
  .paper-table { padding: 0; border: 0 } table { font-size: 13px } th, td { padding: .3rem }
  [data-wide] thead { display: none } [data-wide] tbody { display: block }
  [data-wide] tr { display: grid; grid-template-columns: 1fr 1fr; border-top: 1px solid #999; padding: .2rem 0 }
  table[data-wide] tr > td[data-label] { width: auto; border: 0; padding: .15rem .3rem .15rem 0; overflow-wrap: anywhere }
  [data-wide] td::before { content: attr(data-label); display: block; font-size: 11px; color: #555 }
  [data-wide] td:not(:has(br)) + td:has(br) { grid-column-start: 1 }
  [data-wide] td[data-long] { grid-column: 1 / -1 }
}
"""

_PAPER = """
@page { size: A4; margin: 16mm 17mm 18mm;
        @bottom-center { content: counter(page) " of " counter(pages); font: 8pt system-ui, sans-serif } }
@media print {
  * { -webkit-print-color-adjust: exact; print-color-adjust: exact }
  body { font-size: 9pt; line-height: 1.33; max-width: none; padding: 0 } nav, .contents { display: none }
  h1, h2, h3, h4, h5 { break-after: avoid; break-inside: avoid; margin: 1em 0 .35em }
  p, ul, ol { margin: .45em 0; orphans: 3; widows: 3 } a { color: inherit; text-decoration: none }
  tr, li, img, .key { break-inside: avoid } thead { break-after: avoid } .key, #tiles p { font-size: 8.5pt }
  table { display: table; width: 100%; font-size: 8pt; margin: .4em 0 }
  th, td { padding: 1.5pt 5pt } td code { overflow-wrap: anywhere } pre { white-space: pre-wrap }
  .paper-table { margin: 0; padding: 0; border: 0 } .paper-table ol { padding-left: 2.2em }
  p:has(+ .paper-table) { break-after: avoid; margin: 0; font-size: 8pt; color: #555 }
  /* A table of a few rows stays on one page, and every table with its first reason. */
  table:not(:has(tbody tr:nth-child(7))) { break-inside: avoid } .paper-table table { break-after: avoid }
}
"""

SHEET = _COLOURS + _SCREEN + _WIDE + _PHONE + _PAPER

REVIEW = """
#contents { columns: 2 16em; margin-bottom: 1em }
main > section > h2 { border-bottom: 1px solid #999 }
@media print { img { max-height: 66mm; margin: .5em auto } math[display=block] { margin: .5em 0; padding: 0; background: none; font-size: 11pt; break-before: avoid } }
"""
