/** Drops accents and folds full-width forms, so that one spelling covers the rest. */
function withoutAccents(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
}

/** Text or an identifier as lower-case words between single spaces: "txtUser_ID2" is " txt user id 2 ". */
export function toWords(text: string): string {
  const split = withoutAccents(text).replace(
    /(\p{Ll})(?=\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll}{2})|(\p{L})(?=\d)/gu,
    '$& ',
  );
  return ` ${split
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\d]+/gu, ' ')
    .trim()} `;
}

/**
 * A test for any keyword of a list, in text from `toWords`. The keywords are regular expressions between
 * white space, in which "_" is the edge of a word and "-" a space that may be missing.
 */
export function anyOf(keywords: string): RegExp {
  const source = withoutAccents(keywords).trim().split(/\s+/).join('|');
  return new RegExp(source.replaceAll('_', ' ').replaceAll('-', ' ?'));
}
