// node:test reports through streams, which lose results to a stubbed `stdout.write` and stall for
// good on a fake `process.nextTick`. Mocha suites often keep such fakes from one test to the next, so
// they are set aside whenever no test or hook is running.

class Fakeable {
  readonly #original: unknown;
  /** Unlike the original, this tells that the suite has not restored or replaced the method since. */
  readonly #standIn: unknown;
  #fake: unknown;

  constructor(
    private readonly holder: object,
    private readonly key: string,
  ) {
    const original = Reflect.get(holder, key) as () => unknown;
    this.#original = original;
    this.#standIn = original.bind(holder);
  }

  setAside(): void {
    const current: unknown = Reflect.get(this.holder, this.key);
    if (current === this.#original || current === this.#standIn) return;
    this.#fake = current;
    Reflect.set(this.holder, this.key, this.#standIn);
  }

  putBack(): void {
    if (Reflect.get(this.holder, this.key) !== this.#standIn) return;
    Reflect.set(this.holder, this.key, this.#fake);
  }
}

const methods = [new Fakeable(process, 'nextTick'), new Fakeable(process.stdout, 'write')];

export function setFakesAside(): void {
  for (const method of methods) method.setAside();
}

export function putFakesBack(): void {
  for (const method of methods) method.putBack();
}
