import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeFastInfoset } from "../../server/src/codecs/fast-infoset/encoder";
import { documents, ENCODED_CHUNKS, envelopeOf, hex, inChunks, receive, withContent } from "./fixtures";

const numRuns = Number(process.env.CASTILE_FUZZ_RUNS ?? 500);
const timeout = 60_000 + numRuns * 20;

/** A seed with a few bytes overwritten, inserted, removed or repeated, or with its end cut off. */
function mutants(seeds: Uint8Array[]) {
  const edit = fc.tuple(fc.nat(4), fc.noBias(fc.nat()), fc.noBias(fc.nat(255)));
  return fc.tuple(fc.constantFrom(...seeds), fc.array(edit, { minLength: 1, maxLength: 4 })).map(([seed, edits]) => {
    const bytes = [...seed];
    for (const [kind, place, value] of edits) {
      const at = place % (bytes.length + 1);
      if (kind === 0) bytes.splice(at, 1, value);
      else if (kind === 1) bytes.splice(at, 0, value);
      else if (kind === 2) bytes.splice(at, 1 + (value % 8));
      else if (kind === 3) bytes.splice(at, 0, ...bytes.slice(at, at + value));
      else if (value < 64) bytes.length = at;
      else bytes[at] ^= 1 << (value % 8);
    }
    return Buffer.from(bytes);
  });
}

test("damaged Fast Infoset is read, or refused with a reason", { timeout }, () => {
  const seeds = [
    ...fc.sample(documents, 10).map(encodeFastInfoset),
    withContent(ENCODED_CHUNKS.map(([, chunk]) => chunk).join("")),
    hex("e0000001 20 0892 00017879 000076 00006b 000000 00 883c13 ff"),
  ];
  return fc.assert(
    fc.asyncProperty(mutants(seeds), async (bytes) => {
      const { codec, envelope, incomplete, warnings } = await receive("application/fastinfoset", bytes);
      if (incomplete) expect(warnings).toEqual([expect.stringMatching(/^The Fast Infoset document/)]);
      else if (codec === "fastinfoset") expect(envelope).toMatch(/^<[^]*>$/);
    }),
    { numRuns },
  );
});

test("damaged multipart is read alike in one piece and in many", { timeout }, () => {
  const include = '<x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="cid:a%40b"/>';
  const body = [
    ["--b", 'Content-Type: application/xop+xml; charset=utf-8;\r\n type="text/xml"', "Content-ID: <root>", ""],
    [envelopeOf(`<a>${include}</a><b>cid:é</b>`)],
    ["--b", "Content-ID: <a@b>", "Content-Disposition: attachment; filename*=UTF-8''%C3%A9", "", "\0\r\n--"],
    ["--b", "Content-ID: <é>", "Content-Transfer-Encoding: base64", "", "QUJDRA=="],
    ["--b", "Content-Transfer-Encoding: quoted-printable", "", "a=3D=", "b", "--b--"],
  ].flat();
  const seeds = ["\r\n", "\n"].map((lineEnd) => Buffer.from(body.join(lineEnd)));
  const type = 'multipart/related; boundary=b; start="<root>"';
  return fc.assert(
    fc.asyncProperty(mutants(seeds), fc.integer({ min: 3, max: 60 }), async (bytes, size) => {
      expect(await receive(type, inChunks(bytes, [size]))).toEqual(await receive(type, bytes));
    }),
    { numRuns },
  );
});
