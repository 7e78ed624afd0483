import { path, readJson } from '../../base/index.js';
import { workingFolder } from '../paths.js';
import { runSettings } from '../settings.js';
import { escapeLines } from '../text/escape.js';
import { slowestSpecs } from '../text/ending.js';
import { flakesIn, troublesIn } from '../text/troubles.js';
import { noticesIn, summaryOf, wordFor } from '../text/words.js';
import { coveredIn, describeGate, gatesOf, percentOf } from '../gates.js';
import { countsOf } from '../totals.js';
import type { Report } from '../tree.js';
import type { Mark } from '../walk.js';
import { coverageTable } from './coverage.js';
import { cardsOf } from './failures.js';
import { bar, type Content, durationText, type Markup, markup, withCommas } from './markup.js';
import { outlineOf, statusFor } from './outline.js';
import { SCRIPT } from './script.js';
import { STYLE } from './style.js';

const SLOWEST = 10;
/** In the order of the figures and the filters. */
const MARKS: Mark[] = [
  'failed',
  'error',
  'not-run',
  'flaky',
  'passed',
  'expected-failure',
  'empty',
  'pending',
  'disabled',
];

type MarkCounts = ReturnType<typeof countsOf>['marks'];

const usedIn = (counts: MarkCounts): [Mark, number][] =>
  MARKS.map((mark): [Mark, number] => [mark, counts[mark] ?? 0]).filter(([, count]) => count > 0);

function projectName(): string {
  try {
    const { name } = readJson(path.join(workingFolder, 'package.json')) as { name?: unknown };
    if (typeof name === 'string' && name !== '') return name;
  } catch {
    // A project need not have a package.json.
  }
  return path.basename(workingFolder);
}

function overviewOf(report: Report, counts: MarkCounts, name: string): Markup {
  const shares = usedIn(counts).map(
    ([mark, count]) => markup`<i data-status="${statusFor(mark)}" style="flex-grow:${count}"></i>`,
  );
  const figures = usedIn(counts).map(([mark, count]) => {
    const word = mark === 'error' && count > 1 ? 'errors' : wordFor(mark);
    return markup`<li data-status="${statusFor(mark)}"><b>${withCommas(count)}</b> ${word}</li>`;
  });
  const notices = [...report.notes.flatMap(escapeLines), ...noticesIn(report)];
  const { shard, coverage } = report;
  const facts = [
    `Finished in ${durationText(report.duration)}`,
    ...(coverage?.length ? [`${percentOf(coveredIn(coverage, 'lines'))}% of lines covered`] : []),
    ...(shard ? [`Shard ${shard.index} of ${shard.total}`] : []),
    `${new Date().toISOString().slice(0, 16).replace('T', ' ')} UTC`,
  ];
  return markup`<header class="overview">
<h1><bdi>${name}</bdi> <span class="verdict" data-status="${report.ok ? 'passed' : 'failed'}">${report.ok ? 'Passed' : 'Failed'}</span></h1>
<ul class="figures">${figures}</ul>
<div class="shares">${shares}</div>
<p class="dim">${summaryOf(report.totals)}<br>${facts.join(' · ')}</p>
${notices.length > 0 && markup`<div class="notices">${notices.map((text) => markup`<p>${text}</p>`)}</div>`}
</header>`;
}

function specificationOf(lists: Markup[], { error = 0, ...counts }: MarkCounts): Markup {
  const choices = usedIn({ ...counts, failed: (counts.failed ?? 0) + error }).map(
    ([
      mark,
      count,
    ]) => markup`<label data-status="${mark}"><input type="radio" name="status" value="${mark}">
${wordFor(mark)} <b>${withCommas(count)}</b></label>`,
  );
  return markup`<form id="filters" role="search" autocomplete="off" hidden>
<input type="search" name="words" aria-label="Search the specification" placeholder="Search (press /)">
<button type="button" id="fold">Collapse all</button>
<div role="radiogroup" aria-label="Status"><label><input type="radio" name="status" value="" checked>
all</label>${choices}<output name="found"></output></div></form>
<div id="outline" class="outline panel">${lists}</div>`;
}

function slowestOf(report: Report): Content {
  const slowest = slowestSpecs(report, runSettings().slowest || SLOWEST);
  const longest = slowest[0]?.spec.duration || 1;
  const rows = slowest.map(
    ({ spec: { duration, place }, title }) => markup`<li class="cells">
<span><bdi>${title}</bdi> <code>${place && `${place.file}:${place.line}`}</code></span>
${bar(duration / longest)}<span>${durationText(duration)}</span></li>`,
  );
  return rows.length > 0 && markup`<ol class="panel">${rows}</ol>`;
}

/** The Content-Security-Policy: nothing may be loaded, and only the page's own script may run. */
function policy(): string {
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256').update(SCRIPT);
  return `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash.digest('base64')}'`;
}

/** The whole report is in the markup. The script only adds searching and the choice of theme. */
export function pageOf(report: Report): string {
  const [name, { marks }] = [projectName(), countsOf(report)];
  const failures = cardsOf(troublesIn(report), 'failure', (_, number) => `${number}`);
  const flakes = cardsOf(
    flakesIn(report),
    'flaky',
    ({ spec }) => `Passed on try ${spec?.flaky?.tries ?? 2}`,
  );
  const outline = outlineOf(
    report,
    (problems) => failures.ids.get(problems) ?? flakes.ids.get(problems),
  );
  const { coverage = [] } = report;
  const gates = gatesOf(report).map(describeGate);
  const sections = Object.entries<Content>({
    Failures: failures.ids.size > 0 && failures.lists,
    Flaky: flakes.ids.size > 0 && [
      markup`<p class="dim">These specs failed at first and passed on a retry.</p>`,
      flakes.lists,
    ],
    Specification: specificationOf(outline, marks),
    Slowest: slowestOf(report),
    Coverage: coverage.length > 0 && [
      gates.length > 0 && markup`<p class="dim">The minimum is ${gates.join(', ')}.</p>`,
      coverageTable(coverage),
    ],
  }).filter(([, content]) => content);
  const links = sections.map(([title]) => markup`<a href="#${title.toLowerCase()}">${title}</a>`);
  const bodies = sections.map(
    ([title, content]) =>
      markup`<section id="${title.toLowerCase()}"><h2>${title}</h2>\n${content}</section>\n`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy()}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name}: ${report.ok ? 'passed' : 'failed'}</title>
<style>${{ html: STYLE }}</style>
</head>
<body>
<nav aria-label="Sections"><div>${links}<button type="button" id="theme" hidden>Switch theme</button></div></nav>
<main>
${overviewOf(report, marks, name)}
${bodies}</main>
<script type="module">${{ html: SCRIPT }}</script>
</body>
</html>
`.html;
}
