import { canonicalUri, pathOf } from "../workspace/uris";
import { answer } from "./custom-requests";
import type { Service } from "./session";

export const comparing: Service = (session) => {
  answer(session, "castile/compare", async (params, token) =>
    (await import("./comparison")).compare(session, params, token),
  );
  answer(session, "castile/revisions", async ({ uri }) =>
    (await import("../workspace/git")).revisionsOf(pathOf(canonicalUri(uri))),
  );
  return {};
};
