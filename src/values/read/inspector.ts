// The inspector can read state that JavaScript hides. A session in the same process answers synchronously
// and needs no port or flag, but it uses remote ids instead of values. So values are passed in and out
// through `box`, an object whose remote id is known.
import type { Runtime, Session } from 'node:inspector';

interface Properties {
  result: Runtime.PropertyDescriptor[];
  internalProperties?: Runtime.InternalPropertyDescriptor[];
  privateProperties?: Runtime.InternalPropertyDescriptor[];
}

type Answer = Runtime.EvaluateReturnType;

const objectGroup = 'specdox';

export class Inspector {
  readonly session: Session = new (process.getBuiltinModule('node:inspector').Session)();
  private readonly box: { value?: unknown } = {};
  private readonly boxId: string | undefined;

  constructor() {
    this.session.connect();
    // Expose the box briefly, so that an evaluated expression can return its remote id.
    const { Session } = process.getBuiltinModule('node:inspector');
    Reflect.set(Session, 'specdox', this.box);
    const expression = "process.getBuiltinModule('node:inspector').Session.specdox";
    this.boxId = (this.post('Runtime.evaluate', { expression }) as Answer).result.objectId;
    Reflect.deleteProperty(Session, 'specdox');
  }

  post(method: string, parameters: object = {}): unknown {
    let answer: { error: Error | null; result: unknown } | undefined;
    this.session.post(method, parameters, (error, result) => (answer = { error, result }));
    if (answer?.error) throw answer.error;
    return answer?.result;
  }

  remoteOf(value: object): Runtime.RemoteObject {
    this.box.value = value;
    return this.callOnBox('function () { return this.value; }');
  }

  /** Own properties, without the elements of an array. Runs no getter. */
  propertiesOf({ objectId }: Runtime.RemoteObject): Properties {
    const parameters = { objectId, ownProperties: true, nonIndexedPropertiesOnly: true };
    return this.post('Runtime.getProperties', parameters) as Properties;
  }

  /** A slot of the engine's, such as `[[Target]]`. */
  slotOf(remote: Runtime.RemoteObject, slot: string): Runtime.RemoteObject | undefined {
    return this.propertiesOf(remote).internalProperties?.find(({ name }) => name === slot)?.value;
  }

  /** The names and real values of those properties that are not accessors. */
  fetch(properties: readonly Runtime.InternalPropertyDescriptor[]): [string, unknown][] {
    const stored = properties.filter(({ value }) => value !== undefined);
    this.callOnBox(
      'function (...values) { this.value = values; }',
      stored.map(({ value }) => (value?.objectId ? { objectId: value.objectId } : value)),
    );
    const values = this.box.value as unknown[];
    return stored.map(({ name }, index) => [name, values[index]]);
  }

  /** Every object on the heap that inherits from `prototype`. */
  instancesOf(prototype: object): unknown[] {
    const parameters = { prototypeObjectId: this.remoteOf(prototype).objectId, objectGroup };
    const { objects } = this.post(
      'Runtime.queryObjects',
      parameters,
    ) as Runtime.QueryObjectsReturnType;
    return this.fetch([{ name: '', value: objects }])[0]?.[1] as unknown[];
  }

  /** Runs `look`, and then lets go of the objects that its remote ids keep alive. */
  releasingAfter<Result>(look: () => Result): Result {
    try {
      return look();
    } finally {
      this.box.value = undefined;
      this.post('Runtime.releaseObjectGroup', { objectGroup });
    }
  }

  private callOnBox(functionDeclaration: string, args: unknown[] = []): Runtime.RemoteObject {
    const parameters = { objectId: this.boxId, functionDeclaration, arguments: args, objectGroup };
    return (this.post('Runtime.callFunctionOn', parameters) as Answer).result;
  }
}

let shared: Inspector | null | undefined;

/** Null where Node was built without the inspector, or the permission model forbids it. */
export function inspector(): Inspector | null {
  try {
    return shared === undefined ? (shared = new Inspector()) : shared;
  } catch {
    return (shared = null);
  }
}
