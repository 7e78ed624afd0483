/** On by default from 22.18. */
export const stripsTypes = Boolean((process.features as { typescript?: unknown }).typescript);

/** Whether node:test has snapshots of its own. */
export const hasSnapshots = Number.parseInt(process.versions.node) >= 22;

/** From 22.15. `--isolate modules` needs them. */
export const hasModuleHooks = 'registerHooks' in process.getBuiltinModule('node:module');
