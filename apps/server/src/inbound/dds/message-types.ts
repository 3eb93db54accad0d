import type { DdsType } from '#libs/occ/dds';
import { ddsSchemas } from '#libs/occ/dds-schemas';

export const DDS_TYPES = Object.keys(ddsSchemas) as DdsType[];

/** A batch is listed only when it is set aside for a wrong count. */
export type MessageType = DdsType | 'batch';
export const MESSAGE_TYPES: MessageType[] = [...DDS_TYPES, 'batch'];

export const ACKNOWLEDGEMENT_TYPES: MessageType[] = [
  'position-maintenance-report',
  'trade-capture-report',
  'allocation-report',
];

/** These concern every member, so any caller sees them. */
export const PUBLIC_TYPES: MessageType[] = ['eligible-security', 'security-price', 'product', 'series-list'];
