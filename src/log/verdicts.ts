import { startChain } from '../should/chain/chain.js';
import type { Mode } from '../should/chain/modes.js';
import { failureOf } from '../should/chain/modes.js';
import { currentLedger, Ledger } from '../should/ledger/ledger.js';
import type { Site } from '../should/place.js';
import { show } from '../should/show.js';
import { refuse } from './arguments.js';
import type { Book } from './book.js';
import { verdictEntry } from './entries/verdict.js';

export function claimId(book: Book, id: string): void {
  if (!book.claim(id)) refuseRepeat(id);
}

function refuseRepeat(id: string): never {
  refuse(`the verdict id ${show(id)} is used twice in this log: give each verdict its own`);
}

/** The mode of one verdict's chain. `site` stands for the user's line, if the log made the verdict. */
function logged(book: Book, id: string, ledger: Ledger, site: Site | undefined): Mode {
  const section = book.here;
  let isDecided = false;
  return {
    name: 'log.verdict',
    // The chain runs on a ledger of its own, so it is counted here.
    counts: false,
    conclude(check) {
      if (isDecided) refuseRepeat(id);
      isDecided = true;
      ledger.requirements++;
      book.counts.verdicts++;
      let failure: Error | undefined;
      if (!check.passed) {
        check.details.site ??= site;
        failure = failureOf(check, id);
        book.counts.failures++;
        book.failures.report(failure, ledger);
      }
      const entry = verdictEntry(id, check, failure, book.options.backtraceFilter);
      book.write(entry, section.branch.holders > 0 ? section : book.here);
      return check.passed;
    },
  };
}

/** Starts the chain of a verdict whose id is claimed. `called` is what the user called for it. */
export function startVerdict(
  book: Book,
  id: string,
  subject: unknown,
  called: (...args: never[]) => unknown,
  site?: Site,
): unknown {
  const ledger = currentLedger();
  const mode = logged(book, id, ledger, site);
  const watched = new Ledger(ledger, ledger.owner, book.here.guardsFor(ledger));
  return watched.run(() => startChain(subject, mode, called));
}
