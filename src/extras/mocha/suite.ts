import { AsyncResource } from 'node:async_hooks';
import { currentEntry, processScope, type Scope } from '../../dsl/index.js';
import { addHook, addOpening } from './hooks.js';
import type { Runnable } from './members.js';
import { Member, baseContext } from './members.js';
import type * as Public from './types.js';

const suites = new WeakMap<Scope, Suite>();

/** Mocha's view of a scope. Any scope has one, so mocha's words work inside those of specdox. */
export const suiteOf = (scope: Scope): Suite => suites.get(scope) ?? new Suite(scope);

export class Suite extends Member implements Public.Suite {
  readonly parent: Suite | undefined;
  readonly ctx: Public.Context;
  readonly root: boolean;
  readonly tests: Runnable[] = [];
  readonly suites: Suite[] = [];
  /** This and the suites around it, outermost first. */
  readonly path: readonly Suite[];
  /** Runs a definition as if it stood where this suite was first needed. */
  readonly reenter = AsyncResource.bind((define: () => unknown) => define());
  /** Whether a `before` hook has skipped. The suite is not pending, for its `after` hooks still run. */
  skipsMembers = false;
  #hasBegun = false;
  #stopReason: string | undefined;
  #bails: boolean;

  constructor(readonly scope: Scope) {
    const parent = scope.parent && suiteOf(scope.parent);
    super(scope.lineage.at(-1)?.title ?? '', currentEntry(), parent);
    this.parent = parent;
    this.ctx = Object.create(parent?.ctx ?? baseContext) as Public.Context;
    this.root = scope.lineage.length === 0;
    this.path = [...(parent?.path ?? []), this];
    this.pending = scope.settings.skip !== false || parent?.skipsMembers === true;
    this.#bails = parent?.bail() ?? false;
    parent?.suites.push(this);
    suites.set(scope, this);
    addOpening(this);
  }

  /** Whether a failure has ended this suite, or one around it, before its time. */
  get isStopped(): boolean {
    return this.stopReason !== undefined;
  }

  get stopReason(): string | undefined {
    return this.#stopReason ?? this.parent?.stopReason;
  }

  /** Whether its `before` and `after` hooks are left out. */
  get isIdle(): boolean {
    return this.isPending() || this.scope.written === 0 || (this.isStopped && !this.#hasBegun);
  }

  /** Notes that the run has reached this suite, so that its `after` hooks are due come what may. */
  begin(): void {
    if (!this.isStopped) for (const suite of this.path) suite.#hasBegun = true;
  }

  skipMembers(): void {
    this.skipsMembers = true;
    for (const member of [...this.tests, ...this.suites]) member.pending = true;
  }

  /** The tests that are left are skipped, with `reason`. */
  stop(reason: string): void {
    this.#stopReason ??= reason;
  }

  protected timeoutChanged(): void {
    for (const member of [...this.tests, ...this.suites]) member.timeout(this.timeout());
  }

  override titlePath(): string[] {
    return this.root ? [] : super.titlePath();
  }

  bail(): boolean;
  bail(bails: boolean): this;
  bail(bails?: boolean): boolean | this {
    if (bails === undefined) return this.#bails;
    this.#bails = bails;
    return this;
  }

  beforeAll(...args: unknown[]): Runnable {
    return addHook(this, 'before', args);
  }

  afterAll(...args: unknown[]): Runnable {
    return addHook(this, 'after', args);
  }

  beforeEach(...args: unknown[]): Runnable {
    return addHook(this, 'beforeEach', args);
  }

  afterEach(...args: unknown[]): Runnable {
    return addHook(this, 'afterEach', args);
  }
}

export const processSuite = suiteOf(processScope);
