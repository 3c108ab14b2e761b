// The other spellings of a country or a state, of which a list may have any one.
import { toWords } from '../../core/keywords/words.ts';

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** What people write that is neither a country's code nor the name that the browser has for it. */
const ALSO_CALLED: Record<string, string[]> = {
  US: ['USA', 'U.S.A.', 'U.S.', 'United States of America'],
  GB: ['UK', 'GBR', 'Great Britain'],
  NL: ['NLD', 'The Netherlands', 'Holland'],
};

/** The postal codes of the states of the United States and Australia, and the provinces of Canada. */
const STATES = `AL Alabama,AK Alaska,AZ Arizona,AR Arkansas,CA California,CO Colorado,CT Connecticut,DE Delaware,
DC District of Columbia,FL Florida,GA Georgia,HI Hawaii,ID Idaho,IL Illinois,IN Indiana,IA Iowa,KS Kansas,KY Kentucky,
LA Louisiana,ME Maine,MD Maryland,MA Massachusetts,MI Michigan,MN Minnesota,MS Mississippi,MO Missouri,MT Montana,
NE Nebraska,NV Nevada,NH New Hampshire,NJ New Jersey,NM New Mexico,NY New York,NC North Carolina,ND North Dakota,OH Ohio,
OK Oklahoma,OR Oregon,PA Pennsylvania,PR Puerto Rico,RI Rhode Island,SC South Carolina,SD South Dakota,TN Tennessee,
TX Texas,UT Utah,VT Vermont,VA Virginia,WA Washington,WV West Virginia,WI Wisconsin,WY Wyoming,
ACT Australian Capital Territory,NSW New South Wales,NT Northern Territory,QLD Queensland,SA South Australia,TAS Tasmania,
VIC Victoria,WA Western Australia,AB Alberta,BC British Columbia,MB Manitoba,NB New Brunswick,NL Newfoundland and Labrador,
NS Nova Scotia,NT Northwest Territories,NU Nunavut,ON Ontario,PE Prince Edward Island,QC Quebec,SK Saskatchewan,YT Yukon`;

/** Each group that holds `written`, with its code first. */
function spellingsAmong(groups: string[][], written: string): string[] {
  const wanted = toWords(written);
  return [...groups.filter((group) => group.some((each) => toWords(each) === wanted)).flat(), written];
}

function regionNames(language: string): Intl.DisplayNames[] {
  try {
    return [new Intl.DisplayNames(language, { type: 'region', fallback: 'none' })];
  } catch {
    // A page's `lang` can be anything.
    return [];
  }
}

/** In the page's language, the browser's, English and the country's own. */
export function countrySpellings(written: string): string[] {
  const languages = [document.documentElement.lang, ...navigator.languages, 'en'].flatMap(regionNames);
  const groups = LETTERS.flatMap((first) => LETTERS.map((second) => first + second)).flatMap((code) => {
    const locale = new Intl.Locale(`und-${code}`);
    // A code that was withdrawn, such as DD, stands for its successor.
    if (locale.region !== code || !languages[0]?.of(code)) return [];
    const names = [...languages, ...regionNames(locale.maximize().language)].flatMap(
      (each) => each.of(code) ?? [],
    );
    return [[code, ...names, ...(ALSO_CALLED[code] ?? [])]];
  });
  return spellingsAmong(groups, written);
}

export function stateSpellings(written: string): string[] {
  return spellingsAmong(
    STATES.split(',').map((state) => state.trim().split(/(?<=^\w+) /)),
    written,
  );
}

/** By its text before its value, which may be of another scheme: "DE" is Delaware, and Germany. */
export function optionFor(list: HTMLSelectElement, spellings: string[]): HTMLOptionElement | undefined {
  const wanted = spellings.map(toWords);
  const options = [...list.options].filter(({ disabled }) => !disabled);
  // As in "CA - California" and "Netherlands (Nederland)".
  const texts = (option: HTMLOptionElement) => [option.text, ...option.text.split(/ - |[()]/)].map(toWords);
  return (
    options.find(({ text }) => wanted.includes(toWords(text))) ??
    options.find(({ value }) => wanted.includes(toWords(value))) ??
    options.find((option) => texts(option).some((text) => wanted.includes(text)))
  );
}
