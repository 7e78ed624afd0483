// eslint-disable-next-line no-restricted-imports -- only types: what is sent to the spec processes
export type { Loaded, Plan } from '../dsl/command/plan.js';
