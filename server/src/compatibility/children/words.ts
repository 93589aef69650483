// Short runs of children that a shape allows.
import { countsOf, type Shape } from "./shapes";

export type Word = readonly string[];
/** How many elements a symbol brings with it. */
export type Price = (symbol: string) => number;

/** No element of a witness has more children. */
export const MOST_CHILDREN = 10_000;

/** Undefined where it is too long, or the shape allows nothing. */
export function cheapestWord(shape: Shape, price: Price): Word | undefined {
  return shape.min === 0 ? [] : repeated(cheapestRound(shape, price), shape.min);
}

function cheapestRound(shape: Shape, price: Price): Word | undefined {
  if (shape.kind === "symbol") return [shape.symbol];
  const words = shape.items.map((item) => cheapestWord(item, price));
  return shape.kind === "choice" ? cheapestOf(words, price) : joined(words);
}

/** With as few of the symbol as can be. */
export function wordAvoiding(shape: Shape, symbol: string, price: Price): Word | undefined {
  return cheapestWord(shape, (other) => (other === symbol ? 1e12 : Math.min(price(other), 1e7)));
}

/** With `count` of the symbol, or as many as the shape has room for. */
export function wordWith(shape: Shape, symbol: string, count: number, price: Price): Word | undefined {
  if (count > MOST_CHILDREN) return undefined;
  const rounds: (Word | undefined)[] = [];
  for (let left = count; left > 0 && rounds.length < shape.max;) {
    const round = roundWith(shape, symbol, left, price);
    const found = round?.filter((other) => other === symbol).length ?? 0;
    if (found === 0) return undefined;
    rounds.push(round);
    left -= found;
  }
  if (rounds.length < shape.min) rounds.push(repeated(cheapestRound(shape, price), shape.min - rounds.length));
  return joined(rounds);
}

function roundWith(shape: Shape, symbol: string, count: number, price: Price): Word | undefined {
  if (shape.kind === "symbol") return [shape.symbol];
  const roomIn = (item: Shape): number => Math.min(count, countsOf(item).get(symbol)?.max ?? 0);
  if (shape.kind === "choice") {
    const most = shape.items.reduce((room, item) => Math.max(room, roomIn(item)), 0);
    const roomiest = shape.items.filter((item) => roomIn(item) === most);
    return cheapestOf(
      roomiest.map((item) => wordWith(item, symbol, most, price)),
      price,
    );
  }
  let left = count;
  return joined(
    shape.items.map((item) => {
      const share = Math.min(left, roomIn(item));
      left -= share;
      return share > 0 ? wordWith(item, symbol, share, price) : cheapestWord(item, price);
    }),
  );
}

function cheapestOf(words: readonly (Word | undefined)[], price: Price): Word | undefined {
  let best: { word: Word; cost: number } | undefined;
  for (const word of words) {
    const cost = word?.reduce((sum, symbol) => sum + price(symbol), 0) ?? Infinity;
    if (word && (!best || cost < best.cost)) best = { word, cost };
  }
  return best?.word;
}

function joined(words: readonly (Word | undefined)[]): Word | undefined {
  if (!words.every((word) => word !== undefined)) return undefined;
  return words.reduce((sum, { length }) => sum + length, 0) > MOST_CHILDREN ? undefined : words.flat();
}

function repeated(word: Word | undefined, times: number): Word | undefined {
  if (!word || word.length === 0) return word;
  return word.length * times > MOST_CHILDREN ? undefined : Array<Word>(times).fill(word).flat();
}
