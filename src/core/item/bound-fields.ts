// The custom fields in which a bound login keeps its age file, and the one that tells other clients so.
export const BOUND_FIELD = 'keyveil-bound';
export const BOUND_NOTICE_FIELD = 'Bound by Keyveil';

/** 1 for `keyveil-bound`, 2 for `keyveil-bound-2` and so on. Null for any other field. */
export function boundPartOf(name: string): number | null {
  const found = /^keyveil-bound(?:-(\d+))?$/.exec(name);
  return found && Number(found[1] ?? 1);
}

export function isBindingField(name: string): boolean {
  return name === BOUND_NOTICE_FIELD || boundPartOf(name) !== null;
}
