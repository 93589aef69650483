import assert from "node:assert/strict";
import { readHead } from "../../../server/src/http/response-head";
import type { Target } from "../target";

export default {
  seeds: () => [
    "HTTP/1.1 200 OK\r\nContent-Length: 4, 4\r\nX Odd : a\r\n b\r\nno colon\r\n\r\nbody",
    "HTTP/1.0 500\nTransfer-Encoding: gzip, chunked\n\n4\r\nbody",
  ],
  words: ["\r\n", "Content-Length: ", "Transfer-Encoding: chunked", "HTTP/", "\t"],
  check(input) {
    const [text = "", body] = input.toString("latin1").split(/\n\r?\n/);
    const head = readHead(text, body);
    if (!head) return;
    assert(head.status >= 100 && head.status <= 999, "the status has not three digits");
    assert(
      head.lengths.every((length) => Number.isSafeInteger(length) && length >= 0),
      "a length is no size",
    );
    assert(!head.isChunked || head.lengths.length === 0, "the body is framed in two ways");
    assert.doesNotMatch(head.line + head.headers.join(), /\n/, "a header holds a line end");
  },
} satisfies Target;
