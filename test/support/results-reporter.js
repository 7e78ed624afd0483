/** Prints what node:test itself says of each test, so that the core need not trust its reporters. */
export default async function* (events) {
  for await (const { type, data } of events) {
    if (type !== 'test:pass' && type !== 'test:fail') continue;
    const { name, file, line, column, skip, todo, details } = data;
    const thrown = details.error?.cause ?? details.error;
    const status = (skip && 'skip') || (todo && 'todo') || type.slice('test:'.length);
    const error = thrown && {
      name: thrown.name,
      message: thrown.message ?? thrown,
      stack: thrown.stack,
    };
    yield `${JSON.stringify({ name, file, line, column, status, error, kind: details.type })}\n`;
  }
}
