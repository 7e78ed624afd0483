// node:assert and chai count nothing, so only a file's text can tell that it uses them.
import { memoized, sourceOf } from '../base/index.js';

const LIBRARY =
  /(?:from|require\(|import\(?)\s*['"](?:node:)?(?:assert|chai|earl|expect|should|supertest|unexpected)(?:\/[^'"]*)?['"]/;
const CALL = /\b(?:assert|expect)(?:\.\w+)*\(/;

export const assertsByOtherMeans = memoized((file: string): boolean => {
  const source = sourceOf(file);
  return LIBRARY.test(source) || CALL.test(source);
});
