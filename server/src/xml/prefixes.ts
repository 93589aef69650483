import { customaryPrefix } from "./namespaces";
import { isNCName } from "./names";

/** Words of a namespace name that say nothing about it. */
const FILLER = /^(https?|urn|www|com|org|net|gov|example|schemas?|xsd|wsdl|xml|ns|api|services?|ws|v|ver|version)$/;

/** A short readable prefix for a namespace, which is not among `taken`. */
export function choosePrefix(namespace: string, taken: { has(prefix: string): boolean }, preferred?: string): string {
  const candidates = [preferred, customaryPrefix(namespace), abbreviation(namespace)].filter(isUsable);
  const free = candidates.find((prefix) => !taken.has(prefix));
  if (free) return free;
  const stem = candidates[0] ?? "ns";
  for (let number = candidates.length > 0 ? 2 : 1; ; number++) {
    if (!taken.has(`${stem}${number}`)) return `${stem}${number}`;
  }
}

function isUsable(prefix: string | undefined): prefix is string {
  return prefix !== undefined && isNCName(prefix) && !/^xml/i.test(prefix);
}

/** `http://example.com/orders/v2` gives `ord`. */
function abbreviation(namespace: string): string | undefined {
  const words = namespace.toLowerCase().match(/[a-z]{2,}/g) ?? [];
  const word = words.findLast((candidate) => !FILLER.test(candidate));
  return word && word.length > 4 ? word.slice(0, 3) : word;
}
