// Runs the grammar through the tokenizer that VS Code uses.
const assert = require("node:assert");
const fs = require("node:fs");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

test("each kind of token gets its scope", async () => {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({ onigLib: oniguruma, loadGrammar: async () => require("./yil.tmLanguage.json") });
  const grammar = await registry.loadGrammar("source.yil");

  const line = "func f' (xs: List int) = λif'. if x1 ≤ 10 { ?small } else { true } /* let */ // in";
  const scoped = grammar
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.filter((token) => token.scopes.length > 1)
    .map((token) => `${line.slice(token.startIndex, token.endIndex).trim()} ${token.scopes[1].replace(/\.yil$/, "")}`);
  assert.deepStrictEqual(scoped, [
    "func storage.type",
    "f' entity.name.function",
    "List entity.name.type",
    "int support.type",
    "= keyword.operator",
    "λ keyword.operator",
    "if keyword.control",
    "≤ keyword.operator",
    "10 constant.numeric",
    "?small markup.changed.hole",
    "else keyword.control",
    "true constant.language",
    "/* comment.block",
    "let comment.block",
    "*/ comment.block",
    "// in comment.line.double-slash",
  ]);
});
