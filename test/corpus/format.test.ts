import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applyEdits } from "../../server/src/base/text-edits";
import { decodeText } from "../../server/src/xml/decode";
import { formatEdits, formatXml } from "../../server/src/xml/format";
import { parseXml } from "../../server/src/xml/parser/parse";
import { meaningOf } from "../support/meaning";
import { corpusPath, hasCorpus } from "../support/shared";

test.runIf(hasCorpus).each(["contracts", "standards", "wire"])(
  "formatting %s changes no meaning, and a second time changes nothing",
  (folder) => {
    const names = readdirSync(corpusPath(folder), { recursive: true, encoding: "utf8" }).filter((name) =>
      /\.(wsdl|xsd|xml)$/i.test(name),
    );
    const faults: string[] = [];
    let changed = 0;
    for (const name of names) {
      const { text } = decodeText(readFileSync(join(corpusPath(folder), name)));
      const once = applyEdits(text, formatEdits(parseXml(text)));
      if (once === text) continue;
      changed++;
      if (meaningOf(once) !== meaningOf(text)) faults.push(`${name} changes its meaning`);
      if (formatXml(once) !== once) faults.push(`${name} changes again`);
    }
    console.log(`${folder}: ${changed} of ${names.length} files changed`);
    expect(faults).toEqual([]);
    expect(changed).toBeGreaterThan(0);
  },
  120_000,
);
