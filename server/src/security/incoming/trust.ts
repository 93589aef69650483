import type { X509Certificate } from "node:crypto";
import { quoted } from "../../base/wording";
import { publicKeyOf, readableName } from "../../keys/certificates";
import { Rejection } from "./report";

export interface Trust {
  readonly certificates: readonly X509Certificate[];
  /** The files that they came from, for messages. */
  readonly source: string;
  readonly now: Date;
}

/** The signer must be trusted itself, or descend from a trusted authority; and each link must be in date. */
export function checkTrust(signer: X509Certificate, carried: readonly X509Certificate[], trust: Trust): void {
  // A renewed authority may stand beside its expired self.
  const issuers = [...trust.certificates, ...carried].sort(
    (a, b) => Number(inDate(b, trust)) - Number(inDate(a, trust)),
  );
  const chain = [signer];
  for (const link of chain) {
    if (trust.certificates.some(({ raw }) => raw.equals(link.raw)))
      return chain.forEach((each) => checkDates(each, trust));
    const issuer = issuers.find(
      (other) => other.ca && !chain.includes(other) && link.checkIssued(other) && link.verify(publicKeyOf(other)),
    );
    if (issuer) chain.push(issuer);
  }
  throw new Rejection(
    "untrusted",
    `The response was signed by ${nameOf(signer.subject)}, issued by ${nameOf(signer.issuer)}, which is not trusted. ` +
      `If that is the service, add its certificate or its issuer's to ${trust.source}.`,
  );
}

function inDate({ validFrom, validTo }: X509Certificate, { now }: Trust): boolean {
  return new Date(validFrom) <= now && now <= new Date(validTo);
}

function checkDates(certificate: X509Certificate, trust: Trust): void {
  if (inDate(certificate, trust)) return;
  const { subject, validFrom, validTo } = certificate;
  const fact = trust.now < new Date(validFrom) ? `is not valid before ${validFrom}` : `expired on ${validTo}`;
  const message = `The certificate ${nameOf(subject)} ${fact}. Check your clock, or ask the service for a current one.`;
  throw new Rejection("certificate-dates", message);
}

function nameOf(name: string): string {
  return quoted(readableName(name), 200);
}
