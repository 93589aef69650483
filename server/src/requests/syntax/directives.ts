import { nearestName } from "../../base/nearest";
import { listOf } from "../../base/wording";
import type { Argument, ArgumentDescription, Complaint, Directive, DirectiveForm, Grammar, Word } from "./model";
import { hasVariable, partOf, unquoted, VARIABLE_NAME, wordsOf } from "./words";

/** Reads a comment's text from its `@` on. */
export function readDirective(written: Word, grammar: Grammar): Directive {
  const nameRange = partOf(written, 0, /^@[\w-]*/.exec(written.text)?.[0].length);
  const name = nameRange.text.slice(1).toLowerCase();
  const rest = partOf(written, nameRange.text.length);
  const { words } = wordsOf(rest);
  const description = Object.hasOwn(grammar.directives, name) ? grammar.directives[name] : undefined;
  const first = /^[\w-]*/.exec(rest.text)?.[0].toLowerCase();
  const form = description?.forms.find(({ keyword }) => keyword === undefined || keyword === first);
  const found = form ? argumentsOf(partOf(rest, form.keyword?.length ?? 0), form) : [];
  return { start: written.start, end: written.end, name, nameRange, words, description, form, arguments: found };
}

function argumentsOf(written: Word, { arguments: described, sign }: DirectiveForm): Argument[] {
  const at = sign === undefined ? -1 : written.text.indexOf(sign);
  const isSign = at >= 0 && /^[^\s"]*\s*$/.test(written.text.slice(0, at));
  const rest = isSign ? { ...written, text: `${written.text.slice(0, at)} ${written.text.slice(at + 1)}` } : written;
  const places = described.filter(({ form }) => form === "positional" || form === "rest");
  const found: Argument[] = [];
  for (const [index, word] of wordsOf(rest).words.entries()) {
    const place = places[index];
    if (place?.form === "rest") {
      const all = unquoted(partOf(written, word.start - written.start));
      return [...found, { description: place, word: all, value: all }];
    }
    // A name or a password may look like anything, even like an option.
    const named = place && place.type !== "seconds" ? undefined : described.find((one) => isNamedBy(one, word));
    const description = named ?? place;
    const skipped = named?.form === "option" ? named.name.length + 1 : 0;
    const text = word.text.slice(skipped);
    const value = description?.type === "choice" && !hasVariable(text) ? text.toLowerCase() : text;
    const start = rest.text[word.start - rest.start] === '"' ? word.start : word.start + skipped;
    found.push({ description, word, value: { text: value, start, end: word.end } });
  }
  return found;
}

function isNamedBy({ name, form }: ArgumentDescription, { text }: Word): boolean {
  return form === "flag" ? text.toLowerCase() === name : form === "option" && text.toLowerCase().startsWith(`${name}=`);
}

export function argumentNamed(directive: Directive | undefined, name: string): Word | undefined {
  return directive?.arguments.find(({ description }) => description?.name === name)?.value;
}

/** Of one that is not repeatable, the last counts. */
export function directiveNamed(directives: readonly Directive[], name: string): Directive | undefined {
  return directives.findLast((directive) => directive.name === name);
}

/** What is wrong with a known directive. No complaint repeats a word that might be part of a password. */
export function complaintAbout(directive: Directive, text: string): Complaint | undefined {
  const { description, form, words, nameRange } = directive;
  if (!description) return undefined;
  const takesRest = form?.arguments.some((one) => one.form === "rest");
  if (!takesRest && wordsOf({ ...directive, text: text.slice(directive.start, directive.end) }).unclosed) {
    const message = 'A double quote is not closed. Close it, or write a quote inside quotes as "".';
    return { range: words.at(-1) ?? nameRange, message };
  }
  if (form) return description.check ? description.check(directive) : checkArguments(directive, form);
  const keywords = description.forms.flatMap(({ keyword }) => keyword ?? []);
  const replacement = words[0] && nearestName(words[0].text, keywords);
  return { range: words[0] ?? nameRange, message: `@${directive.name} needs ${listOf(keywords)} here.`, replacement };
}

export function checkArguments(directive: Directive, form: DirectiveForm): Complaint | undefined {
  const seen = new Set<ArgumentDescription>();
  for (const { description, word, value } of directive.arguments) {
    if (!description) {
      return { range: word, message: `Expected ${form.usage}. A value with spaces goes in double quotes.` };
    }
    if (seen.has(description)) return { range: word, message: `${description.name} is given twice. Keep one.` };
    seen.add(description);
    const wrong =
      hasVariable(value.text) && description.type !== "variable" ? undefined : checkValue(description, value);
    if (wrong) return wrong;
  }
  const missing = form.arguments.find((one) => one.required && !seen.has(one));
  return missing && { range: directive, message: `${missing.name} is missing. Write ${form.usage}.` };
}

export function checkValue({ name, type, values = {} }: ArgumentDescription, value: Word): Complaint | undefined {
  const { text } = value;
  const complaint = (defect: string, replacement?: string): Complaint => ({
    range: value,
    message: `${name} ${defect}.`,
    replacement,
  });
  const choices = Object.keys(values);
  if (type === "choice" && !choices.includes(text.toLowerCase())) {
    return complaint(`must be ${listOf(choices)}`, nearestName(text, choices));
  }
  if ((type === "seconds" || type === "number") && !/^\d{1,9}(?:\.\d{1,9})?$/.test(text)) {
    return complaint("must be a number");
  }
  if (type === "variable" && !VARIABLE_NAME.test(text)) return complaint("must be made of letters, digits, _, - and .");
  return (type === "path" || type === "contract") && text === "" ? complaint("needs the path of a file") : undefined;
}
