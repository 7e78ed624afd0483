/** Puts `value` in the place of a method that may be faked, until the result is called. */
export function replace(holder: object, key: string, value: unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(holder, key);
  Reflect.defineProperty(holder, key, { value, configurable: true, writable: true });
  return () => {
    if (Reflect.get(holder, key) !== value) return;
    if (before) Reflect.defineProperty(holder, key, before);
    else Reflect.deleteProperty(holder, key);
  };
}
