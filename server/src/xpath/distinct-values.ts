// fontoxpath's own fn:distinct-values compares each value with all before it. This one takes its place.

import fontoxpath, { type FunctionNameResolver, type Options } from "fontoxpath";

const OWN = "urn:castile:functions";

// It gives places and not values, since a value would lose its type on the way through JavaScript.
fontoxpath.registerCustomXPathFunction(
  { namespaceURI: OWN, localName: "firsts" },
  ["xs:string*"],
  "xs:integer*",
  (_, keys: string[]) => {
    const seen = new Set<string>();
    return keys.flatMap((key, index) => (seen.size < seen.add(key).size ? index + 1 : []));
  },
);

fontoxpath.registerXQueryModule(`
  module namespace own = "${OWN}";
  declare %public function own:distinct-values($items as xs:anyAtomicType*) as xs:anyAtomicType* {
    let $keys := $items ! (
      if (. instance of xs:string or . instance of xs:untypedAtomic) then "s" || .
      else if (. instance of xs:decimal or . instance of xs:double) then "n" || xs:double(.) + 0
      else ())
    return
      if (count($keys) lt count($items)) then distinct-values($items)
      else let $all := array { $items } return own:firsts($keys) ! $all(.)
  };`);

/** Null leaves a name to fontoxpath. */
const functionNameResolver = (({ prefix, localName }, arity) =>
  localName === "distinct-values" && arity === 1 && (!prefix || prefix === "fn")
    ? { namespaceURI: OWN, localName }
    : null) as FunctionNameResolver;

export const DISTINCT_VALUES: Options = { functionNameResolver, moduleImports: { "castile-functions": OWN } };
