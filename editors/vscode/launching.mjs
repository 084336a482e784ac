import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/**
 * @param {string} folder
 * @returns {string | undefined} the nearest folder at or above it that is a game
 */
function gameAround(folder) {
  if (existsSync(join(folder, "game.toml"))) return folder;
  return dirname(folder) === folder ? undefined : gameAround(dirname(folder));
}

/**
 * Chooses what F5 runs: the open test, or else the open file's game, or else that script alone, or else the workspace's game.
 * @param {string | undefined} file
 * @param {string | undefined} workspace
 * @returns {{type: string, request: string, name: string, program: string} | undefined}
 */
export function defaultLaunch(file, workspace) {
  const test = file && /_test\.tapir$/i.test(file) ? file : undefined;
  const script = file && /\.tapir$/i.test(file) ? file : undefined;
  const program = test ?? (file && gameAround(dirname(file))) ?? script ?? (workspace && gameAround(workspace));
  return program ? { type: "tapir", request: "launch", name: basename(program), program } : undefined;
}
