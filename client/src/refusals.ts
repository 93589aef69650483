// Tells from an exchange whether a login was missing or refused.
import type { HistoryEntry, LoginScheme } from "../../server/src/protocol";

/** How services, token endpoints and key stores word it. */
const REFUSED = /authenticat|authori[sz]|credential|passw|secret|security|token|log-?in|invalid_(?:client|grant)/i;

/** The safest scheme that a 401 offers. Windows takes NTLM under Negotiate too. */
export function schemeAskedBy({ responseHeaders }: Pick<HistoryEntry, "responseHeaders">): LoginScheme | undefined {
  const offered = responseHeaders
    .filter(([name]) => /^www-authenticate$/i.test(name))
    .flatMap(([, value]) => value.replace(/"(?:[^"\\]|\\.)*"/g, "").split(","))
    .map((challenge) => /^\s*(\w+)(?!\w|\s*=)/.exec(challenge)?.[1]?.toLowerCase());
  const scheme = (["ntlm", "digest", "basic", "negotiate", "bearer"] as const).find((one) => offered.includes(one));
  return scheme === "negotiate" ? "ntlm" : scheme;
}

/** Whether a wrong secret may be the cause. */
export function mayBeRefusal({ status, fault, error }: Pick<HistoryEntry, "status" | "fault" | "error">): boolean {
  if (status?.code === 401 || status?.code === 403) return true;
  return REFUSED.test(fault ? `${fault.code} ${fault.reason}` : status ? "" : (error ?? ""));
}
