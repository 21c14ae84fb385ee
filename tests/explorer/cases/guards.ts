// Each request goes to the server that the case has started.
import assert from "node:assert/strict";
import { readFileSync, readdirSync, readlinkSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import { eventually } from "../../support/eventually";
import { binary, copyOf, fixture, repository, serve, start } from "../server";

const grammar = () => copyOf(fixture("expressions.grammar"));
const overview = JSON.stringify({ ask: "overview" });

/** Unlike fetch, this sends the path and the headers as they are given. */
async function send(address: string, path: string, headers: Record<string, string> = {}, body?: string) {
  const { hostname, port } = new URL(address);
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request({ hostname, port, path, headers, agent: false, method: body === undefined ? "GET" : "POST" }, resolve).on("error", reject).end(body);
  });
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

async function site() {
  const file = grammar();
  const { address, child } = await serve(file);
  const { pathname: root, port, origin } = new URL(address);
  const status = async (path: string, headers?: Record<string, string>, body?: string) => (await send(address, path, headers, body)).status;
  return { file, address, child, root, port, origin, status };
}

/** The addresses on which the process listens, as Linux writes them. */
function listening(id: number | undefined): string[] {
  const sockets = readdirSync(`/proc/${id}/fd`).map((name) => readlinkSync(`/proc/${id}/fd/${name}`));
  const rows = readdirSync(`/proc/${id}/net`)
    .filter((name) => /^tcp6?$/.test(name))
    .flatMap((name) => readFileSync(`/proc/${id}/net/${name}`, "utf8").split("\n"))
    .map((row) => row.trim().split(/\s+/));
  return rows.filter((row) => row[3] === "0A" && sockets.includes(`socket:[${row[9]}]`)).map((row) => row[1] ?? "");
}

export const guards = {
  async token() {
    const [{ root, status }, other] = [await site(), await site()];
    assert.match(root, /^\/[0-9a-f]{32}\/$/);
    assert.equal(await status(`${root}query`, {}, overview), 200);
    for (const wrong of ["/", "//", other.root, `${root.slice(0, -2)}/`, `${root.slice(0, -1)}0/`]) {
      for (const path of ["", "explorer.js", "news?after=0"]) assert.equal(await status(wrong + path), 403, wrong + path);
      assert.equal(await status(`${wrong}query`, {}, overview), 403, wrong);
    }
  },

  async host() {
    const { root, port, status } = await site();
    assert.equal(await status(root), 200);
    for (const Host of [`other.test:${port}`, "127.0.0.1", `127.0.0.1:${port}.other.test`]) assert.equal(await status(root, { Host }), 403, Host);
  },

  async origin() {
    const { root, origin, address, status } = await site();
    const own = await send(address, `${root}query`, { Origin: origin }, overview);
    assert.deepEqual([own.status, own.headers["access-control-allow-origin"]], [200, undefined]);
    for (const Origin of ["http://other.test", "null", "http://127.0.0.1", `${origin}.other.test`]) {
      assert.equal(await status(`${root}query`, { Origin }, overview), 403, Origin);
    }
  },

  async "no-other-file"() {
    const { root, file, status } = await site();
    for (const path of ["expressions.grammar", file, `../..${file}`, `..%2f..${file}`, "explorer.js/../expressions.grammar"]) {
      assert.equal(await status(root + path), 404, path);
    }
  },

  async "bad-query"() {
    const { root, address, status } = await site();
    for (const body of ["{", '{"ask":"read"}', '{"ask":"locate","production":-1}']) assert.equal(await status(`${root}query`, {}, body), 400, body);
    assert.match((await send(address, `${root}query`, {}, '{"ask":"locate","production":999}')).body, /^\{"error":/);
    assert.equal(await status(`${root}query`, {}, overview), 200);
  },

  async policy() {
    const { root, address } = await site();
    const policy = String((await send(address, root)).headers["content-security-policy"]);
    assert.match(policy, /default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
    assert.doesNotMatch(policy, /unsafe/);
  },

  async "current-page"() {
    const { root, address } = await site();
    for (const name of ["explorer.js", "explorer.css"]) {
      const built = readFileSync(`${repository}/editors/explorer/dist/${name}`, "utf8");
      assert((await send(address, root + name)).body === built, `the server carries an older ${name}: build it again`);
    }
  },

  async "loopback-only"() {
    const { child, port } = await site();
    assert.deepEqual(listening(child.pid), [`0100007F:${Number(port).toString(16).toUpperCase().padStart(4, "0")}`]);
  },

  async "ends-with-its-owner"() {
    const { address, child: owner } = await start("sh", "-c", '"$0" explore --no-open "$1" & wait', binary, grammar());
    assert.equal((await send(address, new URL(address).pathname)).status, 200);
    owner.kill("SIGKILL");
    // The server has inherited the owner's output, which ends only when both are gone.
    await eventually(() => assert(owner.stdout.readableEnded, "the server outlives its owner"));
  },
};
