import { expect, test } from "vitest";
import { memoised, memoisedBottomUp, Signal } from "../../server/src/symbols/memo";

interface Link {
  signal: Signal;
  next?: Link;
}

function chainOf(length: number) {
  const links: Link[] = Array.from({ length }, () => ({ signal: new Signal() }));
  links.forEach((link, index) => (link.next = links[index + 1]));
  return links;
}

function lengthRule() {
  const lengthOf: (link: Link) => number = memoisedBottomUp<Link, number>({
    needs: (link) => (link.signal.read(), link.next ? [link.next] : []),
    compute: ({ next }) => 1 + (next ? lengthOf(next) : 0),
    circular: -1,
  });
  return lengthOf;
}

test("a result is computed again only when something that it read, at any remove, has changed", () => {
  const [read, unread] = [new Signal(), new Signal()];
  const runs: string[] = [];
  const inner = memoised(() => (read.read(), runs.push("inner")));
  const outer = memoised((key: object) => (inner(key), runs.push("outer")));
  outer(read);
  unread.change();
  outer(read);
  expect(runs).toEqual(["inner", "outer"]);
  read.change();
  outer(read);
  expect(runs).toEqual(["inner", "outer", "inner", "outer"]);
});

test("a chain of 50,000 is computed, and computed again, without overflowing the stack", () => {
  const links = chainOf(50_000);
  const lengthOf = lengthRule();
  expect(lengthOf(links[0])).toBe(50_000);
  links[40_000].next = undefined;
  links[40_000].signal.change();
  expect(lengthOf(links[0])).toBe(40_001);
});

test.each([0, 1, 2])(
  "what leads to a circle has the same value whether link %i is asked first, and recovers",
  (first) => {
    const links = chainOf(3);
    links[2].next = links[1];
    const lengthOf = lengthRule();
    lengthOf(links[first]);
    expect(links.map(lengthOf)).toEqual([-1, -1, -1]);
    links[2].next = undefined;
    links[2].signal.change();
    expect(links.map(lengthOf)).toEqual([3, 2, 1]);
  },
);
