// The runs of children that one side allows and the other refuses, each laid at the door of the child that causes it.
import { type Gap, otherThan, type Side } from "../model";
import { type Alphabet, isWild } from "./alphabet";
import { MOST_MODEL_STEPS, wordAround, wordOnlyIn } from "./inclusion";
import { countsOf, NEVER, type Shape, without } from "./shapes";
import { type Price, type Word, wordAvoiding, wordWith } from "./words";

export interface WordGap extends Omit<Gap, "example"> {
  readonly word?: () => Word | undefined;
}

export interface Gaps {
  readonly bySymbol: Map<string, WordGap>;
  /** What no one child explains: another order, or another grouping. */
  readonly rest: (WordGap & { readonly symbols: Word }) | undefined;
}

const TOO_LARGE = `The two content models take more than the limit of ${MOST_MODEL_STEPS} steps to compare.`;

/** Each finding is taken out of both models before the next is looked for, so that none is found twice. */
export function gapsOf(side: Side, alphabet: Alphabet, price: Price): Gaps {
  const sender = alphabet.shapeOf(side, "sender");
  const receiver = alphabet.shapeOf(otherThan(side), "receiver");
  const [sent, taken] = [countsOf(sender), countsOf(receiver)];
  const [own, other] = [alphabet.members[side], alphabet.members[otherThan(side)]];
  const bySymbol = new Map<string, WordGap>();

  const unknown = new Set([...sent.keys()].filter((symbol) => !taken.has(symbol)));
  const known = without(sender, unknown, true);
  const miscounted = new Set<string>();
  const displaced: string[] = [];
  for (const [symbol, { min, max }] of taken) {
    const count = countsOf(known).get(symbol) ?? NEVER;
    if (count.min < min) bySymbol.set(symbol, { word: () => wordAvoiding(sender, symbol, price) });
    else if (count.max > max)
      bySymbol.set(symbol, { word: () => wordWith(sender, symbol, max + 1, price), tolerable: !other.has(symbol) });
    else if ((sent.get(symbol) ?? NEVER).min < min) displaced.push(symbol);
    if (bySymbol.has(symbol)) miscounted.add(symbol);
  }
  for (const symbol of unknown) {
    // A new branch of a choice may stand in place of what the receiver requires.
    const isBranch = displaced.length > 0 && isInChoice(sender, symbol);
    bySymbol.set(symbol, { word: () => wordWith(sender, symbol, 1, price), tolerable: !isBranch });
  }

  const [from, to] = [without(known, miscounted), without(receiver, miscounted)];
  const isStranger = (symbol: string): boolean =>
    !isWild(symbol) && !bySymbol.has(symbol) && own.has(symbol) !== other.has(symbol);
  const strangers = [...taken.keys()].filter(isStranger);
  const search = (hidden: readonly string[]): (WordGap & { symbols: Word }) | undefined => {
    const found = wordOnlyIn(
      without(from, new Set(hidden), true),
      without(to, new Set(hidden.filter((symbol) => other.has(symbol))), true),
    );
    if (found === "unknown") return { doubt: TOO_LARGE, symbols: [] };
    const word = (): Word | undefined =>
      found && wordAround(sender, found, new Set([...unknown, ...miscounted, ...hidden]));
    return found && { word, symbols: found };
  };
  const any = search([]);
  if (!any || any.doubt || strangers.length === 0) return { bySymbol, rest: any };
  const rest = search(strangers);
  if (rest) return { bySymbol, rest };
  let isExplained = false;
  for (const symbol of strangers) {
    const gap = search(strangers.filter((one) => one !== symbol));
    if (gap) bySymbol.set(symbol, { ...gap, tolerable: own.has(symbol) });
    isExplained ||= gap !== undefined;
  }
  return { bySymbol, rest: isExplained ? undefined : any };
}

function isInChoice(shape: Shape, symbol: string): boolean {
  if (shape.kind === "symbol" || !countsOf(shape).has(symbol)) return false;
  return shape.kind === "choice" || shape.items.some((item) => isInChoice(item, symbol));
}
