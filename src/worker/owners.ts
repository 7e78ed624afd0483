// Tracks which test started the running code. node:test keeps a table for this, and cleans it with a destroy hook
// on every promise, which makes async code three times as slow. Here the test is stored on each async resource
// instead.
import { isTest, type Test } from '../node-test/index.js';
import { noteHandle, resourceWithId } from './handles.js';

const { createHook, executionAsyncResource } = process.getBuiltinModule('node:async_hooks');

/** A constructor that returns an object lets a subclass put its private fields on that object. */
const Stamped = function (resource: object) {
  return resource;
} as unknown as new (resource: object) => object;

/** Stores the test in a private field, so that printing or comparing a promise does not show it. */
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

/** Starts tracking owners. The same hook records handles, since a second hook would slow every promise again. */
export function trackOwners(): void {
  createHook({
    init(id, type, trigger, resource) {
      let owner = type === 'Test' && isTest(resource) ? resource : currentOwner();
      if (type !== 'PROMISE') {
        // An accepted socket is created outside any callback, so it takes the owner of its server.
        const server = owner ? undefined : resourceWithId(trigger);
        if (server) owner = Owned.get(server);
        noteHandle(id, type, resource, owner);
      }
      Owned.set(resource, owner);
    },
  }).enable();
}
