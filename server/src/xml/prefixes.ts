import { customaryPrefix } from "./namespaces";
import { isNCName } from "./names";

/** Words of a namespace name that say nothing about it. */
const FILLER =
  /^(https?|urn|www\d*|example|schemas?|xsd|wsdl|xml\w*|soap\w*|ns|namespaces?|api|(web)?services?|ws|v|ver|version|types?|datacontract|asmx|svc|doc|rpc|org|php|html?)$/i;
/** A longer word is cut. */
const LONGEST = 12;

/** A short readable prefix for a namespace, which is not among `taken`. */
export function choosePrefix(namespace: string, taken: { has(prefix: string): boolean }, preferred?: string): string {
  const candidates = [preferred, customaryPrefix(namespace), ...wordsOf(namespace)].filter(isUsable);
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

/** What a namespace might be called, the best first: `http://acme.com/orders/v2` gives `orders` and `acme`. */
function wordsOf(namespace: string): string[] {
  const [, host = "", path = ""] = /^(?:\w+:\/\/([^/:]*))?(.*)$/s.exec(namespace) ?? [];
  const steps = path.split(/[/:#?]/).reverse();
  // A dotted name runs from the general to the specific, as in .NET, unless it ends like a host.
  const ofPath = steps.flatMap((step) => (HOST_END.test(step) ? labelsOf(step) : step.split(".").reverse()));
  return [...ofPath, ...labelsOf(host)].flatMap((text) => {
    // A short name with a digit, such as hl7 or ec2.
    const coined = /^[a-z]{2,3}\d(?=$|-)/.exec(text)?.[0];
    if (coined && !FILLER.test(coined) && !FILLER.test(coined.slice(0, -1))) return coined;
    const words = text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g)?.filter((word) => !FILLER.test(word)) ?? [];
    const whole = words.join("").toLowerCase();
    if (FILLER.test(text) || whole.length < 3) return [];
    return whole.length <= LONGEST
      ? whole
      : (words.find(({ length }) => length > 2) ?? whole).toLowerCase().slice(0, 2 * LONGEST);
  });
}

const HOST_END = /(\.(com?|org|net|gov|gob|edu|ac|info|int))?\.(com|org|net|gov|edu|info|int|[a-z]{2})$/;

function labelsOf(host: string): string[] {
  return host.replace(HOST_END, "").split(".");
}
