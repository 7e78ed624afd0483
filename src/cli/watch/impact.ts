import { isScript } from '../../base/index.js';
import {
  dependenceOn,
  type FileChanges,
  isManifest,
  NONE,
  pathsIn,
  unionOf,
} from '../select/inputs.js';
import type { FileOutcome } from '../select/round.js';

/** Knows what each spec file uses, and so which of them a change affects. */
export class Impact {
  readonly #outcomes = new Map<string, Pick<FileOutcome, 'passed' | 'inputs'>>();

  /** Records an outcome. After a failed or partial run, the old inputs are kept, since the new list may be short. */
  learn({ file, passed, isWhole, inputs }: FileOutcome): void {
    const last = passed && isWhole ? undefined : this.#outcomes.get(file);
    this.#outcomes.set(file, {
      passed: passed && last?.passed !== false,
      inputs: unionOf(inputs, last?.inputs),
    });
  }

  forget(file: string): void {
    this.learn({ file, passed: false, isWhole: false, inputs: NONE });
  }

  hasPassed(file: string): boolean {
    return this.#outcomes.get(file)?.passed ?? false;
  }

  /** All that these spec files are known to need. */
  inputsOf(specFiles: string[]): Set<string> {
    return pathsIn([
      specFiles,
      ...specFiles.map((file) => this.#outcomes.get(file)?.inputs ?? NONE),
    ]);
  }

  affected(specFiles: string[], changes: FileChanges): string[] {
    const changed = [...changes.changed];
    if (changed.some(isManifest)) return specFiles;
    const specs = new Set(specFiles);
    const isAffected = dependenceOn(changes, specs);
    // Rerun failed files after a script changes or a file is added: it may be what was broken or missing.
    const mayMend = changed.some(
      (file) => !specs.has(file) && (isScript(file) || changes.added.has(file)),
    );
    return specFiles.filter((file) => {
      const { passed = false, inputs = NONE } = this.#outcomes.get(file) ?? {};
      return (mayMend && !passed) || isAffected(file, inputs);
    });
  }
}
