// Turns the many errors of a text that went through mail, Word or a web page into one that names the cause.

import { firstIndexWhere } from "../../base/lists";
import type { Problem } from "../../base/problem";
import { textIn } from "../../base/revisions";
import type { Range, Source } from "../../base/source";
import { rangeOf, sourceOf, spanAt } from "../../base/spans";
import { applyEdits } from "../../base/text-edits";
import { counted, listOf } from "../../base/wording";
import { workspaceProblem } from "../rules";
import { INVISIBLES, SPACES, withHiddenCharactersNamed } from "./characters";
import { type Mend, mendsInMarkup } from "./markup";
import { pasteProblem } from "./rules";
import { BROWSER_VIEW, type Wrapping, WRAPPINGS } from "./wrappings";

/** How one kind of file is searched. */
export interface TextKind {
  readonly wrappings: readonly Wrapping[];
  readonly mendsIn: (text: string) => Mend[];
}

const whole = (text: string): Range => ({ start: 0, end: text.length });
export const CONTRACT_TEXT: TextKind = {
  wrappings: WRAPPINGS,
  mendsIn: (text) => mendsInMarkup(text, whole(text), true),
};
export const XML_TEXT: TextKind = { wrappings: WRAPPINGS, mendsIn: (text) => mendsInMarkup(text, whole(text), false) };

const HEAD = 2_000;
/** A reply to a reply to a reply is about as far as a text travels. */
const MOST_WRAPPINGS = 8;

interface Repair {
  readonly wrappings: readonly Wrapping[];
  /** They count in the text without its wrappings. */
  readonly mends: readonly Mend[];
  readonly unwrapped: string;
}

function repairOf(text: string, kind: TextKind): Repair {
  const wrappings: Wrapping[] = [];
  let unwrapped = text;
  for (let next; wrappings.length < MOST_WRAPPINGS && (next = wrappingOf(unwrapped.slice(0, HEAD), kind));) {
    wrappings.push(next);
    unwrapped = next.undo(unwrapped);
  }
  return { wrappings, mends: kind.mendsIn(unwrapped), unwrapped };
}

function wrappingOf(head: string, { wrappings }: TextKind): Wrapping | undefined {
  return wrappings.find(({ shows }) => shows(head));
}

/** The text as it was before its trip. */
export function repaired(text: string, kind: TextKind): string {
  const { unwrapped, mends } = repairOf(text, kind);
  return applyEdits(unwrapped, mends);
}

/** What a trip has done to the text's start. */
export function causesOfPaste(text: string, kind: TextKind): string[] {
  const { wrappings, mends } = repairOf(text.slice(0, HEAD), kind);
  return causesOf([...wrappings, ...mends]);
}

/** Looks only at the text's start and around its errors, so that a keystroke in a large file stays cheap. */
function isSuspect(source: Source, errors: readonly Problem[], kind: TextKind): boolean {
  const head = textIn(source, 0, HEAD);
  if (wrappingOf(head, kind) || kind.mendsIn(head).length > 0) return true;
  return errors.slice(0, 20).some(({ span }) => {
    const { start } = rangeOf(span);
    return kind.mendsIn(textIn(source, Math.max(0, start - 300), start + 300)).length > 0;
  });
}

const SYNTAX = ["ill-formed-xml", "not-a-contract"];

const QUOTES_BLANKS = new RegExp(` "[ ${SPACES}${INVISIBLES}]+…?"`);

export interface Explained {
  readonly problems: Problem[];
  /** The text cannot be read as it is meant, so whatever else was found in it follows from that. */
  readonly isUnreadable: boolean;
}

/** `problems` may hold those of other files too. With `always`, a text without errors is searched as well. */
export function explainPaste(source: Source, problems: Problem[], kind: TextKind, always = false): Explained {
  const isOwn = ({ span }: Problem): boolean => sourceOf(span).uri === source.uri;
  const errors = problems.filter((problem) => problem.rule.severity === "error" && isOwn(problem));
  const named = (kept: Problem[]): Explained => ({
    problems: kept.map(withHiddenCharactersNamed),
    isUnreadable: false,
  });
  if (!always && (errors.length === 0 || !isSuspect(source, errors, kind))) return named(problems);

  const { wrappings, mends } = repairOf(source.text, kind);
  const others = problems.filter((problem) => !isOwn(problem));
  if (wrappings.length > 0 && (errors.length > 0 || wrappings.some(({ isSilent }) => isSilent)))
    return { problems: [wrappingProblem(source, wrappings, mends), ...others], isUnreadable: true };
  const [first] = wrappings.length > 0 ? [] : mends;
  if (!first) return named(problems);

  const isEcho = (problem: Problem): boolean =>
    isOwn(problem) && (QUOTES_BLANKS.test(problem.message) || touchesAny(mends, rangeOf(problem.span)));
  const echoes = errors.filter(isEcho);
  const message =
    `The markup has ${listOf(causesOf(mends), "and", 5)}, in ${counted(mends.length, "place")}, as text from mail, ` +
    "Word or a web page often has. Retype them, or let the editor's quick fix replace them all.";
  const code = echoes.length > 0 ? "pasted-text" : "pasted-characters";
  const cause = pasteProblem(code, spanAt(source, first.start, first.end), message);
  if (echoes.some(({ rule }) => SYNTAX.includes(rule.code)))
    return { problems: [cause, ...others], isUnreadable: true };
  return { problems: [cause, ...named(problems.filter((problem) => !isEcho(problem))).problems], isUnreadable: false };
}

function causesOf(found: readonly { cause: string }[]): string[] {
  return [...new Set(found.map(({ cause }) => cause))];
}

function wrappingProblem(source: Source, wrappings: readonly Wrapping[], mends: readonly Mend[]): Problem {
  const { 0: line = "", index = 0 } = /\S.{0,80}/.exec(textIn(source, 0, HEAD)) ?? {};
  const span = spanAt(source, index, index + line.length);
  if (wrappings.includes(BROWSER_VIEW)) {
    const message =
      "This was copied from a browser's tree view, which adds text and may drop namespace declarations. " +
      "Remove what the browser added, or import the contract from its URL.";
    return workspaceProblem("browser-copy", span, message);
  }
  const causes = listOf(causesOf([...wrappings, ...mends]), "and", 5);
  const advice = "Ask for the file itself, or let the editor's quick fix restore the text.";
  return pasteProblem("pasted-text", span, `This text has ${causes}. ${advice}`);
}

/** The mends are in order. */
function touchesAny(mends: readonly Mend[], { start, end }: Range): boolean {
  const next = firstIndexWhere(mends, ({ around }) => around.end > start);
  return (mends[next]?.around.start ?? Infinity) < Math.max(end, start + 1);
}
