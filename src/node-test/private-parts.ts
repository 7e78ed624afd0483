// Declares each private API of Node or node:test that specdox uses, with the reason and a check that it exists. If
// a check fails the process stops, since going on could silently give a wrong result.
import { fs } from '../base/index.js';
import { INCIDENT_PREFIX, send } from '../protocol/index.js';

const exit = process.exit.bind(process);

function refuseThisNode(part: string, reason: string): never {
  const message =
    `This version of specdox cannot run on Node ${process.version}: ` +
    `it needs ${part} ${reason}. Update specdox, or use another release of Node.`;
  const problem = { kind: 'error', name: 'Error', message, frames: [] as string[] } as const;
  send({ type: 'incident', entry: process.argv[1] ?? '', titles: [], problem, exitedEarly: true });
  fs.writeSync(2, `${INCIDENT_PREFIX}${message}\n`);
  return exit(1);
}

/** Declares a private behaviour or member. `reason` completes the message "it needs PART …". */
export function relyOn(part: string, reason: string, isThere: unknown): asserts isThere {
  if (!isThere) refuseThisNode(part, reason);
}

/** What `typeof` must give for a member, or `any` if it only has to exist. */
type Expected = 'function' | 'object' | 'string' | 'number' | 'boolean' | 'any';

/**
 * Declares the private members of one kind of object. The returned function casts an object to `Members`, and
 * checks the members on its first call only. Every member of the type must be declared, except those that are
 * optional because the code works without them.
 */
export function privateMembers<Members>(
  holderName: string,
  members: { [Key in keyof Members]: readonly [expected: Expected, reason: string] },
): (holder: unknown) => Members {
  let unchecked = Object.entries<readonly [Expected, string]>(members);
  return (holder) => {
    for (const [key, [expected, reason]] of unchecked) {
      const isThere =
        key in Object(holder) &&
        (expected === 'any' || typeof Reflect.get(holder as object, key) === expected);
      relyOn(`${holderName}.${key}`, reason, isThere);
    }
    unchecked = [];
    return holder as Members;
  };
}
