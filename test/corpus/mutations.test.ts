import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type Problem, severityOf } from "../../server/src/base/problem";
import type { Source } from "../../server/src/base/source";
import { rangeOf, sourceOf, type Span, textOf } from "../../server/src/base/spans";
import type { Declaration } from "../../server/src/symbols/model";
import { occurrenceOf } from "../../server/src/symbols/reader";
import { checkContract } from "../../server/src/workspace/check-contract";
import type { Contract } from "../../server/src/workspace/contract";
import { memberUsesOf } from "../../server/src/wsdl/members";
import { declarationsOf, type XmlElement } from "../../server/src/xml/tree";
import { corpusRoots, corpusWorkspace } from "../support/roots";
import { hasCorpus } from "../support/shared";

/** An edit, and what each diagnostic that it brings must be like. */
interface Mutation {
  document: Source;
  start: number;
  end: number;
  text: string;
  code: RegExp;
  /** The text of the places that refer to what was changed. Without it, the diagnostic is at the change itself. */
  at?: RegExp;
  /** Whether each of several places may have its own diagnostic. */
  many?: boolean;
}

function replacing(span: Span, text: string) {
  return { document: sourceOf(span), ...rangeOf(span), text };
}

function removing({ document, start, end }: XmlElement) {
  return { document, start, end, text: "" };
}

function doubling({ document, start, end }: XmlElement) {
  return { document, start: end, end, text: document.text.slice(start, end) };
}

function named(...names: string[]) {
  return new RegExp(`^(?:[^:]+:)?(?:${names.map((name) => name.replaceAll(".", "\\.")).join("|")})$`);
}

/** Each kind gives its possible mutations lazily: a large contract has tens of thousands. */
const KINDS: Record<string, (declarations: Declaration[], contract: Contract) => (() => Mutation)[]> = {
  "misspell a reference": (declarations) =>
    declarations
      .flatMap(({ references }) => references)
      .map((reference) => () => {
        const { localSpan } = occurrenceOf(reference);
        return { ...replacing(localSpan, `${textOf(localSpan)}Qz`), code: /^unresolved-/ };
      }),
  "misspell a member": (declarations) =>
    declarations.flatMap(memberUsesOf).map(({ span, name }) => () => ({
      ...replacing(span, `${name}Qz`),
      code: /^(?:unresolved-|binding-mismatch|parameter-order|wsi-R2754)/,
    })),
  "break a prefix": (declarations) =>
    declarations
      .flatMap(({ references }) => references)
      .map((reference) => () => {
        const { span, localSpan } = occurrenceOf(reference);
        return { ...replacing(span, `qz:${textOf(localSpan)}`), code: /^undeclared-prefix$/ };
      }),
  "undeclare a prefix": (declarations) =>
    [...new Set(declarations.map(({ node }) => node.document.root!))].flatMap((root) =>
      declarationsOf(root)
        .filter(({ localName }) => {
          // Tags, attributes and QName values report an undeclared prefix on their own, at each use.
          const isInTags = new RegExp(`(?:[< ]|value=")${localName}:`).test(root.document.text);
          const isUsed = ({ node, references }: Declaration) =>
            node.document === root.document && references.some(({ written }) => written.startsWith(`${localName}:`));
          return !isInTags && root.document.text.split(`xmlns:${localName}=`).length === 2 && declarations.some(isUsed);
        })
        .map(({ nameFrom, name, localName }) => () => ({
          ...replacing({ anchor: root, from: nameFrom, to: nameFrom + name.length }, `${name}Qz`),
          code: /^undeclared-prefix$/,
          at: named(localName),
        })),
    ),
  "delete a declaration": (declarations) => {
    const targets = declarations.flatMap((user) =>
      user.references.flatMap(({ slot }) => {
        const [only, other] = slot?.definitions ?? [];
        return only && !other && only.declaration.node !== user.node ? only.declaration : [];
      }),
    );
    return [...new Set(targets)].map(({ node, definitions }) => () => ({
      ...removing(node),
      code: /^unresolved-/,
      at: named(...definitions.map(({ name }) => name.localName)),
      many: true,
    }));
  },
  "duplicate a name": (declarations) =>
    declarations
      .filter(
        ({ definitions, module }) =>
          definitions.length === 1 &&
          module.symbols.definitionsOf(definitions[0].kind, definitions[0].name).length === 1,
      )
      .map(({ node }) => () => ({ ...doubling(node), code: /^duplicate-name$/ })),
  "duplicate a member": (declarations) =>
    declarations
      .filter(({ module }) => module.kind === "wsdl")
      .flatMap(({ node }) => node.children.filter(({ localName }) => /^(?:part|operation|port)$/.test(localName)))
      .map((node) => () => ({ ...doubling(node), code: /^(?:duplicate-member|repeated-name)$/ })),
  "drop a binding's operation": (_, { symbols }) =>
    symbols.all("binding").flatMap(({ component, name }) =>
      component.operations.map(({ node }) => () => ({
        ...removing(node),
        code: /^unbound-operation$/,
        at: named(name.localName),
      })),
    ),
};

