import type { RmapFault } from "./faults.js";

const WRITE_STATUS = "5.3.2.6b 5.6.1c";
const READ_STATUS = "5.4.2.7b 5.6.1c";
const RMW_STATUS = "5.5.2.7b 5.6.1c";
const STATUS = `${WRITE_STATUS} ${READ_STATUS} ${RMW_STATUS} 5.6.1d`;

const STORING = "5.3.3.6.1a 5.3.3.6.4a 5.3.3.6.9a";
const WRITTEN_DATA = `5.1.13a 5.3.1.14a ${STORING}`;
const READ_DATA = "5.1.13a 5.4.2.12a 5.4.3.8b";
const EXECUTION = `${STORING} 5.4.3.6a 5.5.3.6a 5.5.3.7b`;
const AUTHORISATION = "5.3.3.5.1a 5.4.3.5.1a 5.5.3.5.1a";
const REJECTION = "5.3.3.5.4a 5.4.3.5.4a 5.5.3.5.4a";

const VERIFIED_ERRORS = "5.3.3.6.5a 5.3.3.6.6a 5.3.3.6.7a 5.3.3.6.8a";
const UNVERIFIED_ERRORS = "5.3.3.6.10a 5.3.3.6.11a 5.3.3.6.12a 5.3.3.6.13a";
const RMW_ERRORS = "5.5.3.4.10a 5.5.3.4.11a 5.5.3.4.12a 5.5.3.4.14a";

const ANSWERING = "5.3.1.5.3c 5.7.1.3a 5.8.2.1a";
const REPLY_ADDRESS = "5.1.16a 5.3.1.7a 5.4.1.7a 5.5.1.7a 5.3.2.2b 5.4.2.3b 5.5.2.3b";
const SUCCESS = "5.3.3.8a 5.4.3.8a 5.5.3.9a";
const ROUTE = `${REPLY_ADDRESS} 5.1.6a 5.3.2.2a 5.4.2.3a 5.5.2.3a ${SUCCESS}`;
const TRANSACTION = "5.1.8a 5.1.8b 5.1.8c 5.3.1.9a 5.4.1.9a 5.5.1.9a 5.3.2.8a 5.4.2.9a 5.5.2.9a";
const LENGTH = `5.1.11a 5.3.1.12a 5.4.1.12a 5.5.1.12a 5.5.1.12d 5.5.3.4.13a 5.3.3.6.3a 5.3.3.6.6a 5.3.3.6.11a
  5.3.3.6.5a 5.3.3.6.10a 5.4.3.6a 5.4.2.1a ${WRITTEN_DATA} ${READ_DATA} ${REJECTION} ${STATUS}`;
const TAKEN_FOR_RMW = `5.1.4.1a 5.1.4.3a 5.1.4.3b 5.3.1.5.1a 5.3.1.5.3a 5.3.2.1a 5.3.3.4.8a 5.3.3.6.1a 5.3.3.6.3a
  5.3.3.6.4a 5.1.13a 5.3.1.14a 5.3.3.8a ${VERIFIED_ERRORS} ${WRITE_STATUS}`;

