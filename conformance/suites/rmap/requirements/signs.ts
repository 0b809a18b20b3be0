/** In a reply without a sound header, every field differs. */
export const DAMAGED = /^field packet damage/;
export const WRONG_STATUS = /^field packet status/;
/** A refusal has no data, and an EEP has no Data CRC before it, so these fields go wrong with the status or the end. */
export const WRONG_OUTCOME = /^field packet (status|end)/;
export const WRONG_MEMORY = /^later field packet data( |$)/;
export const NO_REPLY = /^missing/;
export const MISREAD = /takes the input for/;
/** Anything but a field of the reply that has clauses of its own. */
export const MISHANDLED = /^(?!field packet (?!status))/;

export const takenFor = (events: string): RegExp =>
  new RegExp(`takes the input for (${events.replaceAll(" ", "|")}) `);
