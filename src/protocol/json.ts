// Taken now, since a spec may mock it.
const { stringify } = JSON;

function ownValue(this: Record<string, unknown>, key: string): unknown {
  return this[key];
}

/** `JSON.stringify`, but for a `toJSON` that a spec or a library has given to all arrays or objects. */
export const toJson = (value: unknown): string =>
  stringify(value, 'toJSON' in Array.prototype ? ownValue : undefined);
