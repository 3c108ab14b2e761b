import * as v from 'valibot';
import { message } from '../broker/message.ts';

const id = v.pipe(v.string(), v.maxLength(100));
const position = v.pipe(v.number(), v.integer(), v.minValue(0));

/** A file that has passed its check, and waits in the background's memory. */
export interface OpenedFile {
  /** Empty when it does not decrypt. */
  name: string;
  token: string;
  parts: number;
}

export const attachmentMessages = {
  /** Downloads and decrypts the attachment at this position in the item. */
  'attachment.open': message<OpenedFile>()(['popup'], v.object({ id, at: position })),
  /** In base64. Asking for the last part lets the file go. */
  'attachment.part': message<string>()(['popup'], v.object({ token: id, part: position })),
};
