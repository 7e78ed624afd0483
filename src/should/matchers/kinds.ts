// The sorts of subject and argument that several families take.
import { isThenable } from '../../base/index.js';
import { isObject } from '../../values/index.js';
import type { Kind } from '../table/definition.js';
import type { AnyFunction } from '../table/kinds.js';
import { aFunction, anything } from '../table/kinds.js';

const { isGeneratorFunction } = process.getBuiltinModule('node:util').types;

/** Calling a generator function runs none of its code, so nothing could be seen. */
export const anAction: Kind<AnyFunction> = {
  name: 'a function that is not a generator',
  is: (value) => aFunction.is(value) && !isGeneratorFunction(value),
};

export const textOrObject: Kind<string | object> = {
  name: 'a string or an object',
  is: (value) => typeof value === 'string' || isObject(value),
};

/** For what is compared with an awaited value, which a promise can never equal. */
export const notPromise: Kind = {
  name: anything.name,
  is: (value) => anything.is(value) && !isThenable(value),
};
