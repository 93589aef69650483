import type { Location } from "vscode-languageserver";
import { shortened } from "../../features/descriptions/markdown";
import type { Occurs } from "../../features/descriptions/structure";
import { spanLocation } from "../../features/ranges";
import type { Diagram, DiagramCard, DiagramLabel, DiagramRow } from "../../protocol/diagram";
import type { Contract } from "../../workspace/contract";
import { nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf } from "../../xml/tree";
import { documentationOf } from "../../xsd/documentation";
import { type Card, type Entry, type Row, withPaths } from "./cards";
import { rootCards } from "./contract-cards";

const MOST_TEXT = 300;
const MOST_DOCUMENTATION = 600;
const FIRST_LOOK_DEPTH = 3;

/** The cards of a document, and those below the open paths. Without `open`, the way into the first operation is open. */
export function diagramOf(contract: Contract, uri: string, open?: readonly string[]): Diagram {
  const roots = withPaths("", rootCards(contract, uri));
  const paths = new Set(open ?? (roots[0] ? firstLook(...roots[0]) : []));

  function shown(path: string, card: Card, above: readonly object[]): DiagramCard {
    const subjects = [...above, card.subject];
    const rows = withPaths(path, card.rows()).map(([path, row]): DiagramRow => {
      const isRecursive = row.card !== undefined && subjects.includes(row.card.subject);
      return {
        ...labelOf(row, isRecursive ? ["recursive"] : []),
        path,
        indent: row.indent ?? 0,
        occurs: row.occurs && cardinality(row.occurs),
        opens: row.card !== undefined,
        card: row.card && paths.has(path) ? shown(path, row.card, subjects) : undefined,
      };
    });
    return { ...labelOf(card), path, rows };
  }

  return { cards: roots.map(([path, card]) => shown(path, card, [])), open: [...paths] };
}

function firstLook(path: string, card: Card, depth = FIRST_LOOK_DEPTH): string[] {
  const first = withPaths(path, card.rows()).find(([, row]) => row.card && row.detail !== "header");
  if (!first?.[1].card) return [];
  const goesOn = depth > 1 && first[1].card.kind !== "type";
  return [first[0], ...(goesOn ? firstLook(first[0], first[1].card, depth - 1) : [])];
}

function labelOf({ kind, name, detail, notes, node, documented = [node] }: Entry, more: string[] = []): DiagramLabel {
  const facts = [...(notes?.() ?? []), ...more].flatMap((note) => (note ? labelText(note) : []));
  const documentation = documented.map(documentationOf).find(Boolean);
  return {
    kind,
    name: labelText(name),
    detail: detail && labelText(detail),
    notes: facts.length > 0 ? facts : undefined,
    documentation: documentation && shortened(documentation, MOST_DOCUMENTATION),
  };
}

/** Without what would turn the text beside it around, or has no place in an exported file. */
export function labelText(text: string): string {
  return shortened(text, MOST_TEXT).replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu, " ");
}

function cardinality({ min, max }: Occurs): string {
  return min === max ? String(min) : `${min}..${max === Infinity ? "*" : max}`;
}

/** Where the row at a path is written now, or the card that it opens. Null where nothing is. */
export function diagramSource(contract: Contract, uri: string, path: string, of: "row" | "card"): Location | null {
  const leadsThere = ([own]: [string, Entry]): boolean => path === own || path.startsWith(`${own}/`);
  const root = withPaths("", rootCards(contract, uri)).find(leadsThere);
  let step: [string, Row] | undefined = root && [root[0], { ...root[1], card: root[1] }];
  while (step && step[0] !== path) step = withPaths(step[0], step[1].card?.rows() ?? []).find(leadsThere);
  const node = (of === "card" ? step?.[1].card?.node : undefined) ?? step?.[1].node;
  if (!node) return null;
  const name = attributeOf(node, "name") ?? attributeOf(node, "ref") ?? attributeOf(node, "value");
  return spanLocation(name ? valueSpan(name) : nameSpan(node));
}
