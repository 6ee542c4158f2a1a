// Starts `yil-synth lsp`, and binds its commands to the cursor.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start(watcher) {
  const settings = vscode.workspace.getConfiguration("yil");
  const command = settings.get("path");
  client = new LanguageClient(
    "yil",
    "Yil",
    { command, args: ["lsp", "--timeout", settings.get("timeout")] },
    { documentSelector: [{ language: "yil" }, { language: "synquid" }], synchronize: { fileEvents: watcher } },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot start ${command}. Install yil-synth, or set yil.path to where it is.`);
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

async function executeAtCursor(command) {
  const editor = vscode.window.activeTextEditor;
  if (editor && client.isRunning()) {
    const convert = client.code2ProtocolConverter;
    const target = { uri: convert.asUri(editor.document.uri), position: convert.asPosition(editor.selection.active) };
    await client.sendRequest("workspace/executeCommand", { command, arguments: [target] });
  }
}

exports.activate = async (context) => {
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.yil");
  const restart = () => stop().then(() => start(watcher));
  context.subscriptions.push(
    watcher,
    vscode.commands.registerCommand("yil.fillThisHole", () => executeAtCursor("yil.fill")),
    vscode.commands.registerCommand("yil.fillAllHoles", () => executeAtCursor("yil.fillAll")),
    vscode.commands.registerCommand("yil.tryAnotherAnswer", () => executeAtCursor("yil.next")),
    vscode.commands.registerCommand("yil.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("yil") && restart()),
  );
  await start(watcher);
};

exports.deactivate = stop;
