import { pick, randomBelow, shuffled } from './random.ts';
import type { Recipe } from './recipe.ts';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
const AMBIGUOUS = /[Il1O0]/g;

/** The recipe must have been through `conform`. */
export function makePassword(recipe: Recipe): string {
  const classes = [
    { characters: LETTERS.toUpperCase(), least: Number(recipe.upper) },
    { characters: LETTERS, least: Number(recipe.lower) },
    { characters: '0123456789', least: recipe.minDigits },
    { characters: '!@#$%^&*', least: recipe.minSymbols },
  ]
    .filter(({ least }) => least > 0)
    .map(({ characters, least }) => ({
      characters: recipe.avoidAmbiguous ? characters.replace(AMBIGUOUS, '') : characters,
      least,
    }));
  const required = classes.flatMap(({ characters, least }) => pick(characters, least));
  const alphabet = classes.map(({ characters }) => characters).join('');
  return shuffled([...required, ...pick(alphabet, recipe.length - required.length)]).join('');
}

export function makePassphrase(recipe: Recipe, wordList: readonly string[]): string {
  const numbered = recipe.includeNumber ? randomBelow(recipe.words) : -1;
  return pick(wordList, recipe.words)
    .map((word) => (recipe.capitalize ? word.charAt(0).toUpperCase() + word.slice(1) : word))
    .map((word, at) => (at === numbered ? `${word}${randomBelow(10)}` : word))
    .join(recipe.separator);
}
