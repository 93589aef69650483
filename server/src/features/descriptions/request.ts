import type { Range } from "../../base/source";
import { type Span, spanAt } from "../../base/spans";
import type { Directive, RequestFile } from "../../requests/syntax/model";
import { builtInNamed } from "../../requests/variables/built-ins";
import type { Environments } from "../../requests/variables/environments";
import { referenceIn } from "../../requests/variables/references";
import { definitionOf, promptedBy } from "../../requests/variables/variables";
import { fileNameOf } from "../../workspace/uris";
import { capturesIn, directivesIn, type Variable } from "../occurrences/variables";
import { bullets, code, codeBlock, plain } from "./markdown";

const MOST_ENVIRONMENTS = 12;
const SECRET_NAME = /pass|pwd|secret|token|credential|auth|api.?key/i;
const HIDDEN = "a secret";

/** A directive's usage, or the meaning of one of its arguments. It repeats nothing that the user wrote. */
export function describeDirectiveAt(file: RequestFile, offset: number): { span: Span; text: string } | undefined {
  const holds = ({ start, end }: Range): boolean => start <= offset && offset <= end;
  const directive = directivesIn(file).find(holds);
  if (!directive?.description) return undefined;
  const argument = directive.arguments.find(({ word }) => holds(word));
  const { start, end } = argument?.word ?? directive.words.find(holds) ?? directive.nameRange;
  const { name = "", summary = "", values = {}, default: usual } = argument?.description ?? {};
  const choice = Object.entries(values).find(([value]) => value === argument?.value.text);
  const paragraphs = argument?.description
    ? [
        `${code(name)}: ${plain(summary)}.`,
        choice && `${code(choice[0])}: ${plain(choice[1].summary)}.`,
        usual && `By default ${code(usual)}.`,
      ]
    : usageOf(directive);
  return { span: spanAt(file, start, end), text: paragraphs.filter(Boolean).join("\n\n") };
}

function usageOf({ form, description }: Directive): string[] {
  const forms = form ? [form] : (description?.forms ?? []);
  const named = (form?.arguments ?? []).map(({ name, summary }) => `${code(name)}: ${plain(summary)}`);
  return [
    codeBlock(
      forms.map(({ usage }) => usage),
      "text",
    ),
    `${plain((form ?? description)?.summary ?? "")}.`,
    bullets(named),
  ];
}

/** Where a variable's value comes from. A value that is a secret, or looks like one, is never shown. */
export function describeVariable(
  { file, name, span }: Variable,
  environments: Environments | undefined,
): string | undefined {
  const builtIn = builtInNamed(name);
  if (builtIn) {
    const usage = `{{${name}${builtIn.argument ? ` ${builtIn.argument}` : ""}}}`;
    return `${codeBlock([usage], "text")}\n\n${plain(builtIn.summary)}.`;
  }
  const values = (environments?.values ?? []).filter((value) => value.name === name);
  const isSecret = SECRET_NAME.test(name) || isUsedAsSecret(file, name);
  const shown = (value: string): string => (isSecret && !/^\{\{[^{}]*\}\}$/.test(value) ? HIDDEN : code(value));
  const definition = definitionOf(file, name, span.to);
  const reference = referenceIn(name);
  const sources = [
    ...(reference ? [`From the ${reference.part} of the last ${reference.side} of ${code(reference.request)}`] : []),
    ...(file.requests.flatMap(promptedBy).includes(name) ? ["Asked for at each send"] : []),
    ...capturesIn(file).flatMap((capture) => (capture.name.text === name ? `Captured by ${code(capture.xpath)}` : [])),
    ...(definition ? [`In this file: ${shown(definition.value.text)}`] : []),
    ...values
      .slice(0, MOST_ENVIRONMENTS)
      .map(
        ({ environment, value, secret, uri }) =>
          `In ${code(environment)} of ${plain(fileNameOf(uri))}: ${secret ? HIDDEN : shown(value)}`,
      ),
  ];
  return sources.length > 0 ? `${codeBlock([`{{${name}}}`], "text")}\n\n${bullets(sources)}` : undefined;
}

function isUsedAsSecret(file: RequestFile, name: string): boolean {
  const places: Range[] = [
    ...directivesIn(file).flatMap((directive) =>
      directive.arguments.filter(({ description }) => description?.type === "secret").map(({ word }) => word),
    ),
    ...file.requests.flatMap(({ headers }) => headers.filter((header) => SECRET_NAME.test(header.name.text))),
  ];
  return file.uses.some(
    (use) =>
      use.name.text === name &&
      (places.some(({ start, end }) => start <= use.start && use.end <= end) ||
        /^\s*<\/(?:[\w.-]+:)?\w*password>/i.test(file.text.slice(use.end, use.end + 100))),
  );
}
