// Finds the elements on the paths of identity constraints. A schema may have thousands that start with ".//", so
// those are answered from one index by name, and not by a walk each.

import { firstIndexWhere } from "../../base/lists";
import type { QName } from "../../xml/names";
import { walk, type XmlElement } from "../../xml/tree";
import type { NameTest, Path } from "../selectors";

export function passes(test: NameTest, { namespace, localName }: QName): boolean {
  return (test.localName ?? localName) === localName && (test.namespace ?? namespace) === namespace;
}

/** For one document, which must not change meanwhile. */
export class Selecting {
  /** In document order. */
  private byLocalName: Map<string, XmlElement[]> | undefined;

  elementsOn({ deep, steps }: Path, context: XmlElement): XmlElement[] {
    let found = [context];
    let done = 0;
    if (deep) {
      const [rarest] = steps
        .flatMap(({ localName }, index) =>
          localName === undefined ? [] : { index, ...this.below(context, localName) },
        )
        .sort((a, b) => a.count - b.count);
      found = [];
      if (!rarest) walk(context, (element) => void found.push(element));
      else {
        done = rarest.index + 1;
        found = rarest.elements().filter((element) => endsPath(element, steps.slice(0, done), context));
      }
    }
    for (const step of steps.slice(done))
      found = found.flatMap(({ children }) => children.filter((child) => passes(step, child)));
    return found;
  }

  private below(context: XmlElement, localName: string): { count: number; elements: () => XmlElement[] } {
    const all = (this.byLocalName ??= indexOf(context.document.root ?? context)).get(localName) ?? [];
    const from = firstIndexWhere(all, ({ start }) => start > context.start);
    const to = firstIndexWhere(all, ({ start }) => start >= context.end);
    return { count: to - from, elements: () => all.slice(from, to) };
  }
}

function indexOf(root: XmlElement): Map<string, XmlElement[]> {
  const index = new Map<string, XmlElement[]>();
  walk(root, (element) => {
    const known = index.get(element.localName);
    if (known) known.push(element);
    else index.set(element.localName, [element]);
  });
  return index;
}

/** Whether the element and those above it pass the steps, all of them below the context. */
function endsPath(element: XmlElement, steps: readonly NameTest[], context: XmlElement): boolean {
  let node: XmlElement | undefined = element;
  for (let index = steps.length - 1; index >= 0; index--, node = node.parent) {
    if (!node || node === context || !passes(steps[index] as NameTest, node)) return false;
  }
  return true;
}
