import type { Test as Readable } from '../node-test/index.js';

export interface Test extends Readable {
  parent: Test | null;
  subtests: Test[];
  reportedType?: string;
  fn: () => unknown;
  expectedAssertions?: number;
  passed: boolean;
  isTodo?: boolean;
  skip(reason: string): void;
  run: (this: Test) => Promise<void>;
  runHook: (this: Test, kind: string, args: unknown) => Promise<void>;
  postRun: (this: Test, error?: unknown) => void;
}
