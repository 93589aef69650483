import { CompletionItemKind } from "vscode-languageserver";
import type { Range, Source } from "../../base/source";
import { readDirective } from "../../requests/syntax/directives";
import type { ArgumentDescription, Directive, DirectiveForm, Grammar } from "../../requests/syntax/model";
import { asWord } from "../../requests/syntax/words";
import type { Host } from "../../workspace/host";
import { code, plain } from "../descriptions/markdown";
import { pathsAt } from "./paths";
import { type Candidate, candidateOf, type Offer } from "./suggestions";

/** The directives that may still be added to those `given`. `lead` is what the line lacks before the `@`. */
export function directiveCandidates({ directives }: Grammar, given: readonly Directive[], lead = ""): Candidate[] {
  return Object.entries(directives)
    .filter(([name, { repeatable }]) => repeatable || !given.some((directive) => directive.name === name))
    .map(([name, { summary, forms }]) =>
      candidateOf(
        {
          label: `@${name}`,
          kind: CompletionItemKind.Keyword,
          text: `${lead}@${name} `,
          documentation: () => [plain(summary), ...forms.map(({ usage }) => code(usage))].join("\n\n"),
          continues: true,
        },
        1,
      ),
    );
}

/** The names in a contract that an argument of a directive may be. */
export type NamesFor = (directive: string, argument: ArgumentDescription) => Candidate[];

/** After the name of the directive that starts at `start`. */
export async function offerInDirective(
  host: Host,
  source: Source,
  start: number,
  offset: number,
  grammar: Grammar,
  namesFor: NamesFor,
): Promise<Offer | undefined> {
  // With one more character, the word at the cursor is there to be read, however little of it is typed.
  const directive = readDirective({ text: `${source.text.slice(start, offset)}_`, start, end: offset + 1 }, grammar);
  const { description, form, words } = directive;
  const end = offset + (/^[^\s,"]*/.exec(source.text.slice(offset, offset + 1000))?.[0].length ?? 0);
  const keywords = description?.forms.filter(({ keyword }) => keyword !== undefined) ?? [];
  if (words[0] && words.length === 1 && keywords.length > 0) {
    return { range: { start: words[0].start, end }, candidates: keywords.map(keywordCandidate) };
  }
  const current = directive.arguments.at(-1);
  if (!form || !current) return undefined;

  const { description: argument, value } = current;
  const isQuoted = source.text[value.start] === '"';
  const range: Range = { start: value.start + Number(isQuoted), end };
  if (argument?.type === "path" || argument?.type === "contract") {
    const likely = argument.type === "contract" ? /\.wsdl$/i : /./;
    const offer = await pathsAt(host, source, range, offset, { likely, escape: (name) => name });
    const needsQuotes = !isQuoted && argument.form !== "rest";
    return needsQuotes ? { ...offer, candidates: offer.candidates.map(quoted) } : offer;
  }
  const values = Object.entries(argument?.values ?? {}).map(([label, { summary }]) =>
    candidateOf({ label, kind: CompletionItemKind.EnumMember, documentation: () => plain(summary) }),
  );
  if (argument?.form === "option") {
    const item = argument.type === "parts" ? source.text.slice(range.start, offset).lastIndexOf(",") + 1 : 0;
    return { range: { start: range.start + item, end }, candidates: values };
  }
  const given = directive.arguments.slice(0, -1).map((earlier) => earlier.description);
  const mayBeNamed = !argument || argument.type === "seconds";
  const named = form.arguments.filter(
    (one) => mayBeNamed && (one.form === "option" || one.form === "flag") && !given.includes(one),
  );
  return {
    range,
    candidates: [...values, ...(argument ? namesFor(directive.name, argument) : []), ...named.map(namedCandidate)],
  };
}

function keywordCandidate({ keyword = "", usage, summary, sign, arguments: more }: DirectiveForm): Candidate {
  return candidateOf({
    label: keyword,
    kind: CompletionItemKind.Keyword,
    text: more.length === 0 ? keyword : sign ? `${keyword} ${sign} ` : `${keyword} `,
    documentation: () => `${plain(summary)}\n\n${code(usage)}`,
    continues: more.length > 0,
  });
}

function namedCandidate({ name, form, summary, required, default: usual }: ArgumentDescription): Candidate {
  const suggestion = {
    label: form === "option" ? `${name}=` : name,
    kind: CompletionItemKind.Field,
    detail: required ? "required" : usual,
    documentation: () => plain(summary),
    continues: form === "option",
  };
  return candidateOf(suggestion, required ? 0 : 1);
}

/** Quotes may stand around any part of a word, so the folders before this name need none. */
function quoted(candidate: Candidate): Candidate {
  return {
    ...candidate,
    suggest: () => {
      const suggestion = candidate.suggest();
      return suggestion && { ...suggestion, text: asWord(suggestion.text ?? suggestion.label) };
    },
  };
}
