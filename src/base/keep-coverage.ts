import type { Session } from 'node:inspector';

let keeper: Session | undefined;

/**
 * Call this before enabling the debugger. V8 drops its counts of blocks when the last debugger
 * leaves, and every line of a called function would then count as run. So one debugger stays.
 */
export function keepCoverage(): void {
  if (keeper || !process.env.NODE_V8_COVERAGE) return;
  keeper = new (process.getBuiltinModule('node:inspector').Session)();
  keeper.connect();
  keeper.post('Debugger.enable');
  keeper.post('Debugger.setSkipAllPauses', { skip: true });
}
