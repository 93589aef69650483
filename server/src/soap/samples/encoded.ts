import type { SoapVersion } from "../../wsdl/model";
import { type QName, qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { ANY_TYPE } from "../../xsd/built-in-types";
import { type ArrayShape, bracketsOf } from "../arrays";
import type { SampleAttribute } from "./nodes";

export const XSI_TYPE = qname(NS.xsi, "type");
export const XSI_NIL = qname(NS.xsi, "nil");

/** The attributes that make an element an array of `size` items in each dimension. */
export function arrayAttributes({ item, ranks }: ArrayShape, size: number, encoding: SoapVersion): SampleAttribute[] {
  const [own = 1, ...inner] = ranks;
  const sizes = Array.from({ length: own }, () => size);
  const itemType: QName = item?.name ?? ANY_TYPE.name;
  if (encoding === "1.1") {
    return [
      { name: XSI_TYPE, value: qname(NS.soapenc, "Array") },
      { name: qname(NS.soapenc, "arrayType"), value: [itemType, `${bracketsOf(inner)}[${sizes.join(",")}]`] },
    ];
  }
  return [
    { name: qname(NS.enc, "itemType"), value: inner.length > 0 ? ANY_TYPE.name : itemType },
    { name: qname(NS.enc, "arraySize"), value: sizes.join(" ") },
  ];
}
