import type { SoapVersion } from "../wsdl/model";
import { NS } from "../xml/namespaces";

/** What differs between the two versions of SOAP. */
export interface VersionFacts {
  readonly namespace: string;
  readonly encoding: string;
  readonly mediaType: string;
  /** The attribute that says whom a header block is for. */
  readonly roleAttribute: "actor" | "role";
  /** The roles that the last receiver of a message always plays. */
  readonly ownRoles: readonly string[];
}

export const SOAP: Readonly<Record<SoapVersion, VersionFacts>> = {
  "1.1": {
    namespace: NS.soapenv,
    encoding: NS.soapenc,
    mediaType: "text/xml",
    roleAttribute: "actor",
    ownRoles: ["http://schemas.xmlsoap.org/soap/actor/next"],
  },
  "1.2": {
    namespace: NS.env,
    encoding: NS.enc,
    mediaType: "application/soap+xml",
    roleAttribute: "role",
    ownRoles: [`${NS.env}/role/next`, `${NS.env}/role/ultimateReceiver`],
  },
};

export function versionOfNamespace(namespace: string): SoapVersion | undefined {
  return namespace === NS.soapenv ? "1.1" : namespace === NS.env ? "1.2" : undefined;
}

export function otherVersion(version: SoapVersion): SoapVersion {
  return version === "1.1" ? "1.2" : "1.1";
}
