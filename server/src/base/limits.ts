const MB = 1_000_000;

/** Past each of these comes a quick refusal that names the limit. */
export const LIMITS = {
  documentBytes: 200 * MB,
  depth: 5_000,
  documentsInContract: 10_000,
  entityCharacters: 10 * MB,
  syntaxErrors: 100,
  envelopeBytes: 500 * MB,
  redirects: 10,
  silenceSeconds: 60,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MB)} MB`;
}