/** Mutations of each kind for each root. Setting it also takes every root, not just the first two of each vendor. */
const ROUNDS = process.env.CASTILE_MUTATIONS;

function shown(contract: Contract) {
  return checkContract(contract).filter(({ rule }) => /error|warning|information/.test(severityOf(rule)));
}

/** What is wrong already may be told at another place, or with another count, once an edit has taken or copied a place. */
function newAmong(problems: Problem[], before: Problem[]) {
  const standing = new Set(before.filter(({ rule }) => rule.severity !== "error").map(({ rule }) => rule));
  return problems.filter(({ rule, message }) => !standing.has(rule) && !before.some((old) => old.message === message));
}

describe.skipIf(!hasCorpus)(
  "a mutation is reported where it is or where it is referred to, and nothing follows from it",
  () => {
    const vendorOf = ({ name }: { name: string }) => name.split("/")[0];
    const roots = corpusRoots("clean").filter(
      (root, index, all) =>
        ROUNDS || (root.bytes < 1_000_000 && (index < 2 || vendorOf(all[index - 2]) !== vendorOf(root))),
    );

    test.each(roots.map((root, index) => ({ ...root, index })))("$name", async ({ uri, index }) => {
      const workspace = corpusWorkspace();
      const before = shown(await workspace.contract(uri));
      const kinds = Array.from({ length: Number(ROUNDS ?? 1) }, () => Object.entries(KINDS)).flat();
      const seed = fc.readConfigureGlobal().seed! * 1000 + index;
      const picks = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: kinds.length });

      for (const [step, [kind, mutationsOf]] of kinds.entries()) {
        const contract = await workspace.contract(uri);
        const possible = mutationsOf([...contract.symbols.declarations()], contract);
        if (possible.length === 0) continue;
        const { document, start, end, text, code, at, many } = possible[picks[step] % possible.length]();
        const original = document.text;
        workspace.documents.setText(document.uri, original.slice(0, start) + text + original.slice(end));

        const found = newAmong(shown(await workspace.contract(uri)), before);
        const story = `${kind}: ${original.slice(start, end).slice(0, 80)} → ${text.slice(0, 80)} in ${document.uri}`;
        const isInPlace = ({ span }: Problem) =>
          at?.test(textOf(span)) ??
          (sourceOf(span).uri === document.uri &&
            rangeOf(span).start <= start + text.length &&
            rangeOf(span).end >= start);
        const strays = found.filter((problem) => !code.test(problem.rule.code) || !isInPlace(problem));
        expect
          .soft(
            strays.map(({ rule, message }) => `${rule.code}: ${message}`),
            story,
          )
          .toEqual([]);
        const places = new Set(found.map(({ span }) => `${sourceOf(span).uri} ${rangeOf(span).start}`));
        expect.soft(many ? Math.min(places.size, 1) : places.size, story).toBe(1);
        workspace.documents.setText(document.uri, original);
      }
      expect(shown(await workspace.contract(uri)).map(({ message }) => message)).toEqual(
        before.map(({ message }) => message),
      );
    });
  },
);
