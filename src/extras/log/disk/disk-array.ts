// A log has to remember a little about every verdict, and about every switch between concurrent
// sections. To keep memory flat, that goes in this array, most of which is in a nameless file.
import { fs } from '../../../base/index.js';
import { readAt, writeAt } from './log-file.js';

const PAGE_LENGTH = 64;
const PAGE_BYTES = PAGE_LENGTH * Float64Array.BYTES_PER_ELEMENT;
/** A prime, so that pages a power of two apart do not keep evicting each other. */
const PAGES_IN_MEMORY = 2039;

interface CachedPage {
  number: number;
  isChanged: boolean;
  readonly values: Float64Array;
}

function openNamelessFile(): number {
  const folder = process.getBuiltinModule('node:os').tmpdir();
  const path = `${folder}/specdox-${process.getBuiltinModule('node:crypto').randomUUID()}`;
  const descriptor = fs.openSync(path, 'wx+', 0o600);
  fs.unlinkSync(path);
  return descriptor;
}

/** An endless array of numbers, all 0 at first. A small one never touches the disk. */
export class DiskArray {
  readonly #pages = new Map<number, CachedPage>();
  #descriptor: number | undefined;

  get(index: number): number {
    return this.#pageOf(index).values[index % PAGE_LENGTH] ?? 0;
  }

  set(index: number, value: number): void {
    const page = this.#pageOf(index);
    page.values[index % PAGE_LENGTH] = value;
    page.isChanged = true;
  }

  close(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
    this.#pages.clear();
  }

  #pageOf(index: number): CachedPage {
    const number = Math.floor(index / PAGE_LENGTH);
    const slot = number % PAGES_IN_MEMORY;
    let page = this.#pages.get(slot);
    if (page === undefined) {
      page = { number, isChanged: false, values: new Float64Array(PAGE_LENGTH) };
      this.#pages.set(slot, page);
    }
    if (page.number !== number) this.#swap(page, number);
    return page;
  }

  #swap(page: CachedPage, number: number): void {
    const descriptor = (this.#descriptor ??= openNamelessFile());
    const bytes = new Uint8Array(page.values.buffer);
    if (page.isChanged) writeAt(descriptor, bytes, page.number * PAGE_BYTES);
    bytes.fill(0, readAt(descriptor, bytes, number * PAGE_BYTES));
    page.number = number;
    page.isChanged = false;
  }
}
