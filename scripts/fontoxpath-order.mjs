// To sort nodes, fontoxpath searches their parent's children for each pair, and merges with `shift`. Both make `//id`
// grow with the square of a response's rows. Our nodes know their place, so the bundled copy asks them for it.
import { readFile } from "node:fs/promises";

const CHANGES = [
  [
    /\w=\w\.getChildNodes\(\w\[\w-1\],null\);\s*for\([^)]*\)\{[^}]*===(\w)\)return-1;\s*if\(\w===(\w)\)return 1\}/g,
    "return $1.index<$2.index?-1:1",
  ],
  [
    /for\((\w)=\[\];(\w)\.length&&(\w)\.length;\)0>(\w)\(\2\[0\],\3\[0\]\)\?[^;]*;\s*return \1\.concat\(\2\.concat\(\3\)\)/g,
    "let left=0,right=0;for($1=[];left<$2.length&&right<$3.length;)$1.push(0>$4($2[left],$3[right])?$2[left++]:$3[right++]);" +
      "return $1.concat($2.slice(left),$3.slice(right))",
  ],
];

export const fontoxpathOrder = {
  name: "fontoxpath's order of nodes",
  setup: (bundler) =>
    bundler.onLoad({ filter: /[\\/]fontoxpath(?:\.esm)?\.js$/ }, async ({ path }) => {
      let contents = await readFile(path, "utf8");
      for (const [pattern, replacement] of CHANGES) {
        if (contents.match(pattern)?.length !== 1)
          throw new Error(`fontoxpath has changed. Look for ${pattern} in it.`);
        contents = contents.replace(pattern, replacement);
      }
      return { contents };
    }),
};
