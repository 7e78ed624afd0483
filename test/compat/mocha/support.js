import assert from 'node:assert/strict';

/** The specs and incidents among `results`, at any depth. */
export const outcomesOf = (results) =>
  results.flatMap((result) => {
    if (result.children) return outcomesOf(result.children);
    return result.type === 'output' ? [] : [result];
  });

/** What mocha would call passed, failed and pending. */
export function countsOf(results) {
  const statuses = outcomesOf(results).map(({ status = 'error' }) => status);
  return [['passed'], ['failed', 'error'], ['pending', 'disabled']].map(
    (kinds) => statuses.filter((status) => kinds.includes(status)).length,
  );
}

export function reportOf({ code, stdout, stderr }) {
  assert.match(stdout, /^\{/, stdout + stderr);
  const report = JSON.parse(stdout);
  assert.equal(code, report.ok ? 0 : 1, stdout + stderr);
  return report;
}

export async function underNode(suites, args, options) {
  const flags = ['--test', '--import', 'specdox/mocha', '--test-reporter=specdox/json'];
  return reportOf(await suites.node([...flags, ...args], options));
}
