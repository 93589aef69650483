import type { ContentModel } from "../../server/src/xsd/content-model/model";
import { Siblings } from "../../server/src/xsd/content-model/siblings";
import type { XmlElement } from "../../server/src/xml/tree";

/** What may be inserted before the child at `index`, given the children before it, whatever is wrong with them. */
export function expectedAt(model: ContentModel, parent: XmlElement, index: number) {
  const siblings = new Siblings(model, parent);
  while (siblings.index < Math.min(index, parent.children.length)) siblings.next();
  return model.expected(siblings.state);
}
