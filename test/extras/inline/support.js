import { project } from '../../support/project.js';

/** On one line, so that the lines of a fixture keep their numbers. */
export const prelude = `import { tested, untested } from 'specdox/inline';`;

export const TEST = ['--test', '--test-reporter=specdox'];

/** A module whose one inline spec passes. `body` is what follows it. */
export const moduleOf = (name, body = '') => `${prelude}
export const ${name} = tested(function ${name}() { return 1; }, (fn, { it, should }) => {
  it('gives one', () => { should(fn()).equal(1); });
});
${body}`;

/** The report up to its failures, and its summary. */
export function read({ code, stdout }) {
  const [outline] = stdout.trim().split(/\n\n(?:1\) |Untested:|Finished in)/);
  return { code, report: stdout, outline, summary: stdout.trimEnd().split('\n').at(-1) };
}

/** Gives `source` to the runner as lib.js. */
export async function runInline(source, args = []) {
  return read(await project({ 'lib.js': prelude + source }).node([...TEST, ...args, 'lib.js']));
}
