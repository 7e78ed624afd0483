import type { Class, Instance } from './classes.js';

/** Anything but `undefined`, which is what a misspelt name gives. */
export type Expectation = object | string | number | bigint | boolean | symbol | null;

/** An instance of one of the classes among `Expected`, if there are any. */
export type Thrown<Expected> = [Extract<Expected, Class>] extends [never]
  ? unknown
  : Instance<Extract<Expected, Class>>;
