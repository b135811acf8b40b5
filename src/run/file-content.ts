/** Of a file. It stands apart, as the library's types must not need those of Node. */
export type Content = string | Uint8Array;
