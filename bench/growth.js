/** The table for works that were each timed at one size and at ten times it. */
export const growth = (rows) => [
  ['work', 'ms', 'ms for ten times that', 'ratio'],
  ...Object.entries(rows).map(([name, [small, large]]) => [
    name,
    small.toFixed(1),
    large.toFixed(1),
    (large / small).toFixed(1),
  ]),
];
