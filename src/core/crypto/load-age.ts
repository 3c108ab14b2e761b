/** Setting age up would slow every start of the background, so it waits for its first use. It is in the same bundle. */
export async function loadAge() {
  const { Decrypter, Encrypter, generateX25519Identity, identityToRecipient } =
    await import('age-encryption');
  return { Decrypter, Encrypter, generateX25519Identity, identityToRecipient };
}
