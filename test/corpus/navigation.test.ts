import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { offsetAt, positionAt } from "../../server/src/base/lines";
import { Failure } from "../../server/src/base/problem";
import { rangeOf, sourceOf, touches } from "../../server/src/base/spans";
import { definitionsAt } from "../../server/src/features/definition";
import { occurrencesOf } from "../../server/src/features/occurrences/contracts";
import { nameOf, type Occurrence } from "../../server/src/features/occurrences/occurrence";
import { referencesAt } from "../../server/src/features/references";
import { renameAt } from "../../server/src/features/rename";
import { checkContract } from "../../server/src/workspace/check-contract";
import type { Contract } from "../../server/src/workspace/contract";
import type { Workspace } from "../../server/src/workspace/workspace";
import { walk } from "../../server/src/xml/tree";
import { BUILT_IN_TYPES } from "../../server/src/xsd/built-in-types";
import { applied } from "../features/navigating";
import { corpusRoots, corpusWorkspace } from "../support/roots";
import { hasCorpus } from "../support/shared";

/** Each reference is followed. Searching back from each definition takes minutes, so by default a sample is searched. */
const SEARCHED = Number(process.env.CASTILE_SEARCHED_DEFINITIONS ?? 25);
const NAMING = /^(type|ref|base|itemType|memberTypes|substitutionGroup|refer|element|message|binding)$/;
const totals = { references: 0, searchedBack: 0, renames: 0 };

/** The qualified names in a contract, found from its trees alone: the offset of each one's local part. */
function* writtenNames({ symbols }: Contract) {
  for (const { node: top, kind } of symbols.modules) {
    const found: { name: string; offset: number }[] = [];
    walk(top, ({ namespace, localName, attributes, start }) => {
      if (namespace !== top.namespace || /^(annotation|documentation)$/.test(localName)) return false;
      for (const { name, valueFrom, valueTo } of attributes) {
        const value = NAMING.test(name) ? top.document.text.slice(start + valueFrom, start + valueTo) : "";
        for (const { 0: local, index } of value.matchAll(/[^\s:]+(?=\s|$)/g)) {
          if (kind === "schema" || !local.startsWith("#"))
            found.push({ name: local, offset: start + valueFrom + index });
        }
      }
    });
    for (const one of found) yield { ...one, document: top.document };
  }
}

async function placeOf(workspace: Workspace, { localSpan }: Occurrence) {
  const file = await workspace.file(sourceOf(localSpan).uri);
  return [workspace, file, positionAt(file, rangeOf(localSpan).start)] as const;
}

function countsOf(contract: Contract) {
  const counts = new Map<string, number>();
  for (const { rule } of checkContract(contract)) counts.set(rule.code, (counts.get(rule.code) ?? 0) + 1);
  return counts;
}

describe.skipIf(!hasCorpus)("navigation in the clean contracts", () => {
  afterAll(() => console.log(totals));

  test.each(corpusRoots("clean"))("$name", async ({ uri, bytes }) => {
    const workspace = corpusWorkspace();
    const contract = await workspace.contract(uri);
    const faults: string[] = [];
    const unresolved = checkContract(contract).filter(({ rule }) => rule.code.startsWith("unresolved-"));
    const byDefinition = new Map<
      string,
      { uri: string; position: { line: number; character: number }; uses: string[] }
    >();
    for (const { name, offset, document } of writtenNames(contract)) {
      const position = positionAt(document, offset);
      const place = [workspace, await workspace.file(document.uri), position] as const;
      const [link] = await definitionsAt(...place);
      const use = `${document.uri}:${position.line}:${position.character}`;
      totals.references++;
      if (!link) {
        // XSD's own types are defined in no document.
        const isReported = unresolved.some(({ span }) => sourceOf(span) === document && touches(span, offset));
        if (!BUILT_IN_TYPES.has(name) && !isReported) faults.push(`${use} leads nowhere`);
        continue;
      }
      const { start, end } = link.targetSelectionRange;
      const { xml } = await workspace.file(link.targetUri);
      if (xml.text.slice(offsetAt(xml, start), offsetAt(xml, end)) !== name)
        faults.push(`${use} leads to another name`);
      if (link.targetUri.startsWith("castile-builtin")) continue;
      const key = `${link.targetUri}:${start.line}:${start.character}`;
      if (!byDefinition.has(key)) byDefinition.set(key, { uri: link.targetUri, position: start, uses: [] });
      byDefinition.get(key)!.uses.push(use);
    }

    const stride = Math.max(1, Math.ceil(byDefinition.size / SEARCHED));
    for (const { uri, position, uses } of [...byDefinition.values()].filter((_, index) => index % stride === 0)) {
      const found = await referencesAt(workspace, await workspace.file(uri), position, {
        includeDeclaration: false,
        folders: [],
      });
      const places = new Set(found.map(({ uri, range: { start } }) => `${uri}:${start.line}:${start.character}`));
      faults.push(...uses.filter((use) => !places.has(use)).map((use) => `${use} is not among the references`));
      totals.searchedBack += uses.length;
    }
    expect(faults.slice(0, 5)).toEqual([]);

    // One of each kind, or a few in a large contract.
    const before = countsOf(contract);
    const definitions = [...contract.symbols.declarations()].flatMap(occurrencesOf).filter(({ defines }) => defines);
    const kinds = [...new Set(definitions.map((occurrence) => occurrence.resolve()!.kind))];
    const [picks] = fc.sample(fc.array(fc.nat(), { minLength: 20, maxLength: 20 }), { numRuns: 1, unbiased: true });
    for (const [round, kind] of kinds.entries()) {
      if (bytes > 500_000 && (round + picks[19]) % 4 !== 0) continue;
      const { symbols } = await workspace.contract(uri);
      const all = [...symbols.declarations()]
        .flatMap(occurrencesOf)
        .filter((one) => one.defines && one.resolve()!.kind === kind);
      const chosen = all[picks[round] % all.length];
      const label = `${kind} ${nameOf(chosen.resolve()!)}`;
      const edit = await renameAt(...(await placeOf(workspace, chosen)), {
        newName: `Renamed${round}`,
        folders: [],
      }).catch((error) => {
        throw error instanceof Failure ? new Error(`${label}: ${error.message}`) : error;
      });
      for (const [changed, text] of await applied(workspace, edit)) workspace.documents.setText(changed, text);
      const added = checkContract(await workspace.contract(uri)).filter(({ rule }) => rule.severity !== "off");
      const after = countsOf(await workspace.contract(uri));
      const more = added.filter(({ rule }) => after.get(rule.code)! > (before.get(rule.code) ?? 0));
      expect(more.slice(0, 3).map(({ rule, message }) => `${label}: ${rule.severity} ${rule.code} ${message}`)).toEqual(
        [],
      );
      totals.renames++;
    }
  });
});
