// node:assert and chai count nothing, so only a file's text can tell that it uses them.
const { readFileSync } = process.getBuiltinModule('node:fs');

const LIBRARY =
  /(?:from|require\(|import\(?)\s*['"](?:node:)?(?:assert|chai|earl|expect|should|supertest|unexpected)(?:\/[^'"]*)?['"]/;
const CALL = /\b(?:assert|expect)(?:\.\w+)*\(/;

const answers = new Map<string, boolean>();

function readsAsAsserting(file: string): boolean {
  try {
    const source = readFileSync(file, 'utf8');
    return LIBRARY.test(source) || CALL.test(source);
  } catch {
    return false;
  }
}

export function assertsByOtherMeans(file: string): boolean {
  const answer = answers.get(file) ?? readsAsAsserting(file);
  answers.set(file, answer);
  return answer;
}

export const forbidsEmpty = process.env.SPECDOX_FORBID_EMPTY === '1';
