import * as terse from 'specdox/terse';
import { runDirectly } from '../../support/specs.js';

/** On one line, so that the lines of a fixture keep their numbers. */
export const prelude = `import { ${Object.keys(terse).join(', ')} } from 'specdox/terse';`;

/** As `runDirectly`, with the terse names too. `outline` is the report up to its failures. */
export async function runTerse(source, options) {
  const run = await runDirectly(prelude + source, options);
  return { ...run, outline: run.report.trim().split(/\n\n(?:1\) |Finished in)/)[0] };
}
