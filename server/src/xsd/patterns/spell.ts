// Makes a text that matches a pattern.

import { alphabetOf, DIGITS } from "./alphabet";
import type { CharacterSet, Pattern, PatternNode } from "./tree";

export interface Lengths {
  readonly min: number;
  readonly max: number;
}

/** No sample is longer, whatever its type demands. */
export const LONGEST_SAMPLE = 2_000_000;

/**
 * A text that matches the pattern and, as far as one try can, has one of the lengths.
 * Variant 0 is the plainest. The others make other choices, always the same ones.
 */
export function spell(pattern: Pattern, lengths: Lengths, variant: number): string | undefined {
  const { root } = pattern;
  const own = lengthsOf(root);
  const min = Math.max(lengths.min, own.min);
  const max = Math.min(lengths.max, own.max, LONGEST_SAMPLE);
  if (min > max) return undefined;
  const speller: Speller = { characters: [], seed: variant, variant };
  write(speller, root, undefined);
  const natural = speller.characters.length;
  if (natural < min || natural > max) {
    speller.characters.length = 0;
    const slack = pick(speller, Math.min(max - min, 8) + 1);
    write(speller, root, natural < min ? min + slack : max - slack);
  }
  return speller.characters.length > max ? undefined : speller.characters.join("");
}

interface Speller {
  readonly characters: string[];
  readonly variant: number;
  seed: number;
}

/** From 0 up to `count`; always 0 in the plainest variant. */
function pick(speller: Speller, count: number): number {
  if (speller.variant === 0) return 0;
  speller.seed = (speller.seed + 0x9e3779b9) | 0;
  let mixed = Math.imul(speller.seed ^ (speller.seed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return ((mixed ^ (mixed >>> 16)) >>> 0) % count;
}

/** Aims at `target` characters or, without one, at what looks natural. */
function write(speller: Speller, node: PatternNode, target: number | undefined): void {
  const { characters } = speller;
  if (characters.length > LONGEST_SAMPLE) return;
  const end = target === undefined ? undefined : characters.length + target;
  switch (node.kind) {
    case "set":
      characters.push(characterOf(speller, node));
      return;
    case "choice": {
      const miss = (branch: PatternNode): number => {
        const { min, max } = lengthsOf(branch);
        if (target === undefined) return min === Infinity ? 2 : max === 0 ? 1 : 0;
        return Math.max(min - target, target - max, 0);
      };
      const least = node.branches.reduce((best, branch) => Math.min(best, miss(branch)), Infinity);
      const fitting = node.branches.filter((branch) => miss(branch) === least);
      return write(speller, fitting[pick(speller, fitting.length)] as PatternNode, target);
    }
    case "sequence": {
      let reserved = lengthsOf(node).min;
      for (const item of node.items) {
        const { min, max } = lengthsOf(item);
        reserved -= min;
        write(speller, item, end === undefined ? undefined : clamp(end - characters.length - reserved, min, max));
      }
      return;
    }
    case "repeat": {
      const body = lengthsOf(node.body);
      if (body.min === Infinity || body.max === 0) return;
      // Rounds that may be empty need not be written.
      const least = body.min === 0 ? 0 : node.min;
      const rounds = clamp(
        target === undefined ? usualRounds(speller, node) : roundsFor(target, body),
        least,
        node.max,
      );
      for (let left = rounds; left > 0 && characters.length <= LONGEST_SAMPLE; left--) {
        const share = end === undefined ? undefined : Math.ceil((end - characters.length) / left);
        write(speller, node.body, share === undefined ? undefined : clamp(share, body.min, body.max));
      }
    }
  }
}

function usualRounds(speller: Speller, { body, min, max }: PatternNode & { kind: "repeat" }): number {
  // Late variants grow, so that a small alphabet does not run out of texts.
  if (body.kind === "set" && max > 1)
    return speller.variant === 0 ? 3 : min + pick(speller, 5 + (speller.variant >> 5));
  return speller.characters.length > 200 ? 0 : Math.min(min, 3) + pick(speller, 2);
}

function roundsFor(target: number, body: Lengths): number {
  return target === 0 ? 0 : Math.min(Math.max(1, Math.ceil(target / body.max)), Math.floor(target / body.min));
}

function characterOf(speller: Speller, set: CharacterSet): string {
  const { plain, varied } = alphabetOf(set);
  const { variant, characters } = speller;
  if (variant === 0) return plain[characters.length % plain.length] ?? "";
  // Now and then low digits, which the fields of dates and bounded numbers are likelier to take.
  const low = variant % 4 === 3 ? varied.filter((character) => DIGITS.includes(character) && character < "3") : [];
  const pool = low.length > 1 ? low : variant % 4 === 2 ? varied : plain;
  return pool[pick(speller, pool.length)] ?? "";
}

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(value, max));
}

const knownLengths = new WeakMap<PatternNode, Lengths>();
const NOTHING: Lengths = { min: Infinity, max: 0 };

function lengthsOf(node: PatternNode): Lengths {
  let lengths = knownLengths.get(node);
  if (!lengths) knownLengths.set(node, (lengths = measure(node)));
  return lengths;
}

function measure(node: PatternNode): Lengths {
  switch (node.kind) {
    case "set":
      return alphabetOf(node).plain.length > 0 ? { min: 1, max: 1 } : NOTHING;
    case "sequence":
      return node.items
        .map(lengthsOf)
        .reduce((a, b) => ({ min: a.min + b.min, max: a.max + b.max }), { min: 0, max: 0 });
    case "choice":
      return node.branches
        .map(lengthsOf)
        .reduce((a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }));
    case "repeat": {
      const { min, max } = lengthsOf(node.body);
      return { min: node.min && node.min * min, max: node.max && max && node.max * max };
    }
  }
}
