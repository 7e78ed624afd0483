#!/usr/bin/env node
// No static imports: on an unsupported runtime they could fail before the message below is printed.

async function start(): Promise<void> {
  const { startEarly } = await import('../cli/run/early-worker.js');
  startEarly(process.argv.slice(2));
  await import('./command.js');
}

const runtime = ['bun', 'deno'].find((name) => name in process.versions);
if (runtime === undefined && 'getBuiltinModule' in (process as object)) void start();
else {
  const found = runtime ?? `Node ${process.versions.node}`;
  console.error(`specdox: specdox needs Node 20.19, 22.12 or later, and this is ${found}.`);
  process.exitCode = 2;
}
