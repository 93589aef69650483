import { expect, test } from "vitest";
import { quickFixesIn } from "../../../server/src/features/actions/quick-fixes";
import { envelope, ORDERS } from "../../requests/sending";
import { loadFixture } from "../../support/fixture";
import { apply, chosen, messagesOf } from "./apply";

test('one fix fills in every "?" of a file, validly', async () => {
  const request = (body: string) => `###\n# @contract ./orders.wsdl\nPOST http://127.0.0.1:1/\n\n${envelope(body)}\n`;
  const text =
    request("<o:getOrder><o:orderId>?</o:orderId></o:getOrder>") +
    request(
      "<o:reportDelivery><o:orderId>?</o:orderId><o:deliveredAt>?</o:deliveredAt><o:signedBy>?</o:signedBy></o:reportDelivery>",
    );
  const loaded = await loadFixture(
    Object.entries({ "a.soap": text, ...ORDERS })
      .map(([name, content]) => `//- ${name}\n${content}`)
      .join("\n"),
  );
  expect(await messagesOf(loaded)).toContainEqual(expect.stringContaining('4 placeholders "?"'));
  const start = text.indexOf("?");
  const fixes = await quickFixesIn(loaded.workspace, await loaded.workspace.file(loaded.uri), { start, end: start });
  expect((await apply(loaded, chosen(fixes, "Fill in every").change!))["a.soap"]).not.toContain("?");
  expect(await messagesOf(loaded)).toEqual([]);
});
