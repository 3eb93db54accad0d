export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  /** Decoded but not trimmed, and without namespace declarations. */
  attributes: Record<string, string>;
  children: XmlElement[];
  /** The text directly inside, unless that is only white space. */
  text?: string;
}

export interface PlacedElement {
  element: XmlElement;
  /** As written. A slice of a larger piece of the file: keeping it keeps that piece in memory. */
  raw: string;
  line: number;
  column: number;
}

/** A `FIXML` or `Batch` element. `raw` is its start tag, and `element` has no children. */
export interface Envelope extends PlacedElement {
  /** The messages directly inside; final once the envelope has closed. */
  count: number;
  /** A Batch's `Hdr`, which is no message. */
  header?: PlacedElement;
}

export interface FixmlMessage extends PlacedElement {
  /** The Batch around the message, if there is one. */
  batch?: Envelope;
}
