import fc from "fast-check";
import { expect, test } from "vitest";
import { loadContract } from "../support/fixture";
import { changesBetween, isValid } from "./comparing";
import { mutatedPair, randomFrom } from "./mutations";

test("an edited schema is called breaking if it refuses a document of the old one, and only with a witness", async () => {
  const seen = { refusing: 0, harmless: 0 };
  const property = fc.asyncProperty(fc.noBias(fc.noShrink(fc.integer())), async (seed) => {
    const pair = mutatedPair(randomFrom(seed));
    const contracts = await Promise.all(pair.map(({ schema }) => loadContract(schema)));
    for (const from of [0, 1]) {
      const [old, now] = [contracts[from], contracts[1 - from]];
      const breaking = changesBetween(old, now).filter(({ verdict }) => verdict === "breaking");
      const context = [from, 1 - from].map((index) => pair[index].schema.replace(/<xs:simpleType.*/, "")).join("\n");
      for (const { witness = "<none/>", message } of breaking)
        expect([isValid(witness, old), isValid(witness, now)], `${message}\n${witness}\n${context}`).toEqual([
          true,
          false,
        ]);
      const documents = Array.from({ length: 12 }, pair[from].instance);
      expect(documents.filter((document) => !isValid(document, old))).toEqual([]);
      const refused = documents.find((document) => !isValid(document, now));
      if (refused) expect(breaking.length, `${refused}\n${context}`).toBeGreaterThan(0);
      seen[refused ? "refusing" : "harmless"]++;
    }
  });
  await fc.assert(property, { numRuns: Number(process.env.CASTILE_RUNS ?? 100) });
  expect(Math.min(seen.refusing, seen.harmless)).toBeGreaterThan(30);
}, 600_000);
