import fc from "fast-check";
import { expect, test } from "vitest";
import { spellerOf } from "../../server/src/base/nearest";

test("among thousands of names, one slip anywhere in a name is still seen through", () => {
  const words = [
    "Customer",
    "Invoice",
    "Order",
    "Payment",
    "Product",
    "Shipment",
    "Supplier",
    "Account",
    "Address",
    "Budget",
    "Ledger",
    "Project",
  ];
  const names = words.flatMap((a) => words.flatMap((b) => words.map((c) => a + b + c)));
  const nearestTo = spellerOf(names);
  fc.assert(
    fc.property(fc.constantFrom(...names), fc.nat(), fc.constantFrom("", "x", "xx"), (name, at, typed) => {
      const place = at % name.length;
      expect(nearestTo(name.slice(0, place) + typed + name.slice(place + 1))).toBe(name);
    }),
  );
});
