// Remembers a result until one of the names that it looked up changes.

import { NONE } from "../base/lists";

// A memoised result remembers what it read, and stands until one of those things changes. Nothing points
// from an input to its readers, so a result is collected along with the component that it belongs to.

let revision = 1;
/** What the computations under way have read, the innermost one's from `first` on. That is -1 while there is none. */
const reading: (Input | undefined)[] = [];
let first = -1;
let count = 0;

type Input = Signal | Memo<unknown>;

function note(input: Input): void {
  if (first >= 0 && (count === first || reading[count - 1] !== input)) reading[count++] = input;
}

/** Something that can change, such as what a name stands for. */
export class Signal {
  changedAt = 0;

  read(): void {
    note(this);
  }

  change(): void {
    this.changedAt = ++revision;
  }
}

interface Memo<Value> {
  readonly value: Value;
  readonly inputs: readonly Input[];
  /** The last revision at which the inputs were seen unchanged. */
  verifiedAt: number;
  stale: boolean;
  /** It rests on a circle, where inputs cannot be compared, so it lasts for one revision. */
  readonly circular: boolean;
}

function record<Key, Value>(compute: (key: Key) => Value, key: Key, circular = false): Memo<Value> {
  const outer = first;
  first = count;
  try {
    const value = compute(key);
    const inputs = count === first ? NONE : (reading.slice(first, count) as Input[]);
    return { value, inputs, verifiedAt: revision, stale: false, circular };
  } finally {
    while (count > first) reading[--count] = undefined;
    first = outer;
  }
}

function use<Value>(memo: Memo<Value>): Value {
  if (memo.inputs.length > 0 || memo.circular) note(memo);
  return memo.value;
}

function isSettled(memo: Memo<unknown>): boolean {
  return memo.stale || memo.verifiedAt === revision;
}

/** Settles the inputs before their readers, without recursion: chains may be thousands long. */
function isCurrent<Value>(top: Memo<Value> | undefined): top is Memo<Value> {
  if (!top) return false;
  if (!isSettled(top)) unsettled.push(top);
  while (unsettled.length > 0) {
    const depth = unsettled.length;
    const memo = unsettled[depth - 1] as Memo<unknown>;
    memo.stale ||= memo.circular;
    for (let index = 0; index < memo.inputs.length && !isSettled(memo); index++) {
      const input = memo.inputs[index] as Input;
      if (input instanceof Signal) memo.stale = input.changedAt > memo.verifiedAt;
      else if (isSettled(input)) memo.stale = input.stale;
      else unsettled.push(input);
    }
    if (unsettled.length > depth) continue;
    memo.verifiedAt = revision;
    unsettled.pop();
  }
  return !top.stale;
}

const unsettled: Memo<unknown>[] = [];

/**
 * Remembers `compute(key)` until an edit changes a name that it looked up. `compute` may read its key,
 * the key's own declaration, and whatever it reaches through the symbol table.
 */
export function memoised<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const memos = new WeakMap<Key, Memo<Value>>();
  return (key) => {
    const known = memos.get(key);
    if (isCurrent(known)) return use(known);
    const memo = record(compute, key);
    memos.set(key, memo);
    return use(memo);
  };
}

export interface BottomUp<Key, Value> {
  /** The keys whose values `compute` asks for. */
  readonly needs: (key: Key) => readonly Key[];
  readonly compute: (key: Key) => Value;
  /** The value of each key that is part of a circle of needs, or that leads to one. */
  readonly circular: Value;
}

/** `memoised` for a value that builds on those of other keys. Neither a long chain nor a circle overflows the stack. */
export function memoisedBottomUp<Key extends object, Value>(rule: BottomUp<Key, Value>): (key: Key) => Value {
  const memos = new WeakMap<Key, Memo<Value>>();
  const finish = (key: Key, needs: Memo<unknown>, circular: boolean): Memo<Value> => {
    const memo = record(() => (use(needs), circular ? rule.circular : rule.compute(key)), key, circular);
    memos.set(key, memo);
    return memo;
  };
  const isReady = (key: Key): boolean => {
    const known = memos.get(key);
    return isCurrent(known) && !known.circular;
  };
  const settle = (top: Key): Memo<Value> => {
    const needs = record(rule.needs, top);
    if (needs.value.every(isReady)) return finish(top, needs, false);
    const path = new Set([top]);
    const frames = [{ key: top, needs, next: 0, circular: false }];
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      const need = frame.needs.value[frame.next];
      const known = need && memos.get(need);
      if (!need) {
        finish(frame.key, frame.needs, frame.circular);
        path.delete(frame.key);
        frames.pop();
      } else if (path.has(need) || isCurrent(known)) {
        frame.circular ||= path.has(need) || known?.circular === true;
        frame.next++;
      } else {
        path.add(need);
        frames.push({ key: need, needs: record(rule.needs, need), next: 0, circular: false });
      }
    }
    return memos.get(top) as Memo<Value>;
  };
  return (key) => {
    const known = memos.get(key);
    return use(isCurrent(known) ? known : settle(key));
  };
}
