import type { Problem } from '../protocol/index.js';
import { countedMore, head } from '../values/index.js';

const MAX_MESSAGE_LENGTH = 4000;
const MAX_MESSAGE_LINES = 60;
const MAX_FRAMES = 200;
const MAX_FRAME_LENGTH = 1000;

/** Properties of a failed check that only repeat its message. */
export const OF_ASSERTIONS = [
  'actual',
  'expected',
  'operator',
  'generatedMessage',
  'code',
  'diff',
  'showDiff',
  'matcherResult',
];

export function capped(message: string): string {
  const kept = head(message, MAX_MESSAGE_LENGTH).split('\n', MAX_MESSAGE_LINES).join('\n');
  const rest = message.length - kept.length;
  return rest > 0 ? `${kept}\n... ${countedMore(rest, 'character')}` : kept;
}

/** The frames of a stack. Skips the message, which may quote another stack. */
export function framesOf(stack: string, message = ''): string[] {
  const start = stack.indexOf(`: ${message}\n`);
  const frames: string[] = [];
  for (const [, frame = ''] of stack
    .slice(start < 0 ? 0 : start + message.length + 2)
    .matchAll(/^ +at (.*)$/gm)) {
    if (frames.push(head(frame, MAX_FRAME_LENGTH)) === MAX_FRAMES) break;
  }
  return frames;
}

/** The place that Node puts above the stack of a syntax error, which no frame names. */
export function placeAbove(stack: string): string | undefined {
  const [, line, lead] = /^(.{1,1000}:\d+)\n.*\n([ \t]*)\^*\n\n?\w*SyntaxError/.exec(stack) ?? [];
  return line && `${line}:${(lead?.length ?? 0) + 1}`;
}

const HEADING = /^([\w$]*(?:Error|Exception))(?: \[[^\]\n]*\])?(?:: |(?=\n))/;
const MAX_PROPERTIES = 10;

/** Reads back an error that node could send only as `util.inspect` printed it. */
export function parseInspected(text: string): Problem | undefined {
  const [heading, name] = HEADING.exec(text) ?? [];
  const start = text.indexOf('\n    at ');
  if (!heading || !name || start < 0) return undefined;
  const end = text.indexOf(' {\n  ', start);
  const problem: Problem = {
    kind: name === 'AssertionError' ? 'failure' : 'error',
    name,
    message: capped(text.slice(heading.length, start)),
    frames: framesOf(text.slice(start, end < 0 ? undefined : end)),
  };
  const listed =
    end < 0 ? [] : text.slice(end + 2, -2).split(/,?\n {2}(?=[^\s\]}])/, MAX_PROPERTIES + 1);
  for (const property of listed) {
    const [, key, value = ''] = /^\[?(\w+)\]?: ([^]*)/.exec(property) ?? [];
    const cause = key === 'cause' && parseInspected(value.replaceAll('\n  ', '\n'));
    if (cause) problem.cause = cause;
    else if (key && !(problem.kind === 'failure' && OF_ASSERTIONS.includes(key)))
      (problem.properties ??= []).push([key, head(value.replace(/\n\s*/g, ' '), 200)]);
  }
  return problem;
}
