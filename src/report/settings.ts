import { nodeArguments } from '../base/index.js';
import type { Report } from './tree.js';

/** What the specdox command tells the reporters, as JSON in SPECDOX_RUN. */
export interface RunSettings extends Pick<
  Report,
  'shard' | 'suite' | 'partial' | 'coverageMinimum'
> {
  /** How many of the slowest specs to list. */
  slowest?: number;
  /** Whether to print the command that reruns each failure. */
  rerun?: true;
}

export function runSettings(): RunSettings {
  const text = process.env.SPECDOX_RUN;
  try {
    return text ? { ...(JSON.parse(text) as RunSettings) } : {};
  } catch (cause) {
    throw new Error('SPECDOX_RUN is not JSON. Only the specdox command should set it.', { cause });
  }
}

export const hasNodeFlag = (flag: string): boolean => nodeArguments().includes(flag);

/** Every value that this process was given for one of Node's options, in order. */
export function nodeOption(flag: string): string[] {
  return nodeArguments().flatMap((word, index, words) => {
    if (word === flag) return words.slice(index + 1, index + 2);
    return word.startsWith(`${flag}=`) ? [word.slice(flag.length + 1)] : [];
  });
}
