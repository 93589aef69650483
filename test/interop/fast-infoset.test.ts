import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeFastInfoset } from "../../server/src/codecs/fast-infoset/decoder";
import { encodeFastInfoset } from "../../server/src/codecs/fast-infoset/encoder";
import { decodeText } from "../../server/src/xml/decode";
import { documents, ENCODED_CHUNKS, infoset, withContent, withManyNames } from "../codecs/fixtures";
import { fastInfoset, hasPeers } from "../peers/peers";
import { corpusPath, hasCorpus } from "../support/shared";

async function expectAgreement(xml: string) {
  const theirs = await fastInfoset("encode", xml);
  expect(infoset(decodeFastInfoset(theirs))).toEqual(infoset(xml));
  const ours = await fastInfoset("decode", encodeFastInfoset(xml));
  expect(infoset(String(ours))).toEqual(infoset(xml));
}

/** Many documents under one root cost one start of Java. */
const together = (texts: string[]) => `<all>${texts.map((xml) => xml.replace(/^<\?xml[^>]*>/, "")).join("")}</all>`;

describe.skipIf(!hasPeers)("Fast Infoset agrees with the reference implementation", () => {
  test("on 300 random documents", () => expectAgreement(together(fc.sample(documents, 300))));

  test("on large vocabulary tables", () => expectAgreement(`<!--before-->${withManyNames(9000)}<?after all?>`));

  test.skipIf(!hasCorpus)("on the corpus's messages and documents", () => {
    const names = readdirSync(corpusPath("wire"), { recursive: true, encoding: "utf8" });
    const files = names.filter((name) => /\.(xml|xsd)$/.test(name)).sort();
    expect(files.length).toBeGreaterThan(20);
    return expectAgreement(together(files.map((name) => decodeText(readFileSync(corpusPath("wire", name))).text)));
  });

  test("on every built-in alphabet and algorithm", async () => {
    const bytes = withContent(ENCODED_CHUNKS.map(([, chunk]) => chunk).join("80 7c"));
    // The peer spells infinity as Java does. X.891 asks for XML Schema's spelling.
    const theirs = String(await fastInfoset("decode", bytes)).replace("Infinity", "INF");
    expect(infoset(decodeFastInfoset(bytes))).toEqual(infoset(theirs));
  });
});
