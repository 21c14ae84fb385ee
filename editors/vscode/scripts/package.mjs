// Builds a .vsix that carries the server for this platform. An argument names the output file.
import { argv, stderr } from "node:process";
import { crateNotices, serverFor } from "./server.mjs";
import { hostTarget, labels } from "./targets.mjs";
import { packVsix } from "./vsix.mjs";

const target = hostTarget();
const server = serverFor(target, { isHost: true });
await packVsix({ target, server, notices: notices(), path: argv[2] ?? `lrlens-${labels[target]}.vsix` });

/** Someone who brings a server may have no Cargo. */
function notices() {
  try {
    return crateNotices(target);
  } catch (error) {
    if (error.code !== "ENOENT") throw error;
    stderr.write("Without Cargo, this package lacks the licences of the server's crates. Do not pass it on.\n");
    return "";
  }
}
