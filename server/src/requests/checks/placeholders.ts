// SoapUI writes "?" wherever a value is wanted. In a string that is valid, so it would be sent without a word.

import type { Problem } from "../../base/problem";
import { spanAt } from "../../base/spans";
import { counted } from "../../base/wording";
import type { RequestFile } from "../syntax/model";
import { requestProblem } from "../rules";

/** Their offsets in the bodies of a file. */
export function placeholdersIn({ text, requests }: RequestFile): number[] {
  return requests.flatMap(({ body }) => {
    const found =
      body?.kind === "xml" ? text.slice(body.start, body.end).matchAll(/(?<=>)\?(?=<\/)|(?<==")\?(?=")/g) : [];
    return [...found].map(({ index }) => (body?.start ?? 0) + index);
  });
}

export function checkPlaceholders(file: RequestFile): Problem[] {
  const places = file.text.includes("?") ? placeholdersIn(file) : [];
  const [first] = places;
  if (first === undefined) return [];
  const message = `The file has ${counted(places.length, 'placeholder "?"', 'placeholders "?"')}. Write values, or let the editor's quick fix fill in valid ones.`;
  return [requestProblem("placeholder", spanAt(file, first, first + 1), message)];
}
