/** Carries bytes between ranks. Messages with one tag arrive in the order in which they were sent. */
export interface Transport {
  readonly rank: number;
  readonly size: number;
  /** These two return at once, and the bytes are the transport's until `complete`. */
  send(peer: number, tag: number, bytes: Uint8Array): void;
  receive(peer: number, tag: number, into: Uint8Array): void;
  /** Waits for all that was begun. Gives false instead once a message with the tag `alarm` waits to be received. */
  complete(alarm: number): boolean;
  /** Gives up all that was begun. */
  abandon(): void;
  /** Plain data as bytes, with typed arrays and every double kept as they are. */
  pack(value: unknown): Uint8Array;
  unpack(bytes: Uint8Array): unknown;
}
