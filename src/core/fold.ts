/** Letters that Unicode does not take apart into a plain letter and an accent. */
const PLAIN_LETTERS: Record<string, string> = {
  æ: 'ae',
  ð: 'd',
  đ: 'd',
  ə: 'e',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
  ŋ: 'n',
  ø: 'o',
  œ: 'oe',
  ß: 'ss',
  þ: 'th',
  ŧ: 't',
  ς: 'σ',
};
const OTHER_LETTERS = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');
/** Every keyboard has its own, and people leave them out. */
const APOSTROPHES = /['`´‘’‛′ʹʻʼ＇]/g;

/** Lower case, without accents or apostrophes, on one line. */
export function fold(text: string): string {
  const bare = text.replaceAll(APOSTROPHES, '');
  if (/^[ -~]*$/.test(bare)) return bare.toLowerCase();
  return bare
    .normalize('NFKD')
    .replaceAll(/[\p{Mn}\p{Cf}]/gu, '')
    .replaceAll(/\s/g, ' ')
    .replaceAll(/\p{Pd}/gu, '-')
    .replaceAll(/[“”„]/g, '"')
    .toLowerCase()
    .replaceAll(OTHER_LETTERS, (letter) => PLAIN_LETTERS[letter] ?? letter);
}
