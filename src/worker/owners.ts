// Which test started the code that is running. node:test keeps a table for this, and to clean it has
// the collector report every promise, which makes async code three times as slow. Here each async
// resource holds its test itself.
import { isTest, type Test } from '../node-test/index.js';
import { noteHandle, resourceWithId } from './handles.js';

const { createHook, executionAsyncResource } = process.getBuiltinModule('node:async_hooks');

/** A constructor that returns an object lets a subclass put its private fields on that object. */
const Stamped = function (resource: object) {
  return resource;
} as unknown as new (resource: object) => object;

/** A private field, so that a promise is printed and compared as it would be without it. */
class Owned extends Stamped {
  #owner: Test | undefined;

  static get(resource: object): Test | undefined {
    return #owner in resource ? resource.#owner : undefined;
  }

  static set(resource: object, owner: Test | undefined): void {
    // Node uses some resources more than once.
    if (#owner in resource) resource.#owner = owner;
    else if (owner) new Owned(resource).#owner = owner;
  }
}

export const currentOwner = (): Test | undefined => Owned.get(executionAsyncResource());

export function adopt(resource: object): void {
  Owned.set(resource, currentOwner());
}

/** It also notes each handle, since a second hook would slow every promise again. */
export function trackOwners(): void {
  createHook({
    init(id, type, trigger, resource) {
      let owner = type === 'Test' && isTest(resource) ? resource : currentOwner();
      if (type !== 'PROMISE') {
        // A server accepts a socket outside any callback.
        const server = owner ? undefined : resourceWithId(trigger);
        if (server) owner = Owned.get(server);
        noteHandle(id, type, resource, owner);
      }
      Owned.set(resource, owner);
    },
  }).enable();
}
