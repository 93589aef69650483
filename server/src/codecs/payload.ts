/** Bytes in memory or on disk. They can be read more than once, and need never be in memory whole. */
export interface Payload {
  readonly length: number;
  open(): AsyncIterable<Uint8Array>;
}
