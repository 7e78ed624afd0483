import { checksByOtherMeans, entryIn, memoized } from '../../base/index.js';
import {
  type HookMessage,
  type Message,
  messageReader,
  type SpecMessage,
  type IncidentMessage,
} from '../../protocol/index.js';
import { keyOf } from './event.js';
import type { EventData } from './event.js';

/** The messages of specs that share a file, a name and a place, in order of definition. */
interface Queue {
  messages: SpecMessage[];
  taken: number;
}

type FileMessage = HookMessage | IncidentMessage;

/** Sorts what the specs sent, so that each result finds its own message. */
export class SpecMessages {
  readonly #readFile = messageReader();
  readonly #notices: string[] = [];
  /** By entry, and then by name and place. */
  readonly #specs = new Map<string, Map<string, Queue>>();
  readonly #others = new Map<string, FileMessage[]>();
  /** The entries that have sent an incident. */
  readonly #withIncidents = new Set<string>();

  #hasOtherChecks = memoized(checksByOtherMeans);

  /** With no `entry`, a message from any file will do. */
  takeSpec(data: EventData, entry: string | undefined): SpecMessage | undefined {
    this.#receive();
    return this.#takeSorted(data, entry);
  }

  /** The messages of one file, or of all, that belong to no running spec. */
  takeOthers(entry?: string): FileMessage[] {
    this.#receive();
    return (entry === undefined ? [...this.#others.keys()] : [entry]).flatMap((sender) => {
      const messages = this.#others.get(sender) ?? [];
      this.#others.delete(sender);
      return messages;
    });
  }

  takeNotices(): string[] {
    this.#receive();
    return [...new Set(this.#notices.splice(0))];
  }

  /** Whether a spec of this file has ended, but the runner has not reported its result. */
  hasUnreported(entry: string): boolean {
    this.#receive();
    return Boolean(this.#specs.get(entry)?.size);
  }

  hasHeardIncident(entry?: string): boolean {
    this.#receive();
    return entry === undefined ? this.#withIncidents.size > 0 : this.#withIncidents.has(entry);
  }

  /** Forgets the messages whose results were lost, so that a rerun does not find them. */
  clear(): void {
    this.#specs.clear();
    this.#withIncidents.clear();
    this.#hasOtherChecks = memoized(checksByOtherMeans);
  }

  #receive(): void {
    this.sort(this.#readFile());
  }

  sort(messages: Message[]): void {
    for (const message of messages) {
      // Copy the notes, since each reporter appends to the array.
      if (message.type === 'spec')
        this.#enqueue({ ...message, empty: this.#isEmpty(message), notes: [...message.notes] });
      else if (message.type === 'notice') this.#notices.push(message.text);
      else entryIn(this.#others, message.entry, () => []).push(message);
      if (message.type === 'incident') this.#withIncidents.add(message.entry);
    }
  }

  #isEmpty({ empty, entry, place }: SpecMessage): boolean {
    return empty && !this.#hasOtherChecks(place.file) && !this.#hasOtherChecks(entry);
  }

  #takeSorted(data: EventData, entry: string | undefined): SpecMessage | undefined {
    if (this.#specs.size === 0) return undefined;
    const key = keyOf(data.name, data);
    const queues = entry === undefined ? this.#firstWith(key) : this.#specs.get(entry);
    const queue = queues?.get(key);
    if (!queues || !queue) return undefined;
    const message = queue.messages[queue.taken++];
    if (queue.taken === queue.messages.length) queues.delete(key);
    return message;
  }

  #firstWith(key: string): Map<string, Queue> | undefined {
    for (const [entry, queues] of this.#specs) {
      if (queues.has(key)) return queues;
      if (queues.size === 0) this.#specs.delete(entry);
    }
    return undefined;
  }

  #enqueue(message: SpecMessage): void {
    const key = keyOf(message.name, message.place);
    const queues = entryIn(this.#specs, message.entry, () => new Map<string, Queue>());
    const twins = queues.get(key);
    if (!twins) {
      queues.set(key, { messages: [message], taken: 0 });
      return;
    }
    const { messages, taken } = twins;
    const before = messages.findLastIndex(({ order }, at) => at < taken || order <= message.order);
    messages.splice(before + 1, 0, message);
  }
}
