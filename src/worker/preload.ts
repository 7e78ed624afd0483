// The command has this imported first into each spec process, when an option needs it there.
import { follow } from './follow.js';
import type { Plan } from '../protocol/index.js';

const { readFileSync } = process.getBuiltinModule('node:fs');

function filesOf({ shareList }: Plan): string[] {
  if (shareList === undefined) return process.argv.slice(1, 2);
  const shares = JSON.parse(readFileSync(shareList, 'utf8')) as Record<string, string[]>;
  return shares[process.argv.splice(2).at(-1) ?? ''] ?? [];
}

// A process that a spec starts may inherit the flag, but it must not follow the plan.
const text = process.env.SPECDOX_PLAN;
delete process.env.SPECDOX_PLAN;

if (text !== undefined) {
  const plan = JSON.parse(text) as Plan;
  follow(plan, filesOf(plan));
}
