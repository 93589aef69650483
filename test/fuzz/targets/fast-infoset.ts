import assert from "node:assert/strict";
import fc from "fast-check";
import { encodeFastInfoset } from "../../../server/src/codecs/fast-infoset/encoder";
import { documents, ENCODED_CHUNKS, hex, receive, withContent } from "../../codecs/fixtures";
import type { Target } from "../target";

export default {
  seeds: () => [
    ...fc.sample(documents, { numRuns: 10, seed: 1 }).map(encodeFastInfoset),
    withContent(ENCODED_CHUNKS.map(([, chunk]) => chunk).join("")),
    hex("e0000001 20 0892 00017879 000076 00006b 000000 00 883c13 ff"),
  ],
  words: [],
  async check(input) {
    const { codec, envelope, incomplete, warnings } = await receive("application/fastinfoset", input);
    if (incomplete) assert.match(warnings.join("\n"), /^The Fast Infoset document.*$/, "a refusal has no reason");
    else if (codec === "fastinfoset") assert.match(envelope, /^<[^]*>$/, "what was read is not XML");
  },
} satisfies Target;
