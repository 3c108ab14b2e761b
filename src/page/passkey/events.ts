// How the hook, in the page's world, talks to the relay, in Keyveil's. The page can send and hear these too, and
// gains nothing by it: they carry only its own requests and their outcomes.

/** The relay cancels it to say that it is there. Its detail is the JSON of a message for the background. */
export const TO_RELAY = 'keyveil-passkey-request';

/** Followed by the name of the call. Its detail is the JSON of a `PasskeyOutcome`. */
export const OUTCOME_OF = 'keyveil-passkey-outcome-';
