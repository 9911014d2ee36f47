// Starts `sheer lsp`, which does everything else.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["r1ml", "sheer-core", "tsum", "haskell", "literate haskell"];

/**
 * @param {import("vscode").ExtensionContext} context
 * @returns {Promise<void>}
 */
exports.activate = async function (context) {
  const settings = workspace.getConfiguration("sheer");
  const server = { command: settings.get("path", "sheer"), args: ["lsp"] };
  const client = new LanguageClient("sheer", "Sheer", server, {
    documentSelector: LANGUAGES.map((language) => ({ scheme: "file", language })),
    initializationOptions: settings.get("haskell"),
  });
  context.subscriptions.push(client);
  await client.start();
};
