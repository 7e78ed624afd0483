import type { Output } from '../tree.js';
import { mayBeginCrash } from './prose.js';

/** Gathers what a process prints into whole lines, and holds back what may be a crash. */
export class Printed {
  #unfinishedLine = '';
  #heldErrors: string[] = [];
  #holdsErrors = true;
  readonly #emit: (output: Output) => void;

  constructor(emit: (output: Output) => void) {
    this.#emit = emit;
  }

  stdout(text: string): void {
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) {
      this.#emit({
        type: 'output',
        stream: 'stdout',
        text: this.#unfinishedLine + text.slice(0, end),
      });
      this.#unfinishedLine = '';
    }
    this.#unfinishedLine += text.slice(end);
  }

  /** The runner sends stderr a line at a time. */
  stderr(text: string): void {
    const line = text.replace(/\n$/, '');
    this.#heldErrors.push(line);
    this.#holdsErrors ||= mayBeginCrash(line);
    if (!this.#holdsErrors && line !== '') this.#releaseErrors();
  }

  /** Hands over the held lines of stderr, from `from` on, to explain why the process ended. */
  claimErrors(from = 0): string[] {
    return this.#heldErrors.splice(from);
  }

  get heldErrors(): string[] {
    return this.#heldErrors;
  }

  /** What is held turned out to be only output. */
  flush(): void {
    if (this.#unfinishedLine !== '') this.stdout('\n');
    this.#holdsErrors = false;
    this.#releaseErrors();
  }

  #releaseErrors(): void {
    if (this.#heldErrors.length === 0) return;
    this.#emit({ type: 'output', stream: 'stderr', text: `${this.claimErrors().join('\n')}\n` });
  }
}
