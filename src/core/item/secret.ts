function refuse(): never {
  throw new TypeError('A Secret leaves only by an exit of the gate');
}

/**
 * A decrypted secret. It cannot be serialised, cloned or turned into text, so a message, record or log that
 * gets one by mistake fails instead of leaking it.
 */
export class Secret {
  readonly #value: string;
  /** An own property: structured cloning, which IndexedDB and Firefox's messages use, refuses a function. */
  readonly toJSON = refuse;
  readonly toString = refuse;

  constructor(value: string) {
    this.#value = value;
  }

  /** The linter allows this in `background/gate/exits.ts` alone. */
  expose(): string {
    return this.#value;
  }
}

/** What a field holds. An empty secret is '', so a value is truthy exactly when there is one. */
export type FieldValue = string | Secret;
