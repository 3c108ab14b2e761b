import { PASSWORD, type Survey, type Wanted } from '../../core/page-protocol.ts';
import { Problem } from '../../core/problem.ts';
import { ancestorsOf, type Frame, isWebFrame } from '../../platform/frames.ts';
import {
  hasOwnOrigin,
  type ItemAddresses,
  matchesItem,
  type Objection,
  objectionsTo,
} from '../gate/fill-conditions.ts';
import { askFrame } from './page-script.ts';

export interface SurveyedFrame {
  frame: Frame;
  survey: Survey;
}

export interface ChosenFrame extends SurveyedFrame {
  objections: Objection[];
}

/** Whether no frame on the way up is hidden from the member. */
async function isFrameShown(frame: Frame): Promise<boolean> {
  if (!frame.parent) return true;
  const place = await askFrame(frame, 'place', null);
  const shown = place && (await askFrame(frame.parent, 'showsFrame', place.index));
  return shown !== false && isFrameShown(frame.parent);
}

/** The frames that show a wanted box. */
export async function surveyFrames(frames: Frame[], wanted: Wanted): Promise<SurveyedFrame[]> {
  const found = await Promise.all(
    frames.filter(isWebFrame).map(async (frame) => {
      const survey = await askFrame(frame, 'survey', wanted);
      const hasBoxes = survey && survey.slots.length + survey.unmasked.length > 0;
      return hasBoxes && (await isFrameShown(frame)) ? [{ frame, survey }] : [];
    }),
  );
  return found.flat();
}

/** An about:blank frame has the origin of whoever sent it there, which need not be its parent. */
export async function ancestorAddresses(frame: Frame): Promise<string[]> {
  return Promise.all(
    ancestorsOf(frame).map(async (ancestor) => {
      if (!ancestor.inherits) return ancestor.url;
      const origin = (await askFrame(ancestor, 'place', null))?.origin ?? 'null';
      return hasOwnOrigin({ url: ancestor.url, origin }) ? ancestor.url : origin;
    }),
  );
}

function merit({ survey, objections }: ChosenFrame): number {
  const signs = [survey.sure, objections.length === 0, survey.slots.includes(PASSWORD), survey.focused];
  return signs.reduce((sum, sign) => sum * 2 + Number(sign), 0);
}

async function bestOf(
  frames: Frame[],
  addresses: ItemAddresses,
  wanted: Wanted,
): Promise<ChosenFrame | undefined> {
  const choices = await Promise.all(
    (await surveyFrames(frames, wanted)).map(async ({ frame, survey }) => {
      const place = { ...survey, url: frame.url, ancestors: await ancestorAddresses(frame) };
      return { frame, survey, objections: objectionsTo(addresses, place) };
    }),
  );
  return choices.sort((one, other) => merit(other) - merit(one))[0];
}

/**
 * The one frame to fill, with what speaks against it. Frames that the item does not match are looked
 * into only when those that it matches show no login, and then to name the refusal or to ask.
 */
export async function chooseFrame(
  frames: Frame[],
  addresses: ItemAddresses,
  wanted: Wanted,
): Promise<ChosenFrame | undefined> {
  const matching = frames.filter(({ url }) => matchesItem(addresses, url));
  const best = await bestOf(matching, addresses, wanted);
  if (best?.survey.sure || matching.length === 0) return best;
  const others = frames.filter((frame) => !matching.includes(frame));
  const foreign = await bestOf(others, addresses, { ...wanted, sure: true });
  return foreign?.survey.slots.includes(PASSWORD) ? foreign : (best ?? foreign);
}

/**
 * The next question that the member has yet to answer, or null when the fill may go on. Throws the
 * refusal when there is nothing to ask: a restricted member can overrule nothing.
 */
export function openQuestion({ objections }: ChosenFrame, restricted: boolean, confirmed: string) {
  const final = objections.find(({ question }) => restricted || !question);
  if (final) throw new Problem(final.refusal.key, final.refusal.params);
  // The answer is tied to the hosts that the question named.
  const answers = confirmed.split('\n');
  const question = objections.find(
    (objection) => !answers.includes(JSON.stringify(objection.question)),
  )?.question;
  return question ? { question, token: `${confirmed}\n${JSON.stringify(question)}` } : null;
}
