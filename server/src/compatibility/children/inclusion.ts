// Whether one shape allows all that another does. Most are alike enough to tell by looking; for the rest, the
// content-model engine runs both side by side.
import { qname } from "../../xml/names";
import { ContentModel, type State } from "../../xsd/content-model/model";
import { keyOf } from "../../xsd/content-model/positions";
import type { ElementDeclaration, Particle } from "../../xsd/model";
import { countsOf, EMPTY, groupShape, mayBeEmpty, sameShape, type Shape } from "./shapes";
import { cheapestWord, type Word } from "./words";

/** Each way of comparing two models gives up after this many steps. */
export const MOST_MODEL_STEPS = 200_000;
/** Finding the moves from a state costs about as much as making so many. */
const STEPS_PER_STATE = 19;

/** The shortest word that only the sender allows. Undefined where there is none. */
export function wordOnlyIn(sender: Shape, receiver: Shape): Word | "unknown" | undefined {
  if (fits(sender, receiver, { steps: MOST_MODEL_STEPS })) return undefined;
  const { before, after, middles } = withoutCommonEnds(sender, receiver);
  const found = searchOnlyIn(...middles);
  const [head, tail] = [before, after].map((shape) => cheapestWord(shape, () => 1));
  return typeof found !== "object" ? found : head && tail ? [...head, ...found, ...tail] : "unknown";
}

/** What two sequences start and end with alike has no bearing on the rest, if its symbols occur nowhere else. */
function withoutCommonEnds(sender: Shape, receiver: Shape): { before: Shape; after: Shape; middles: [Shape, Shape] } {
  const [own, other] = [sender, receiver].map((shape) =>
    shape.kind === "sequence" && shape.min === 1 && shape.max === 1 ? [...shape.items] : [shape],
  ) as [Shape[], Shape[]];
  const users = new Map<string, number>();
  for (const item of [...own, ...other])
    for (const symbol of countsOf(item).keys()) users.set(symbol, (users.get(symbol) ?? 0) + 1);
  const isCommon = (a: Shape | undefined, b: Shape | undefined): boolean =>
    a !== undefined &&
    b !== undefined &&
    sameShape(a, b) &&
    [...countsOf(a).keys()].every((symbol) => users.get(symbol) === 2);
  let [head, tail] = [0, 0];
  while (isCommon(own[head], other[head])) head++;
  while (head + tail < Math.min(own.length, other.length) && isCommon(own.at(-1 - tail), other.at(-1 - tail))) tail++;
  const sequenceOf = (items: Shape[]): Shape => groupShape("sequence", items, EMPTY);
  const middleOf = (items: Shape[]): Shape => sequenceOf(items.slice(head, items.length - tail));
  return {
    before: sequenceOf(own.slice(0, head)),
    after: sequenceOf(own.slice(own.length - tail)),
    middles: [middleOf(own), middleOf(other)],
  };
}

function searchOnlyIn(sender: Shape, receiver: Shape): Word | "unknown" | undefined {
  const [own, other] = [modelOf(sender), modelOf(receiver)];
  return search<[State, State | undefined]>([own.start, other.start], {
    keyOf: ([a, b]) => `${stateKey(a)}>${b ? stateKey(b) : ""}`,
    isGoal: ([a, b]) => own.canEnd(a) && !(b && other.canEnd(b)),
    moves: ([a, b]) =>
      movesFrom(own, a).map(([symbol, next]) => [symbol, [next, b && other.step(b, qname("", symbol))?.state]]),
  });
}

/** A word of the shape that is `word` once the `hidden` symbols are taken out of it. */
export function wordAround(shape: Shape, word: Word, hidden: ReadonlySet<string>): Word | undefined {
  if (hidden.size === 0) return word;
  const model = modelOf(shape);
  const found = search<[State, number]>([model.start, 0], {
    keyOf: ([state, at]) => `${stateKey(state)}>${at}`,
    isGoal: ([state, at]) => at === word.length && model.canEnd(state),
    moves: ([state, at]) =>
      movesFrom(model, state)
        .filter(([symbol]) => symbol === word[at] || hidden.has(symbol))
        .map(([symbol, next]) => [symbol, [next, at + Number(!hidden.has(symbol))]]),
  });
  return found === "unknown" ? undefined : found;
}

interface Space<Point> {
  readonly keyOf: (point: Point) => string;
  readonly isGoal: (point: Point) => boolean;
  readonly moves: (point: Point) => [string, Point][];
}

