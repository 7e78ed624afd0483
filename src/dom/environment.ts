// Chooses a file's DOM environment: the one that its leading comments name, or else the run's.
import { sourceOf, UsageError } from '../base/index.js';
import type { Plan } from '../protocol/index.js';

export interface Environment {
  name: 'jsdom' | 'happy-dom';
  /** Passed to jsdom or happy-dom. */
  options: Record<string, unknown>;
}

/** Before the first token of code, a slash can only start a comment, so no parser is needed. */
const LEADING_COMMENT = /\s*(?:(?:\/\/|#!)(.*)|\/\*([^]*?)\*\/)/gy;

/** The rest of the line after `@tag-word` in the comments. */
function valueIn(comments: string, tags: string[], word: string): string | undefined {
  const line = new RegExp(`^[\\s*]*@(?:${tags.join('|')})-${word}(?![\\w-])(.*)`, 'm');
  return line.exec(comments)?.[1]?.trim();
}

function parseOptions(text: string): object {
  try {
    const options: unknown = JSON.parse(text);
    if (options?.constructor === Object) return options;
  } catch {
    // Invalid JSON gets the error below.
  }
  throw new UsageError(
    `The environment options in this file's leading comment must be a JSON object on one line, not: ${text}`,
  );
}

/** Undefined if the file runs with no window. `tags` start the comments, as in `@tag-environment`. */
export function environmentOf(
  file: string,
  plan: Pick<Plan, 'environment' | 'environmentOptions'>,
  tags = ['specdox'],
): Environment | undefined {
  const matches = sourceOf(file).matchAll(LEADING_COMMENT);
  const comments = Array.from(matches, ([, line, block]) => line ?? block).join('\n');
  const asked = valueIn(comments, tags, 'environment')?.split(/\s/)[0];
  const name = asked ?? plan.environment ?? 'node';
  if (name === 'node') return undefined;
  if (name !== 'jsdom' && name !== 'happy-dom') {
    throw new UsageError(
      `This file's leading comment asks for the environment "${name}". Write node, jsdom or happy-dom.`,
    );
  }
  const own = valueIn(comments, tags, 'environment-options');
  // The run's options are for the run's library, so ignore them if the file chooses the other library.
  const isOtherLibrary = (plan.environment ?? 'node') !== 'node' && plan.environment !== name;
  const options = {
    ...(!isOtherLibrary && plan.environmentOptions),
    ...(own !== undefined && parseOptions(own)),
  };
  return { name, options };
}
