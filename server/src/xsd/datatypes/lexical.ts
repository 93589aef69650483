import { isQName, NAME_PART, NAME_START } from "../../xml/names";
import { resolveName } from "../../xml/scopes";
import type { Scope } from "../../xml/tree";
import { tokensOf } from "../../xml/white-space";
import type { Atom, Datatype, WhiteSpace } from "./datatype";
import { readDecimal } from "./decimal";
import { readDuration } from "./duration";
import { readMoment } from "./moment";

const UNCOLLAPSED = /[\t\n\r]|^ | $| {2}/;
const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

export function normalizeSpace(text: string, whiteSpace: WhiteSpace): string {
  if (whiteSpace === "preserve" || !UNCOLLAPSED.test(text)) return text;
  return whiteSpace === "replace" ? text.replace(/[\t\n\r]/g, " ") : tokensOf(text).join(" ");
}

/** What a normalised text means in the built-in type, before any facet. Undefined where it means nothing. */
export function readLexical(datatype: Datatype, text: string, scope: Scope): Atom["data"] | undefined {
  const { primitive, builtin, xsd11 } = datatype;
  switch (primitive) {
    case "string":
      return builtin === "string" || fitsStringType(builtin, text) ? text : undefined;
    case "decimal":
      return readDecimal(text, builtin !== "decimal");
    case "anySimpleType":
      return text;
    case "boolean":
      return text === "true" || text === "1" ? "true" : text === "false" || text === "0" ? "false" : undefined;
    case "float":
    case "double": {
      if (FLOAT.test(text)) return primitive === "float" ? Math.fround(Number(text)) : Number(text);
      if (xsd11 && text === "+INF") return Infinity;
      return text === "INF" ? Infinity : text === "-INF" ? -Infinity : text === "NaN" ? NaN : undefined;
    }
    case "duration":
      if (xsd11 && /\D\./.test(text)) return undefined;
      if (builtin === "dayTimeDuration" && /^[^T]*[YM]/.test(text)) return undefined;
      return builtin === "yearMonthDuration" && /[DT]/.test(text) ? undefined : readDuration(text);
    case "hexBinary":
      return text.length % 2 === 0 && !/[^\da-fA-F]/.test(text) ? text.toUpperCase() : undefined;
    case "base64Binary":
      return readBase64(text);
    case "anyURI":
      return xsd11 || isUri(text) ? text : undefined;
    case "QName":
    case "NOTATION":
      return isQName(text) ? resolveName(scope, text) : undefined;
    default: {
      const moment = readMoment(primitive, text, xsd11);
      return builtin === "dateTimeStamp" && !moment?.zoned ? undefined : moment;
    }
  }
}

let startsName: RegExp | undefined;
let outsideName: RegExp | undefined;

function fitsStringType(builtin: string, text: string): boolean {
  if (builtin === "token" || builtin === "normalizedString") return true;
  if (builtin === "language") {
    return text.split("-").every((part, index) => (index === 0 ? /^[a-z]{1,8}$/i : /^[a-z\d]{1,8}$/i).test(part));
  }
  if (text === "" || (outsideName ??= new RegExp(`[^${NAME_PART}:]`, "u")).test(text)) return false;
  if (builtin === "NMTOKEN") return true;
  return (
    (startsName ??= new RegExp(`^[${NAME_START}:]`, "u")).test(text) && (builtin === "Name" || !text.includes(":"))
  );
}

/** XSD 1.0 part 2 §3.2.16: the bits that padding leaves over are zero, so each value has one spelling. */
function readBase64(text: string): string | undefined {
  const packed = text.replaceAll(" ", "");
  if (packed.length % 4 !== 0) return undefined;
  const padding = /[AQgw]==$|[AEIMQUYcgkosw048]=$/.exec(packed.slice(-3))?.[0] ?? "";
  return /[^A-Za-z\d+/]/.test(packed.slice(0, packed.length - padding.length)) ? undefined : packed;
}

/** RFC 2396, given that spaces and all else that XLink would escape are let through. */
function isUri(text: string): boolean {
  if (/%(?![\da-fA-F]{2})/.test(text) || text.indexOf("#") !== text.lastIndexOf("#")) return false;
  return !/^[^/?#]*:/.test(text) || /^[a-zA-Z][a-zA-Z\d+.-]*:[^#]/.test(text);
}
