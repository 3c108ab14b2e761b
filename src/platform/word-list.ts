import browser from 'webextension-polyfill';

/**
 * The Electronic Frontier Foundation's long word list (7,776 words, CC BY 3.0 US, eff.org/dice). The file is
 * the EFF's own, unchanged: a line is five dice rolls, a tab and a word. Fingerprint phrases rely on its order.
 */
export async function loadWordList(): Promise<string[]> {
  const file = await fetch(browser.runtime.getURL('/eff_large_wordlist.txt'));
  return (await file.text()).match(/(?<=\t)\S+/g) ?? [];
}
