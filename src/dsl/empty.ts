// node:assert and chai count nothing, so only a file's text can tell that it uses them.
import { isOn } from '../base/index.js';
import { sourceOf } from './source.js';

const LIBRARY =
  /(?:from|require\(|import\(?)\s*['"](?:node:)?(?:assert|chai|earl|expect|should|supertest|unexpected)(?:\/[^'"]*)?['"]/;
const CALL = /\b(?:assert|expect)(?:\.\w+)*\(/;

const answers = new Map<string, boolean>();

function readsAsAsserting(file: string): boolean {
  const source = sourceOf(file);
  return LIBRARY.test(source) || CALL.test(source);
}

export function assertsByOtherMeans(file: string): boolean {
  const answer = answers.get(file) ?? readsAsAsserting(file);
  answers.set(file, answer);
  return answer;
}

export const forbidsEmpty = isOn('SPECDOX_FORBID_EMPTY');
