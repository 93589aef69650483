// REST Client's request variables, which read an earlier exchange: `{{login.response.body.$.token}}`.
import { nearestName } from "../../base/nearest";
import type { RequestFile } from "../syntax/model";

export interface Reference {
  /** The `@name` of the request. */
  readonly request: string;
  readonly side: "request" | "response";
  readonly part: "body" | "headers";
  /** `*`, a JSONPath, an XPath, or a header's name. */
  readonly path: string;
}

export function referenceIn(name: string): Reference | undefined {
  const [, request, side, part, path = ""] = /^(.+?)\.(request|response)\.(body|headers)(?:\.(.*))?$/.exec(name) ?? [];
  return request === undefined ? undefined : ({ request, side, part, path } as Reference);
}

/** Why it can have no value, whatever is sent. */
export function defectOfReference(file: RequestFile, { request, side, part, path }: Reference): string | undefined {
  const names = file.requests.flatMap(({ name }) => name ?? []);
  if (!names.includes(request)) {
    const nearest = nearestName(request, names);
    const advice = nearest ? `Did you mean "${nearest}"?` : `Put "# @name ${request}" above the one that is meant.`;
    return `No request of this file is named "${request}". ${advice}`;
  }
  const wanted = part === "body" ? "*, a JSONPath or an XPath" : "a header's name";
  return path === "" ? `${request}.${side}.${part} needs a dot and ${wanted} after it.` : undefined;
}
