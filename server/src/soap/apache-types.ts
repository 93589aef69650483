// The types that Apache SOAP brought, and that Axis 1, ColdFusion and PHP still use without a schema.
import type { QName } from "../xml/names";
import { NS } from "../xml/namespaces";

const ATTACHMENTS = ["DataHandler", "Image", "PlainText", "Multipart", "Source", "octet-stream"];

/** Whether a value of the type is an empty element whose `href` names an attachment. */
export function isAttachmentType({ namespace, localName }: QName): boolean {
  return namespace === NS.apachesoap && ATTACHMENTS.includes(localName);
}

/** Axis and PHP write an entry of a map without `xsi:type`. */
export function isMapItemType({ namespace, localName }: QName): boolean {
  return namespace === NS.apachesoap && localName === "mapItem";
}
