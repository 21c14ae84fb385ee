// Redraws the picture in the docs. Start it through ./run --update-screenshot.
import { join } from "node:path";
import { browser, visit } from "./browser";
import { example, repository, serve, stopServers } from "./server";

const { address } = await serve(example("expressions.grammar"));
const explorer = await visit(`${address}#state=6`, { viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1.5 });
await explorer.choose("Algorithm", "LALR(1)");
await explorer.page.screenshot({ path: join(repository, "docs", "images", "explorer.png") });
await browser.close();
stopServers();
