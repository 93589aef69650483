import type { Focus } from "./items";
import type { Node } from "./nodes";
import type { Axis } from "./syntax";

export function isReverse(axis: Axis): boolean {
  return axis === "parent" || axis.startsWith("ancestor") || axis.startsWith("preceding");
}

/** The nodes on an axis, the nearest first. Texts cost more to find, so they are there only on request. */
export function along(axis: Axis, node: Node, withTexts: boolean, focus: Focus): readonly Node[] {
  switch (axis) {
    case "child":
      return withTexts ? node.children : node.elements;
    case "attribute":
      return node.attributes;
    case "self":
      return [node];
    case "descendant":
      return treesOf([node], withTexts).slice(1);
    case "descendant-or-self":
      return treesOf([node], withTexts);
    case "parent":
      return node === focus.root || !node.parent ? [] : [node.parent];
    case "ancestor":
      return lineOf(node, focus).slice(1);
    case "ancestor-or-self":
      return lineOf(node, focus);
    case "following-sibling":
      return siblingsOf(node, withTexts, focus).filter(({ order }) => order > node.order);
    case "preceding-sibling":
      return siblingsOf(node, withTexts, focus)
        .filter(({ order }) => order < node.order)
        .reverse();
    case "following": {
      const inside = node.kind === "attribute" && node.parent ? along("child", node.parent, withTexts, focus) : [];
      const after = lineOf(node, focus).flatMap((step) => along("following-sibling", step, withTexts, focus));
      return treesOf([...inside, ...after], withTexts);
    }
    case "preceding": {
      const before = lineOf(node, focus).flatMap((step) => along("preceding-sibling", step, withTexts, focus));
      return treesOf(before.reverse(), withTexts).reverse();
    }
  }
}

/** The node and its ancestors. */
function lineOf(node: Node, { root }: Focus): Node[] {
  const line = [node];
  for (const step of line) if (step !== root && step.parent) line.push(step.parent);
  return line;
}

function siblingsOf(node: Node, withTexts: boolean, focus: Focus): readonly Node[] {
  const siblings =
    node.kind === "attribute" || node === focus.root || !node.parent
      ? []
      : along("child", node.parent, withTexts, focus);
  focus.budget.spend(siblings.length >> 2);
  return siblings;
}

/** The nodes and all below them, in document order. */
function treesOf(tops: Node[], withTexts: boolean): Node[] {
  const found: Node[] = [];
  const pending = tops.reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    found.push(node);
    const children = withTexts ? node.children : node.elements;
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index] as Node);
  }
  return found;
}
