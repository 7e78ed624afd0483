// The object that openLog's body is given.
import { counted } from '../../base/index.js';
import { optionsOf } from '../../should/index.js';
import { show } from '../../values/index.js';
import { aLabel, aName, aString, readSectionCall, refuse, type SectionCall } from './arguments.js';
import type { LogState } from './log-state.js';
import { contentsOf } from './entries/data.js';
import { typeOf } from './entries/value.js';
import type { Sections } from './sections.js';
import type { Log } from './types.js';
import { claimId, startVerdict } from './verdicts.js';
import type { LogElement } from './xml/markup.js';

const preOptions = optionsOf('{ verbatim }', {
  verbatim: { name: '', is: (value) => value === undefined || typeof value === 'boolean' },
});

/** Refuses a wrong number of arguments: an extra one would be lost in silence. */
function count(usage: string, args: unknown[], least: number, most = least): unknown[] {
  if (args.length >= least && args.length <= most) return args;
  refuse(`write log.${usage}: it got ${counted(args.length, 'argument')}`);
}

const onOwnLines = (text: string): string =>
  `${/^\r?\n/.test(text) ? '' : '\n'}${text}${text.endsWith('\n') ? '' : '\n'}`;

export function methodsOf(state: LogState, sections: Sections): Log {
  /** With no body, a section or an element is a single entry. */
  function writeWhole(
    { tag, attributes, isTimed }: SectionCall,
    content: Partial<LogElement>,
  ): void {
    const duration = isTimed && { duration_seconds: '0.000000' };
    state.write({ tag, attributes: { ...attributes, ...duration }, ...content });
  }

  function section(name: unknown, ...args: unknown[]): unknown {
    const call = readSectionCall('section', [{ name: aLabel(name, "a section's name") }, ...args]);
    const { body, text } = call;
    if (body) return sections.run(call, body);
    writeWhole(call, { children: text === undefined ? [] : [{ tag: 'text', text }] });
    return undefined;
  }

  function element(tag: unknown, ...args: unknown[]): unknown {
    const call = readSectionCall(aName(tag, 'the name of an element'), args);
    if (call.body) return sections.run(call, call.body);
    writeWhole(call, { text: call.text });
    return undefined;
  }

  function data(...args: unknown[]): void {
    const [label, value] = count('data(name, value)', args, 2);
    const name = aLabel(label, 'the name of the data');
    const { draft, here } = state;
    const { size, members, text } = contentsOf(value, state.options.backtraceFilter);
    const tag = { tag: 'data', attributes: { name, type: typeOf(value), size } };
    if (members === undefined || size === 0) draft.add(here.branch, { ...tag, text });
    else {
      const branch = draft.open(here.branch, tag);
      for (const member of members) draft.add(branch, member);
      branch.release();
    }
    draft.save();
  }

  function pre(...args: unknown[]): void {
    const [given, options = {}] = count('pre(text, { verbatim }?)', args, 1, 2);
    const text = aString(given, 'the text of pre');
    if (!preOptions.is(options)) refuse(`pre takes { verbatim }, but got ${show(options)}`);
    const { verbatim } = options as { verbatim?: boolean };
    state.write({ tag: 'pre', cdata: verbatim ? text : onOwnLines(text) });
  }

  function cdata(...args: unknown[]): void {
    const [text] = count('cdata(text)', args, 1);
    state.write({ tag: 'cdata', cdata: aString(text, 'the text of cdata') });
  }

  function comment(...args: unknown[]): void {
    const [text] = count('comment(text)', args, 1);
    state.write({ comment: aString(text, 'a comment') });
  }

  function verdict(...args: unknown[]): unknown {
    const [label, subject] = count('verdict(id, subject), and then a matcher', args, 2);
    const id = aLabel(label, "a verdict's id");
    state.checkOpen();
    claimId(state, id);
    return startVerdict(state, id, subject, verdict);
  }

  return { section, element, data, pre, cdata, comment, verdict } as Log;
}