function search<Point>(start: Point, space: Space<Point>): Word | "unknown" | undefined {
  interface Visit {
    readonly point: Point;
    readonly from?: { readonly visit: Visit; readonly symbol: string };
  }
  const queue: Visit[] = [{ point: start }];
  const seen = new Set([space.keyOf(start)]);
  if (space.isGoal(start)) return [];
  let steps = 0;
  for (const visit of queue) {
    steps += STEPS_PER_STATE;
    for (const [symbol, point] of space.moves(visit.point)) {
      if (space.isGoal(point)) {
        const word = [symbol];
        for (let { from } = visit; from; from = from.visit.from) word.push(from.symbol);
        return word.reverse();
      }
      if (++steps > MOST_MODEL_STEPS) return "unknown";
      if (seen.size < seen.add(space.keyOf(point)).size) queue.push({ point, from: { visit, symbol } });
    }
  }
  return undefined;
}

const stateKeys = new WeakMap<State, string>();

function stateKey(state: State): string {
  let key = stateKeys.get(state);
  if (key === undefined) stateKeys.set(state, (key = state.positions.map(keyOf).join("|")));
  return key;
}

function movesFrom(model: ContentModel, state: State): [string, State][] {
  return model.expected(state).flatMap(({ leaf }): [string, State][] => {
    const step = leaf.kind === "element" && model.step(state, leaf.name);
    return step ? [[leaf.name.localName, step.state]] : [];
  });
}

function modelOf(top: Shape): ContentModel {
  const particleOf = (shape: Shape): Particle => {
    const { min, max } = shape;
    if (shape.kind !== "symbol")
      return { node: undefined, min, max, term: { kind: shape.kind, particles: shape.items.map(particleOf) } };
    // The engine asks a local element for nothing but its name.
    const term = { kind: "element", name: qname("", shape.symbol), global: false } as ElementDeclaration;
    return { node: undefined, min, max, term };
  };
  return new ContentModel(particleOf(top));
}

interface Budget {
  steps: number;
}

/** True only where the sender's particles each have a place among the receiver's. False proves nothing. */
function fits(sender: Shape, receiver: Shape, budget: Budget): boolean {
  if (--budget.steps < 0) return false;
  if (sender.kind === "sequence" && sender.items.length === 0) return mayBeEmpty(receiver);
  const least = mayBeEmpty(receiver) ? 0 : receiver.min;
  if (sender.min >= least && sender.max <= receiver.max && fitsRound({ ...sender, min: 1, max: 1 }, receiver, budget))
    return true;
  return least <= 1 && receiver.kind !== "symbol" && fitsItems([sender], receiver, budget);
}

function fitsRound(round: Shape, receiver: Shape, budget: Budget): boolean {
  if (round.kind === "choice") {
    const named = new Set(
      receiver.kind === "choice"
        ? receiver.items.flatMap((item) => (item.kind === "symbol" && item.min <= 1 ? item.symbol : []))
        : [],
    );
    const once = { ...receiver, min: 1, max: 1 };
    const isNamed = (item: Shape): boolean =>
      item.kind === "symbol" && item.min === 1 && item.max === 1 && named.has(item.symbol);
    return round.items.every((item) => isNamed(item) || fits(item, once, budget));
  }
  if (receiver.kind === "symbol") return round.kind === "symbol" && round.symbol === receiver.symbol;
  const isOpened = round.kind !== "symbol" && (receiver.kind === "all" || receiver.kind === round.kind);
  return fitsItems(isOpened ? round.items : [round], receiver, budget);
}

/** Whether the items, one after the other, are one round of the receiver. */
function fitsItems(items: readonly Shape[], receiver: Shape & { items: readonly Shape[] }, budget: Budget): boolean {
  const free = [...receiver.items];
  for (const item of items) {
    const [symbol] = countsOf(item).keys();
    const isPlace = (place: Shape): boolean =>
      (symbol === undefined || (place.kind === "symbol" ? place.symbol === symbol : countsOf(place).has(symbol))) &&
      fits(item, place, budget);
    const index = free.findIndex(isPlace);
    if (index < 0) return false;
    if (receiver.kind === "choice") return true;
    if (receiver.kind === "all") free.splice(index, 1);
    else if (
      !free
        .splice(0, index + 1)
        .slice(0, -1)
        .every(mayBeEmpty)
    )
      return false;
  }
  return free.every(mayBeEmpty);
}
