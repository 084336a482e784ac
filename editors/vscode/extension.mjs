import { commands, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node.js";

/** @type {LanguageClient | undefined} */
let client;

/** Starts and stops wait for each other, so that only one server ever runs. */
let lastChange = Promise.resolve();

/**
 * @param {import("vscode").ExtensionContext} context
 * @returns {Promise<void>}
 */
export function activate(context) {
  context.subscriptions.push(
    commands.registerCommand("tapir.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("tapir.path") && restart()),
  );
  return restart();
}

/** @returns {Promise<void>} */
export function deactivate() {
  return (lastChange = lastChange.then(stop));
}

/** @returns {Promise<void>} */
function restart() {
  return (lastChange = lastChange.then(stop).then(start));
}

/** @returns {Promise<void>} */
async function stop() {
  // A server that has died can't be asked to stop, and need not be.
  await client?.dispose().catch(() => {});
  client = undefined;
}

/** @returns {Promise<void>} */
async function start() {
  /** @type {string} */
  const command = workspace.getConfiguration("tapir").get("path") || "tapir";
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "tapir" }));
  client = new LanguageClient("tapir", "Tapir", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(
      "The Tapir language server did not start. Put the tapir command on the PATH, or give its full path in the setting tapir.path.",
    );
  }
}
