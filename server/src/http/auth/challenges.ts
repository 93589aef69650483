export interface Challenge {
  /** As the server spelled it. */
  readonly scheme: string;
  /** The base64 data of NTLM and Negotiate. */
  readonly token?: string;
  /** By lower-case name. */
  readonly parameters: ReadonlyMap<string, string>;
}

/** RFC 9110 §11.6.1: commas part both the challenges and the parameters of one. */
export function parseChallenges(values: readonly string[]): Challenge[] {
  const challenges: { scheme: string; token?: string; parameters: Map<string, string> }[] = [];
  for (const item of values.flatMap((value) => value.match(/(?:"(?:[^"\\]|\\.)*"?|[^,"])+/g) ?? [])) {
    const [, scheme, rest = item.trim()] = /^([\w.+-]+)(?:$|\s+(?![\s=])(.*))/s.exec(item.trim()) ?? [];
    if (scheme) challenges.push({ scheme, parameters: new Map() });
    const challenge = challenges.at(-1);
    if (!challenge || rest === scheme) continue;
    const [, name, value = ""] = /^([\w*-]+)\s*=\s*(.*)/s.exec(rest) ?? [];
    if (scheme && /^[\w.~+/-]+=*$/.test(rest)) challenge.token = rest;
    else if (name) challenge.parameters.set(name.toLowerCase(), unquote(value));
  }
  return challenges;
}

function unquote(value: string): string {
  return value.startsWith('"') ? value.replace(/^"|"$/g, "").replace(/\\(.)/g, "$1") : value;
}
