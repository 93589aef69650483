// Tells what a file is that was taken for a contract or a request, and is no text at all.

import { Failure } from "../base/problem";

const UNPACK = "Unpack it first.";
const ASK = "Ask its author for the file itself: text that is copied out of it may be changed.";

/* eslint-disable no-control-regex */
/** By their first bytes, read as Latin-1. */
const KINDS: readonly (readonly [RegExp, string])[] = [
  [/^PK\x03\x04[^]{26}(?:\[Content_Types\]|_rels\/|mimetype)/, `an office document. ${ASK}`],
  [/^PK(?:\x03\x04|\x05\x06)/, 'a zip archive. Unpack it, or let "castile import" or the editor\'s import do that.'],
  [/^\x1f\x8b/, `a gzip archive. ${UNPACK}`],
  [/^(?:7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ)|^[^]{257}ustar[\0 ]/, `an archive. ${UNPACK}`],
  [/^%PDF-/, `a PDF document. ${ASK}`],
  [/^\{\\rtf/, "a rich-text (RTF) document. Open it, and save it as plain text."],
  [/^\xd0\xcf\x11\xe0/, `a Word document or an Outlook message. ${ASK}`],
  [/^x\x9f>"/, "an Outlook container (winmail.dat). Ask its sender to send the files again, in a zip."],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8)/, "a picture. Ask for the file itself."],
  [/^\0\x05\x16\x07/, 'a Mac\'s notes on another file. Use the one whose name lacks the "._".'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer. Fetch its content with "git lfs pull".'],
];
/* eslint-enable no-control-regex */

export function refuseBinary(name: string, bytes: Uint8Array): void {
  if (bytes[0] === 0x3c) return;
  const head = Buffer.from(bytes.subarray(0, 264)).toString("latin1");
  const found = KINDS.find(([pattern]) => pattern.test(head));
  if (found) throw new Failure(`${name} is ${found[1]}`);
}
