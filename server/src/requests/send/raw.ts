// An exchange as the bytes that travelled.

import type { Payload } from "../../codecs/payload";
import type { Hop } from "../../http/exchange";
import { type Header, TOKEN } from "../../http/headers";

/** Each request and response as it travelled, but for the framing of chunks. An empty line follows each body. */
export async function* rawExchange(hops: readonly Hop[]): AsyncIterable<Uint8Array> {
  for (const { request, response } of hops) {
    yield* rawMessage(request);
    if (response) yield* rawMessage(response);
  }
}

export async function* rawMessage(message: {
  readonly line: string;
  readonly headers: readonly Header[];
  readonly body?: Payload;
}): AsyncIterable<Uint8Array> {
  const { line, headers, body } = message;
  yield Buffer.from([line, ...headers.map(headerLine), "", ""].join("\r\n"));
  if (!body?.length) return;
  yield* body.open();
  yield Buffer.from("\r\n\r\n");
}

/** A server's line without a colon is held as a name alone. */
function headerLine([name, value]: Header): string {
  return value === "" && !TOKEN.test(name) ? name : `${name}: ${value}`;
}
