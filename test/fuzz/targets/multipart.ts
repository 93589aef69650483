import assert from "node:assert/strict";
import { envelopeOf, inChunks, receive } from "../../codecs/fixtures";
import type { Target } from "../target";

const TYPE = 'multipart/related; boundary=b; start="<root>"';
const INCLUDE = '<x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="cid:a%40b"/>';
const LINES = [
  ["--b", 'Content-Type: application/xop+xml; charset=utf-8;\r\n type="text/xml"', "Content-ID: <root>", ""],
  [envelopeOf(`<a>${INCLUDE}</a><b>cid:é</b>`)],
  ["--b", "Content-ID: <a@b>", "Content-Disposition: attachment; filename*=UTF-8''%C3%A9", "", "\0\r\n--"],
  ["--b", "Content-ID: <é>", "Content-Transfer-Encoding: base64", "", "QUJDRA=="],
  ["--b", "Content-Transfer-Encoding: quoted-printable", "", "a=3D=", "b", "--b--"],
].flat();

export default {
  seeds: () => ["\r\n", "\n"].map((lineEnd) => LINES.join(lineEnd)),
  words: ["\r\n", "\r\n--b", "--b--", "=\r\n", "charset=utf-16", "Content-Location: ", INCLUDE],
  async check(input) {
    const inPieces = await receive(TYPE, inChunks(input, [3 + (input.length % 58)]));
    assert.deepEqual(inPieces, await receive(TYPE, input), "it is read differently in one piece and in many");
  },
} satisfies Target;
