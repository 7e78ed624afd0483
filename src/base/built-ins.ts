// Node's modules and timers, saved as specdox loads, so that a spec which stubs or fakes them does
// not affect specdox. They are not imported, since an import runs all of a module's lazy getters.

/** A view of a module that keeps its current functions. A lazy member is still read on first use. */
function saved<Module extends object>(module: Module): Module {
  const members = Object.entries(Object.getOwnPropertyDescriptors(module));
  const loaded = members.filter(([, member]) => 'value' in member);
  return Object.create(module, Object.fromEntries(loaded)) as Module;
}

export const fs = saved(process.getBuiltinModule('node:fs'));
export const path = saved(process.getBuiltinModule('node:path'));
export const url = saved(process.getBuiltinModule('node:url'));
export const util = saved(process.getBuiltinModule('node:util'));
export const types = saved(util.types);
export const { createRequire } = process.getBuiltinModule('node:module');

const uptime = process.uptime.bind(process);

export const timers = {
  setTimeout,
  clearTimeout,
  setInterval,
  clearInterval,
  setImmediate,
  clearImmediate,
  queueMicrotask,
  nextTick: process.nextTick.bind(process),
  /** In milliseconds since the process began. */
  now: (): number => uptime() * 1000,
};
