// Mocha's reporters need mocha's runner, so each is mapped to the closest specdox format.
import { type Format } from '../../../cli/index.js';
import type { MochaOptions } from './table.js';

/** Mocha's reporters, each with the format whose output can be used in the same way. */
const ALIKE = new Map(
  Object.entries({
    spec: 'specdox',
    list: 'specdox',
    'github-actions': 'specdox',
    dot: 'dots',
    progress: 'dots',
    landing: 'dots',
    nyan: 'dots',
    min: 'failures',
    markdown: 'markdown',
    doc: 'html',
    tap: 'tap',
    xunit: 'junit',
    'mocha-junit-reporter': 'junit',
  }),
);

interface ChosenFormats {
  formats: Format[];
  notices: string[];
}

export function formatsFor({
  reporter = 'spec',
  reporterOption = [],
}: MochaOptions): ChosenFormats {
  const isJson = /^json(-stream)?$/.test(reporter);
  const name = ALIKE.get(reporter.toLowerCase()) ?? (isJson ? 'json' : undefined);
  const output = reporterOption.find((option) => name && /^(output|mochaFile)=./.test(option));
  const usualFile =
    reporter === 'mocha-junit-reporter'
      ? (process.env.MOCHA_FILE ?? 'test-results.xml')
      : undefined;
  const file = output?.replace(/^\w+=/, '') ?? usualFile;

  const notices: string[] = [];
  if (!name)
    notices.push(
      `The reporter ${reporter} needs mocha, so it is not used. Choose a format with --format.`,
    );
  if (isJson) notices.push("The JSON is in specdox's format, which differs from mocha's.");
  const unused = reporterOption.filter((option) => option !== output);
  if (unused.length > 0)
    notices.push(`These reporter options are not obeyed: ${unused.join(', ')}.`);
  return { formats: name && reporter !== 'spec' ? [{ name, file }] : [], notices };
}