/** Model-labelled, from each fault's code and the standard: the requirements that it breaks. */
export const BREAKS: Readonly<Record<RmapFault, string>> = {
  rejectedDataKept: `5.3.3.6.7a 5.3.3.6.8a ${WRITTEN_DATA}`,
  emptyWriteStoresOctet: `5.1.11a 5.3.1.12a ${WRITTEN_DATA}`,
  emptyReadStrayOctet: `5.1.11a 5.4.1.12a 5.4.2.10a ${READ_DATA}`,
  emptyRmwRefused: `5.5.1.12d 5.5.1.14b 5.5.3.4.15a 5.5.3.5.1a 5.5.3.5.2a 5.5.3.5.3a 5.5.3.5.4a 5.5.3.6a
    ${RMW_ERRORS} ${RMW_STATUS} 5.6.1d`,
  eepAfterVerifiedWriteIgnored: `5.3.1.16a 5.3.3.6.8a ${WRITE_STATUS}`,
  readTrailerIgnored: `5.4.1.1a 5.4.1.14a 5.4.3.4.8a ${READ_STATUS}`,
  verifiedWriteTakenForRmw: TAKEN_FOR_RMW,
  verifiedWriteCrashes: `${TAKEN_FOR_RMW} ${ANSWERING}`,
  zeroReplyAddressDropped: `5.1.6d ${ROUTE}`,
  innerZeroDropped: `5.1.6e ${ROUTE}`,
  replyBitIgnored: "5.1.4.3b 5.3.1.5.3c 5.3.3.8b",
  noReplyBitCrashes: `5.1.4.3b ${ANSWERING}`,
  readShifted: `5.4.3.6a ${READ_DATA}`,
  dataErrorUnanswered: `${VERIFIED_ERRORS} ${UNVERIFIED_ERRORS} ${RMW_ERRORS} ${ANSWERING}`,
  logicalReplyAddressUnanswered: `5.1.6e 5.1.6f ${ROUTE} ${ANSWERING}`,
  transactionHighOctetLost: TRANSACTION,
  emptyWriteCrashes: `5.3.1.14a 5.3.3.8a ${VERIFIED_ERRORS} ${UNVERIFIED_ERRORS} ${ANSWERING}`,
  lengthMiddleOctetIgnored: LENGTH,
  lengthTopOctetIgnored: `5.1.11b ${LENGTH}`,
  extendedAddressIgnored: `5.1.9a 5.3.1.10a 5.3.1.10b 5.4.1.10a 5.4.1.10b 5.5.1.10a 5.5.1.10b
    ${AUTHORISATION} ${REJECTION} ${EXECUTION} ${STATUS}`,
  writeCarryLost: `5.3.1.5.3d 5.3.3.6.14b 5.5.3.7b ${WRITTEN_DATA}`,
  lastAddressRefused: `${AUTHORISATION} ${EXECUTION} 5.8.2.3b 5.8.2.4b`,
  addressPastEndAccepted: `${AUTHORISATION} ${REJECTION} ${STATUS} 5.8.2.3b 5.8.2.4b`,
  fullBufferOverruns: `5.3.3.6.1a 5.3.3.6.4a ${VERIFIED_ERRORS} ${WRITE_STATUS}`,
  rmwOfTenAccepted: `5.5.1.12d 5.5.2.10c 5.5.3.4.13a ${RMW_STATUS}`,
  singleWriteIncrements: `5.1.4.3b 5.3.1.5.3d 5.3.3.6.14a ${WRITTEN_DATA}`,
  singleReadIncrements: `5.1.4.3b 5.4.1.5.3d 5.4.3.6a 5.4.3.6b ${READ_DATA}`,
  eepAfterReadIgnored: `5.4.1.14a 5.4.3.4.3a ${READ_STATUS}`,
  eepBeforeCrcTakenForEop: `5.3.1.16a 5.5.1.17a 5.3.3.6.8a 5.3.3.6.13a 5.5.3.4.14a ${WRITE_STATUS} ${RMW_STATUS}`,
  longReplyAddressCut: `5.1.6b 5.1.6e ${ROUTE}`,
  transactionSwapped: TRANSACTION,
  protocolUnchecked: "5.1.3b 5.3.1.4a 5.4.1.4a 5.5.1.4a 5.3.3.4.1a 5.4.3.4.1a 5.5.3.4.1a",
  rmwKeyUnchecked: `5.1.5a 5.5.1.6a 5.5.3.5.2a ${RMW_STATUS}`,
  rmwReturnsNewData: "5.1.13a 5.5.2.12a 5.5.3.9b",
  verifiedWriteStoresBadData: "5.3.1.5.3b 5.3.3.6.2a 5.3.3.6.5a",
  writeFaultUnreported: `5.3.3.10c ${WRITE_STATUS}`,
  earlyDraft: `5.1.12a 5.1.15a 5.2b 5.2c 5.2d 5.2e 5.3.1.13a 5.4.1.13a 5.5.1.13a 5.3.1.15a 5.5.1.16a
    5.3.2.9a 5.4.2.11a 5.5.2.11a 5.4.2.13a 5.5.2.13a 5.3.3.4.4a 5.4.3.4.4a 5.5.3.4.4a 5.3.3.4.5a 5.4.3.4.5a
    5.5.3.4.5a 5.3.3.4.7a 5.4.3.4.7a 5.5.3.4.7a 5.4.3.4.8a 5.1.17a 5.6.1a 5.3.2.6a 5.4.2.7a 5.5.2.7a
    ${SUCCESS} ${EXECUTION} ${REJECTION} ${STATUS} ${ANSWERING}`,
};
