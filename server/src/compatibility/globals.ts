import type { XmlElement } from "../xml/tree";
import { typeOf } from "../xsd/derivation";
import type { ElementDeclaration } from "../xsd/model";
import { both, type Difference, type Gap, type Side, type Slot } from "./model";

export function slotOf(declaration: ElementDeclaration): Slot {
  return { name: declaration.name, declaration, type: typeOf(declaration) };
}

/** A global element that only `side` has. `place` is where the other side would have it. */
export function loneGlobal(
  side: Side,
  { name, node }: ElementDeclaration,
  place: XmlElement | undefined,
  gap: Gap,
): Difference {
  return {
    code: side === "old" ? "element-removed" : "element-added",
    subject: name.localName,
    message: `The global element <${name.localName}> is ${side === "old" ? "gone" : "new"}.`,
    nodes: both((which) => (which === side ? node : place)),
    only: { [side]: gap },
  };
}
