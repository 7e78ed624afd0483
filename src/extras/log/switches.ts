/** Gives a section a `timestamp` attribute: when it began, in ISO 8601. */
export const TIMESTAMP = Symbol('TIMESTAMP');
/** Gives a section a `duration_seconds` attribute: how long its body took. */
export const DURATION = Symbol('DURATION');
/** Makes an exception end its section only. It is logged, and the section returns undefined. */
export const RESCUE = Symbol('RESCUE');
