import { counted } from '../../base/index.js';
import { defFormat } from '../define.js';
import { inDocumentOrder, outlineOf } from '../text/document.js';
import type { Notation } from '../text/document.js';
import { closingLists } from '../text/ending.js';
import { escapeLine } from '../text/escape.js';
import { bodyOf, titleOf } from '../text/failure.js';
import { flakeLead, flakesIn, type Trouble, troublesIn } from '../text/troubles.js';
import { asText, noticesIn, spaced, summaryOf } from '../text/words.js';

/** What to escape. An underscore inside a word is not markup, so it is left readable. */
const INLINE_MARKUP = /[\\`*[\]<>|~$#]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

const escapeMarkup = (text: string): string =>
  text
    .trim()
    .replace(INLINE_MARKUP, '\\$&')
    .replace(/^[-+]/, '\\$&')
    .replace(/^(\d+)([.)])(?= |$)/, '$1\\$2');

const markdown: Notation = {
  heading: (text, depth) => `${'#'.repeat(Math.min(depth + 2, 6))} ${text}`,
  item: (text) => `- ${text}`,
  escape: (text) => escapeMarkup(escapeLine(text)),
};

/** The fence is longer than any run of backticks inside it. */
function fenced(lines: string[]): string[] {
  const runs = lines.flatMap((line) => line.match(/`+/g) ?? []);
  const fence = '`'.repeat(runs.reduce((longest, run) => Math.max(longest, run.length + 1), 3));
  return [`${fence}text`, ...lines, fence];
}

interface Section {
  heading: string[];
  blocks: string[][];
  /** Describes the blocks that were dropped for lack of room. */
  nameOf: (count: number) => string;
}

const listSection = ([title, lines]: [string, string[]]): Section => ({
  heading: [`## ${title}`],
  blocks: lines.length > 0 ? [fenced(lines)] : [],
  nameOf: () => `the section "${title}"`,
});

function troubleSection(
  title: string,
  noun: string,
  troubles: Trouble[],
  lead: (trouble: Trouble, index: number) => string,
): Section {
  const blocks = troubles.map((trouble, index) => [
    `### ${lead(trouble, index)}${escapeMarkup(titleOf(trouble))}`,
    '',
    ...fenced(bodyOf(trouble)),
  ]);
  return { heading: [`## ${title}`], blocks, nameOf: (count) => counted(count, `more ${noun}`) };
}

/** Room kept for the headings, and for the sentence that says what was left out. */
const RESERVED_BYTES = 1000;

/** Gives `room` bytes to the sections in turn, drops the blocks that do not fit, and says so. */
function fit(sections: Section[], room: number): string[] {
  let left = room - RESERVED_BYTES;
  const dropped = sections.flatMap((section) => {
    const { blocks } = section;
    section.blocks = blocks.filter((block) => {
      const size = Buffer.byteLength(asText(block)) + 1;
      if (size > left) return false;
      left -= size;
      return true;
    });
    const count = blocks.length - section.blocks.length;
    return count > 0 ? section.nameOf(count) : [];
  });
  if (dropped.length === 0) return [];
  return [
    `GitHub takes at most 1 MiB for a job summary, so this leaves out ${dropped.join(', ')}.`,
  ];
}

/** Prints the specification and its failures in Markdown, for docs and CI job summaries. */
export default defFormat('markdown', (_, room) => ({
  end(unordered) {
    const report = inDocumentOrder(unordered);
    const troubles = troublesIn(report);
    const outline: Section = {
      heading: [],
      blocks: [outlineOf(report, markdown)],
      nameOf: () => 'the list of specs',
    };
    const sections = [
      troubleSection('Failures', 'failure', troubles, (_, index) => `${index + 1}) `),
      troubleSection('Flaky', 'flaky spec', flakesIn(report), flakeLead),
      ...closingLists(report, troubles).map(listSection),
    ];
    const ending = spaced([
      ...noticesIn(report).map((line) => [escapeMarkup(line)]),
      [summaryOf(report.totals)],
    ]);
    const omission = fit([...sections, outline], room() - Buffer.byteLength(asText(ending)));
    const blocks = [outline, ...sections].flatMap(({ heading, blocks }) =>
      blocks.length > 0 ? [heading, ...blocks] : [],
    );
    return asText(spaced([...blocks, omission, ending]));
  },
}));
