import { accountMessages } from '../account/messages.ts';
import { activityMessages } from '../activity/messages.ts';
import { adminMessages } from '../admin/messages.ts';
import { attachmentMessages } from '../attachments/messages.ts';
import { bindingMessages } from '../binding/messages.ts';
import { chooseMessages } from '../choose/messages.ts';
import { editMessages } from '../edit/messages.ts';
import { errorMessages } from '../errors/messages.ts';
import { fillMessages } from '../fill/messages.ts';
import { gateMessages } from '../gate/messages.ts';
import { guardMessages } from '../guard/messages.ts';
import { saveMessages } from '../save/messages.ts';
import { passkeyMessages } from '../passkeys/messages.ts';
import { sealedMessages } from '../sealed/messages.ts';
import { selfcheckMessages } from '../selfcheck/messages.ts';
import { syncMessages } from '../sync/messages.ts';
import { warningMessages } from '../warning/messages.ts';

/** Every message that the background takes, with who may send it. */
export const protocol = {
  ...accountMessages,
  ...syncMessages,
  ...gateMessages,
  ...attachmentMessages,
  ...activityMessages,
  ...editMessages,
  ...fillMessages,
  ...chooseMessages,
  ...guardMessages,
  ...sealedMessages,
  ...passkeyMessages,
  ...saveMessages,
  ...selfcheckMessages,
  ...adminMessages,
  ...bindingMessages,
  ...warningMessages,
  ...errorMessages,
};

export type Protocol = typeof protocol;
