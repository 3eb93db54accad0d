/** Why a reader passed over a message or a line, as the counts name it. */
export type PassedOver = 'session-message' | 'order-message' | 'other-message' | 'line-without-message';

/** Hears of each thing passed over, so that all of a file is accounted for. */
export type OnPassedOver = (reason: PassedOver) => void;
