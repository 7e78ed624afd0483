// How the time of one check grows with the size of its values.
import { growth } from './growth.js';
import { median, succeeded, workspace } from './workspace.js';

/** Both sizes take turns in one process, so that a slow spell of the machine falls on both. */
const program = (otherName) => `
  import { should } from 'specdox';
  const make = (size, name) => Array.from({ length: size }, (_, id) => ({ id, name, tags: [id] }));
  const pairs = [10_000, 100_000].map((size) => [make(size, 'a'), make(size, '${otherName}')]);
  const time = ([actual, expected]) => {
    const start = performance.now();
    try { should(actual).equal(expected); } catch {}
    return performance.now() - start;
  };
  console.log(JSON.stringify(Array.from({ length: 31 }, () => pairs.map(time))));`;

function measure(otherName) {
  const node = workspace({ 'a.js': program(otherName) });
  const rounds = JSON.parse(succeeded(node(['a.js'])).stdout);
  return [0, 1].map((size) => median(rounds.map((round) => round[size])));
}

export const valueScaling = () =>
  growth({
    'a passing `equal` on 10,000 records': measure('a'),
    'a failing one, every record differing': measure('b'),
  });
