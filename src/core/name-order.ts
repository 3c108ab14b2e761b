let collator: Intl.Collator | undefined;

/** The order of the browser's language, with 2 before 10. */
export function compareNames(one: string, other: string): number {
  collator ??= new Intl.Collator(undefined, { numeric: true });
  return collator.compare(one, other);
}

/** A name that does not decrypt is null, and comes first. */
export function byName(one: { name: string | null }, other: { name: string | null }): number {
  return compareNames(one.name ?? '', other.name ?? '');
}
