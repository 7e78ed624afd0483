// Values that are not printed as a list of their parts.
import { util } from '../../base/index.js';
import { classNameOf } from '../read/classify.js';
import { clip, countedMore } from './text.js';

export const TEXT_WIDTH = 80;
const BYTES_SHOWN = 20;

export function showFunction(value: object): string {
  const name: unknown = Object.getOwnPropertyDescriptor(value, 'name')?.value;
  const known = typeof name === 'string' && name !== '' && clip(name, TEXT_WIDTH);
  if (/^class\b(?!\s*\()/.test(Function.prototype.toString.call(value)))
    return `[class ${known || '(anonymous)'}]`;
  const sort = classNameOf(value).replace(/^(?!.*Function$).*/, 'Function');
  return known ? `[${sort}: ${known}]` : `[${sort} (anonymous)]`;
}

export function showBuffer(buffer: Buffer): string {
  const shown = buffer.subarray(0, BYTES_SHOWN);
  const rest = buffer.length - shown.length;
  const digits = shown.toString('hex').replace(/..(?!$)/g, '$& ');
  return `<Buffer ${digits}${rest > 0 ? ` ... ${countedMore(rest, 'byte')}` : ''}>`;
}

/** What a class's own `inspect.custom` says, if it has one that works. */
export function showCustom(value: object): string | undefined {
  try {
    const custom: unknown = Reflect.get(value, util.inspect.custom);
    if (typeof custom !== 'function') return undefined;
    const options = {
      depth: 1,
      maxArrayLength: 10,
      maxStringLength: TEXT_WIDTH,
      breakLength: Infinity,
    };
    return clip(util.inspect(value, options).replace(/\n\s*/g, ' '), 2 * TEXT_WIDTH);
  } catch {
    return undefined;
  }
}

/** An error's `name`, or its class if that did not set one. */
export function errorNameOf(value: object): string {
  const { name } = value as { name?: unknown };
  const isSet = typeof name === 'string' && name !== '' && name !== 'Error';
  return clip(isSet ? name : classNameOf(value) || 'Error', TEXT_WIDTH);
}
