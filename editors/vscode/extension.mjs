import { commands, debug, DebugAdapterExecutable, DebugAdapterServer, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node.js";
import { defaultLaunch } from "./launching.mjs";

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
    debug.registerDebugConfigurationProvider("tapir", { resolveDebugConfiguration }),
    debug.registerDebugAdapterDescriptorFactory("tapir", { createDebugAdapterDescriptor }),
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
  const command = tapirPath();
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

/** @returns {string} */
function tapirPath() {
  return workspace.getConfiguration("tapir").get("path") || "tapir";
}

/**
 * Fills in the empty configuration that F5 gives where there is no launch.json.
 * @param {import("vscode").WorkspaceFolder | undefined} folder
 * @param {import("vscode").DebugConfiguration} given
 * @returns {import("vscode").DebugConfiguration | undefined}
 */
function resolveDebugConfiguration(folder, given) {
  if (given.request) return given;
  const open = window.activeTextEditor?.document.uri;
  const launch = defaultLaunch(open?.scheme === "file" ? open.fsPath : undefined, folder?.uri.fsPath);
  if (!launch) void window.showErrorMessage("Open a Tapir script, or a file of a game, to debug it.");
  return launch && { ...given, ...launch };
}

/**
 * @param {import("vscode").DebugSession} session
 * @returns {import("vscode").DebugAdapterDescriptor}
 */
function createDebugAdapterDescriptor({ configuration, workspaceFolder }) {
  return configuration.request === "attach"
    ? new DebugAdapterServer(configuration.port, "127.0.0.1")
    : new DebugAdapterExecutable(tapirPath(), ["dap"], { cwd: workspaceFolder?.uri.fsPath });
}
