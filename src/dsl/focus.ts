// `.only` may be written below the specs that it disables, so each spec checks the focus just before it runs.
import { isOn } from '../base/index.js';
import { isSharingProcess } from '../node-test/index.js';
import { currentWorker, type Place } from '../protocol/index.js';
import { refuse } from './refuse.js';
import type { Scope } from './scope.js';

/** For each scope that contains an `.only`, the children that are marked `.only` or contain one. */
const focusedMembers = new Map<Scope | string, Set<object>>();

/** Each scope from the file's top level down to `member`, paired with its child on that path. */
function descent(scope: Scope, member: object, place: Place): [Scope | string, object][] {
  const top = scope.path.findLastIndex(({ lineage }) => lineage.length === 0);
  const scopes = scope.path.slice(top);
  const file = (scope.lineage[0]?.place ?? place).file;
  const isShared = !scope.dialect && isSharingProcess();
  return scopes.map((outer, depth) => [
    depth === 0 && isShared ? file : outer,
    scopes[depth + 1] ?? member,
  ]);
}

export function focus(scope: Scope, member: object, place: Place): void {
  if (!(scope.dialect?.allowsOnly ?? !isOn('CI'))) {
    const reason = isOn('CI') ? 'CI is set' : 'that is not allowed';
    refuse(`.only would disable the other specs of this file, and ${reason}: remove .only`);
  }
  if (scope.settings.skip) return;
  currentWorker()?.noteFocus();
  for (const [outer, inner] of descent(scope, member, place)) {
    focusedMembers.set(outer, (focusedMembers.get(outer) ?? new Set()).add(inner));
  }
}

export function isOutOfFocus(scope: Scope, member: object, place: Place): boolean {
  if (focusedMembers.size === 0) return false;
  return descent(scope, member, place).some(
    ([outer, inner]) => focusedMembers.get(outer)?.has(inner) === false,
  );
}
