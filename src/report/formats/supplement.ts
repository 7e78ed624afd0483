import { defFormat } from '../define.js';
import { escapeLines } from '../text/escape.js';
import { titleOf } from '../text/failure.js';
import { flakeLead, flakesIn } from '../text/troubles.js';
import { asText, noticesIn } from '../text/words.js';

/** Prints what a format that sees only node:test's events cannot, such as a missed coverage minimum. */
export default defFormat('supplement', {
  end(report) {
    const flakes = flakesIn(report).map(
      (flake) => `${flakeLead(flake)}${titleOf(flake)}: ${flake.problems[0]?.message ?? ''}`,
    );
    const causes = report.incidents.flatMap(({ derived, problems }) =>
      derived ? problems.map(({ message }) => `The run failed. ${message}`) : [],
    );
    return asText([...flakes, ...noticesIn(report), ...causes].flatMap(escapeLines));
  },
});
