import { type ItemAddresses, matchesItem } from '../../core/address/match.ts';
import { PASSWORD, type Survey, type Wanted } from '../../core/page-protocol.ts';
import { ancestorsOf, type Frame, isWebFrame } from '../../platform/frames.ts';
import { askFrame } from '../../platform/page-script.ts';
import { type FillTarget, hasOwnOrigin, objectionsTo } from '../gate/fill-conditions.ts';

export interface SurveyedFrame {
  frame: Frame;
  survey: Survey;
  /** The frame as the conditions of a fill see it. */
  target: FillTarget;
}

/** Whether no frame on the way up is hidden from the member. */
export async function isFrameShown(frame: Frame): Promise<boolean> {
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
      if (!survey || survey.slots.length + survey.unmasked.length === 0 || !(await isFrameShown(frame)))
        return [];
      const { origin, destinations, savesPassword } = survey;
      const target = {
        url: frame.url,
        origin,
        destinations,
        savesPassword,
        ancestors: await ancestorAddresses(frame),
      };
      return [{ frame, survey, target }];
    }),
  );
  return found.flat();
}

/** An about:blank frame has the origin of whoever sent it there, which need not be its parent. */
async function ancestorAddresses(frame: Frame): Promise<string[]> {
  return Promise.all(
    ancestorsOf(frame).map(async (ancestor) => {
      if (!ancestor.inherits) return ancestor.url;
      const origin = (await askFrame(ancestor, 'place', null))?.origin ?? 'null';
      return hasOwnOrigin({ url: ancestor.url, origin }) ? ancestor.url : origin;
    }),
  );
}

function merit({ survey, target }: SurveyedFrame, addresses: ItemAddresses): number {
  const objections = objectionsTo(addresses, target);
  const signs = [survey.sure, objections.length === 0, survey.slots.includes(PASSWORD), survey.focused];
  return signs.reduce((sum, sign) => sum * 2 + Number(sign), 0);
}

async function bestOf(
  frames: Frame[],
  addresses: ItemAddresses,
  wanted: Wanted,
): Promise<SurveyedFrame | undefined> {
  const found = await surveyFrames(frames, wanted);
  return found.sort((one, other) => merit(other, addresses) - merit(one, addresses))[0];
}

/**
 * The one frame to fill. Frames that the item does not match are looked
 * into only when those that it matches show no login, and then to name the refusal or to ask.
 */
export async function chooseFrame(
  frames: Frame[],
  addresses: ItemAddresses,
  wanted: Wanted,
): Promise<SurveyedFrame | undefined> {
  const matching = frames.filter(({ url }) => matchesItem(addresses, url));
  const best = await bestOf(matching, addresses, wanted);
  if (best?.survey.sure || matching.length === 0) return best;
  const others = frames.filter((frame) => !matching.includes(frame));
  const foreign = await bestOf(others, addresses, { ...wanted, sure: true });
  return foreign?.survey.slots.includes(PASSWORD) ? foreign : (best ?? foreign);
}
