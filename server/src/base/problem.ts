import type { Span } from "./spans";

export type Severity = "error" | "warning" | "information" | "hint";

/** One row of the rule table. Each layer keeps its rows in its `rules.ts`. */
export interface Rule {
  readonly code: string;
  readonly severity: Severity | "off";
  /** The severity under `--strict`. By default a warning becomes an error and the rest stay as they are. */
  readonly strict?: Severity | "off";
  readonly summary: string;
  /** Where a specification says so, with its own name for the rule. */
  readonly clause?: string;
  /** The editor fades the range instead of underlining it. */
  readonly fades?: boolean;
}

export interface Problem {
  readonly rule: Rule;
  readonly span: Span;
  readonly message: string;
  readonly related?: readonly { readonly span: Span; readonly message: string }[];
  /** Texts that could stand in place of the span, the best first. Each becomes a quick fix. */
  readonly replacements?: readonly string[];
}

export type ProblemDetails = Pick<Problem, "related" | "replacements">;

export interface RuleSet<Code extends string> {
  readonly rules: readonly Rule[];
  readonly problem: (code: Code, span: Span, message: string, details?: ProblemDetails) => Problem;
}

export function defineRules<Code extends string>(rows: Record<Code, Omit<Rule, "code">>): RuleSet<Code> {
  const rules = Object.entries<Omit<Rule, "code">>(rows).map(([code, row]): Rule => ({ code, ...row }));
  const byCode = Object.fromEntries(rules.map((rule) => [rule.code, rule])) as Record<Code, Rule>;
  return { rules, problem: (code, span, message, details) => ({ rule: byCode[code], span, message, ...details }) };
}

export interface Strictness {
  readonly strict?: boolean;
  /** A project's own severities, by rule code. */
  readonly severities?: Readonly<Record<string, Severity | "off">>;
}

export function severityOf(rule: Rule, { strict, severities }: Strictness = {}): Severity | "off" {
  const chosen = severities?.[rule.code];
  if (chosen) return chosen;
  if (!strict) return rule.severity;
  return rule.strict ?? (rule.severity === "warning" ? "error" : rule.severity);
}

/** Stops a job. Its message is for the user: it names the cause and the next step. Any other exception is a bug. */
export class Failure extends Error {}

/** For `catch`, where a job that cannot be done is passed over and a bug is not. */
export function unlessFailure(error: unknown): undefined {
  if (error instanceof Failure) return undefined;
  throw error;
}
