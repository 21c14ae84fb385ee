// Writes, as lines of JSON, each published grammar with one marker or one token precedence deleted.
// Lezer's own grammar of its notation finds them, so the list does not depend on lrlens's reader.
import { readdirSync, readFileSync } from "node:fs";
import { parser } from "@lezer/lezer";

const packages = new URL("node_modules/@lezer/", import.meta.url);
const isDeletable = (node) =>
  ["PrecedenceMarker", "AmbiguityMarker", "TokenPrecedenceDeclaration"].includes(node.name);

for (const language of readdirSync(packages).sort()) {
  if (["common", "generator", "highlight", "lr"].includes(language)) continue;
  const text = readFileSync(new URL(`${language}/src/${language}.grammar`, packages), "utf8");
  parser.parse(text).iterate({
    enter(node) {
      if (!isDeletable(node)) return;
      const line = text.slice(0, node.from).split("\n").length;
      const name = `${language}:${line} without ${text.slice(node.from, node.to)}`;
      console.log(JSON.stringify({ name, language, text: `${text.slice(0, node.from)} ${text.slice(node.to)}` }));
    },
  });
}
