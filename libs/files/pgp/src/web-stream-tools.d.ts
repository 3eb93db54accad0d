// openpgp takes its stream types from this optional package, whose own would put the browser's globals into every file.
declare module '@openpgp/web-stream-tools' {
  import type { ReadableStream } from 'node:stream/web';

  export type WebStream<T> = ReadableStream<T>;
  export type NodeWebStream<T> = ReadableStream<T>;
}
