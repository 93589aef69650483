import type { CompletionItemKind } from "vscode-languageserver";
import type { Range } from "../../base/source";
import type { Edit } from "../../base/text-edits";

export interface Suggestion {
  readonly label: string;
  readonly kind: CompletionItemKind;
  /** What takes the place of the range, with the stops of template.ts. The label by default. */
  readonly text?: string;
  /** In place of `text`: one of our own snippets, in LSP's syntax. */
  readonly snippet?: string;
  /** Elsewhere in the document. */
  readonly edits?: readonly Edit[];
  readonly detail?: string | undefined;
  /** Markdown. It is asked for only when the user looks at the suggestion. */
  readonly documentation?: (() => string | undefined) | undefined;
  /** What must be written next can be completed too. */
  readonly continues?: boolean;
}

/** Contracts have thousands of names, so a suggestion is made only for those that get shown. */
export interface Candidate {
  /** What the typed text is compared with. */
  readonly name: string;
  /** The likelier, the lower. Equals keep their order. */
  readonly rank?: number;
  /** It is one of all the values there can be, so it is shown in place of a text that matches none. */
  readonly mends?: boolean;
  readonly suggest: () => Suggestion | undefined;
}

export interface Offer {
  /** What a suggestion replaces. */
  readonly range: Range;
  readonly candidates: readonly Candidate[];
  /** Those that only a client with Castile's snippets gets. */
  readonly snippets?: readonly Candidate[];
  /** What narrows a long list; by default, the part of the range before the cursor. */
  readonly typed?: string;
  /** What an attribute's value still lacks, before and after it. */
  readonly quotes?: readonly [string, string];
  /** Keeps a contract's words from meaning something in the file that they go into. */
  readonly escape?: (text: string) => string;
  /** Other candidates may come as the user types on. */
  readonly changes?: boolean;
}

export const MOST_SUGGESTIONS = 100;

export function candidateOf(suggestion: Suggestion, rank = 0): Candidate {
  return { name: suggestion.label, rank, suggest: () => suggestion };
}

/** The best first: by how well they match what is typed, then by rank. Only a long list loses those that do not. */
export function shortlist(
  candidates: readonly Candidate[],
  typed: string,
): { best: Suggestion[]; isCut: boolean; mends: boolean } {
  const isCut = candidates.length > MOST_SUGGESTIONS;
  const distanceTo = distancesFrom(typed);
  const measured = candidates.map((candidate) => ({ candidate, distance: distanceTo(candidate.name) }));
  const mends =
    measured.length > 0 && measured.every(({ candidate, distance }) => candidate.mends && distance === NO_MATCH);
  const ranked = measured
    .filter(({ distance }) => !isCut || mends || distance !== NO_MATCH)
    .sort((a, b) => a.distance - b.distance || (a.candidate.rank ?? 0) - (b.candidate.rank ?? 0));
  const best = new Map<string, Suggestion>();
  for (const { candidate } of ranked) {
    if (best.size === MOST_SUGGESTIONS) break;
    const suggestion = candidate.suggest();
    if (suggestion && !best.has(keyOf(suggestion))) best.set(keyOf(suggestion), suggestion);
  }
  return { best: [...best.values()], isCut, mends };
}

/** A quick test, passed by every name that stays in a long list. It spares making thousands of candidates. */
export function matcherFor(localName: string): (name: string) => boolean {
  const letters = localName.slice(0, 100).match(/[a-z\d]/gi) ?? [];
  const inOrder = new RegExp(`^${letters.map((letter) => `[^${letter}]*${letter}`).join("")}`, "i");
  return (name) => inOrder.test(name);
}

function distancesFrom(typed: string): (name: string) => number {
  const wanted = typed.toLowerCase();
  // Names of XML are compared without their prefixes.
  const local = wanted.slice(wanted.indexOf(":") + 1);
  return (name) => {
    if (wanted === "") return 0;
    const lower = name.toLowerCase();
    return Math.min(distanceOf(lower, wanted), local === wanted ? NO_MATCH : distanceOf(lower, local));
  };
}

function keyOf({ label, detail = "" }: Suggestion): string {
  return `${label} ${detail}`;
}

const NO_MATCH = 4;

function distanceOf(name: string, typed: string): number {
  if (name.length < typed.length) return NO_MATCH;
  if (name.startsWith(typed)) return name.length === typed.length ? 0 : 1;
  if (name.includes(typed)) return 2;
  let next = 0;
  for (const character of typed) {
    next = name.indexOf(character, next) + 1;
    if (next === 0) return NO_MATCH;
  }
  return 3;
}

/** The item of a list, separated by white space, that has the cursor. */
export function tokenAround(text: string, { start, end }: Range, offset: number): Range {
  let [from, to] = [offset, offset];
  while (from > start && /\S/.test(text.charAt(from - 1))) from--;
  while (to < end && /\S/.test(text.charAt(to))) to++;
  return { start: from, end: to };
}
