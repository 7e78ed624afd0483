import type { Output } from '../tree.js';
import { mayBeginCrash } from './prose.js';

/** Which spec printed a text, and whether the text was held back. Only the specdox command sets these. */
type Origin = Pick<Output, 'spec' | 'held'>;

/** Gathers what a process prints into whole lines, and holds back what may be a crash. */
export class Printed {
  #unfinishedLine = '';
  #heldErrors: string[] = [];
  #holdsErrors = true;
  readonly #origins: Record<Output['stream'], Origin> = { stdout: {}, stderr: {} };
  readonly #emit: (output: Output) => void;

  constructor(emit: (output: Output) => void) {
    this.#emit = emit;
  }

  stdout(text: string, origin: Origin): void {
    if (origin.spec !== this.#origins.stdout.spec) this.#endLine();
    this.#origins.stdout = origin;
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) {
      this.#pass('stdout', this.#unfinishedLine + text.slice(0, end));
      this.#unfinishedLine = '';
    }
    this.#unfinishedLine += text.slice(end);
  }

  /** The runner sends stderr a line at a time. */
  stderr(text: string, origin: Origin): void {
    if (origin.spec !== this.#origins.stderr.spec) this.#releaseErrors();
    this.#origins.stderr = origin;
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

  /** Emits all held text as ordinary output, once it is known not to describe a crash. */
  flush(): void {
    this.#endLine();
    this.#holdsErrors = false;
    this.#releaseErrors();
  }

  #endLine(): void {
    if (this.#unfinishedLine !== '') this.stdout('\n', this.#origins.stdout);
  }

  #releaseErrors(): void {
    if (this.#heldErrors.length > 0) this.#pass('stderr', `${this.claimErrors().join('\n')}\n`);
  }

  #pass(stream: Output['stream'], text: string): void {
    const { spec, held } = this.#origins[stream];
    this.#emit({ type: 'output', stream, text, ...(spec && { spec }), ...(held && { held }) });
  }
}
