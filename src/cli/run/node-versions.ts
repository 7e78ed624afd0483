/** On by default from 22.18. */
export const stripsTypes = Boolean((process.features as { typescript?: unknown }).typescript);

/** Whether node:test has snapshots of its own. */
export const hasSnapshots = Number.parseInt(process.versions.node) >= 22;
