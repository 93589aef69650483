import assert from "node:assert/strict";
import { SaxesParser } from "saxes";
import { revisedTo } from "../../../server/src/base/revisions";
import { rangeOf } from "../../../server/src/base/spans";
import { decodeText } from "../../../server/src/xml/decode";
import { editDocument } from "../../../server/src/xml/parser/edit";
import { parseXml } from "../../../server/src/xml/parser/parse";
import { CONTRACT, describeTree, FRAGMENTS } from "../../xml/generators";
import type { Target } from "../target";

function isWellFormed(text: string) {
  try {
    new SaxesParser({ xmlns: true }).write(text).close();
    return true;
  } catch {
    return false;
  }
}

/** Recovery, held against saxes; and the edit from a contract to the text and back, held against fresh parses. */
export default {
  seeds: () => [
    CONTRACT,
    CONTRACT.replace(/\n */g, ""),
    '<!DOCTYPE a [<!ENTITY e "v">]><a b="&e;">&e;<![CDATA[<]]><?p q?></a>',
  ],
  words: FRAGMENTS,
  check(input) {
    const { text } = decodeText(input);
    const fresh = parseXml(text);
    for (const { start, end } of fresh.problems.map(({ span }) => rangeOf(span))) {
      assert(0 <= start && start <= end && end <= text.length, "a problem lies outside the text");
    }
    // saxes reads no DTD.
    if (!text.includes("<!DOCTYPE")) assert.equal(fresh.problems.length === 0, isWellFormed(text), "saxes disagrees");
    const edited = parseXml(CONTRACT);
    const before = describeTree(edited).join();
    editDocument(edited, revisedTo(edited, text));
    assert(describeTree(edited).join() === describeTree(fresh).join(), "an edit differs from a fresh parse");
    editDocument(edited, revisedTo(edited, CONTRACT));
    assert(describeTree(edited).join() === before, "undoing an edit differs from a fresh parse");
  },
} satisfies Target;
