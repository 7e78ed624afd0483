import { AsyncResource } from 'node:async_hooks';
import type { Hook, Scope } from '../../dsl/index.js';
import { NOT_SELECTED } from '../../protocol/index.js';
import { Member, baseContext, type Runnable } from './members.js';
import type * as Public from './types.js';

export type MochaHookKind = 'before' | 'after' | 'beforeEach' | 'afterEach';

/** Mocha's view of a scope. */
export class Suite extends Member implements Public.Suite {
  readonly ctx: Public.Context;
  readonly root: boolean;
  readonly tests: Runnable[] = [];
  readonly suites: Suite[] = [];
  readonly hooks: Runnable[] = [];
  /** Under `--mocha`, the root's `before` and `after` hooks, which no suite of node:test encloses. */
  readonly rootHooks = { before: [] as Hook[], after: [] as Hook[] };
  /** This and the suites around it, outermost first. */
  readonly path: readonly Suite[];
  /** Runs a definition in the async context in which this suite was created. */
  readonly reenter = AsyncResource.bind((define: () => unknown) => define());
  /** Whether a `before` hook has skipped. The suite is not pending, for its `after` hooks still run. */
  skipsMembers = false;
  /** False inside a suite of node:test or a context, whose members may run at the same time. */
  isSerial: boolean;
  /** The nested suite that began last. */
  #current: Suite | undefined;
  #hasBegun = false;
  #stopReason: string | undefined;
  #bails: boolean;
  readonly #addHook;

  constructor(
    readonly scope: Scope,
    readonly parent: Suite | undefined,
    addHook: (kind: MochaHookKind, args: unknown[]) => Runnable,
  ) {
    super(scope.lineage.at(-1)?.title ?? '', scope.entry, parent);
    this.ctx = Object.create(parent?.ctx ?? baseContext) as Public.Context;
    this.isSerial = this.root = scope.lineage.length === 0;
    this.path = [...(parent?.path ?? []), this];
    this.pending = scope.settings.skip !== false || parent?.skipsMembers === true;
    this.#bails = parent?.bail() ?? false;
    parent?.suites.push(this);
    this.#addHook = addHook;
  }

  /** Whether this suite or an enclosing one was stopped, as by a failure or by `.only`. */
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

  /** Notes that the run has reached this suite, so that its `after` hooks run even after a failure. */
  begin(): void {
    if (this.isStopped || this.#hasBegun) return;
    this.#hasBegun = true;
    const { parent } = this;
    parent?.begin();
    if (!parent?.isSerial) return;
    parent.#current?.dropFunctions();
    parent.#current = this;
  }

  skipMembers(): void {
    this.skipsMembers = true;
    for (const member of [...this.tests, ...this.suites]) member.pending = true;
  }

  /** The tests that are left are skipped, with `reason`. */
  stop(reason: string): void {
    this.#stopReason ??= reason;
  }

  /** Frees memory: the functions' closures keep alive the variables of their `describe`. */
  dropFunctions(): void {
    for (const member of [...this.tests, ...this.hooks]) member.fn = undefined;
    this.#current?.dropFunctions();
  }

  protected timeoutChanged(): void {
    for (const member of [...this.tests, ...this.suites]) member.timeout(this.timeout());
  }

  override titlePath(): string[] {
    return this.root ? [] : super.titlePath();
  }

  eachTest(visit: (test: Runnable) => void): this {
    this.tests.forEach(visit);
    for (const suite of this.suites) suite.eachTest(visit);
    return this;
  }

  total(): number {
    return this.suites.reduce((sum, suite) => sum + suite.total(), this.tests.length);
  }

  bail(): boolean;
  bail(bails: boolean): this;
  bail(bails?: boolean): boolean | this {
    if (bails === undefined) return this.#bails;
    this.#bails = bails;
    return this;
  }

  beforeAll(...args: unknown[]): Runnable {
    return this.#addHook('before', args);
  }

  afterAll(...args: unknown[]): Runnable {
    return this.#addHook('after', args);
  }

  beforeEach(...args: unknown[]): Runnable {
    return this.#addHook('beforeEach', args);
  }

  afterEach(...args: unknown[]): Runnable {
    return this.#addHook('afterEach', args);
  }
}

const holdsOnly = ({ tests, suites }: Suite): boolean =>
  tests.some(({ isOnly }) => isOnly) || suites.some((suite) => suite.isOnly || holdsOnly(suite));

/** Mocha's rules for `.only`, applied under `--mocha` once every file has loaded. */
export function focus(suite: Suite): void {
  if (!holdsOnly(suite)) return;
  const hasOnlyTest = suite.tests.some(({ isOnly }) => isOnly);
  for (const test of suite.tests) test.isOutOfFocus = !test.isOnly;
  for (const nested of suite.suites) {
    if (!hasOnlyTest && (nested.isOnly || holdsOnly(nested))) focus(nested);
    else nested.stop(NOT_SELECTED);
  }
}
