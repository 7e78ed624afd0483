import { AsyncLocalStorage } from 'node:async_hooks';
import { timers } from '../../base/index.js';
import { CheckGroup } from '../../dsl/index.js';
import type { Branch } from './xml/draft.js';

/**
 * For the root of each log, the section that the running code was started in. It is behind a
 * function because some Nodes print the store as part of every promise and timer.
 */
const storage = new AsyncLocalStorage<() => ReadonlyMap<LogSection, LogSection>>();

/** A body that is being logged: that of a section, of an element, or of the log itself. */
export class LogSection {
  isRunning = true;
  readonly root: LogSection;
  readonly startedAt = timers.now();
  readonly verdicts = new CheckGroup();

  constructor(
    readonly branch: Branch,
    private readonly parent?: LogSection,
    readonly isTimed = false,
  ) {
    this.root = parent?.root ?? this;
  }

  /** The section of this log that the running code was started in, if any. */
  get entered(): LogSection | undefined {
    return storage.getStore()?.().get(this.root);
  }

  /** The section to write in now. A callback may outlive the section that set it up. */
  get current(): LogSection {
    let section = this.entered ?? this.root;
    while (!section.isRunning && section.parent) section = section.parent;
    return section;
  }

  isInside(outer: LogSection): boolean {
    return this.parent === outer || this.parent?.isInside(outer) === true;
  }

  run<T>(body: () => T): T {
    const entered = new Map(storage.getStore()?.()).set(this.root, this);
    return storage.run(() => entered, body);
  }
}
