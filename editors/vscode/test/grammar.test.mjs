import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path) => readFileSync(new URL(path, import.meta.url));

await oniguruma.loadWASM(read("../node_modules/vscode-oniguruma/release/onig.wasm"));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read("../syntaxes/tapir.tmLanguage.json")),
}).loadGrammar("source.tapir");

function* tokens(script) {
  let state = textmate.INITIAL;
  for (const line of script.split("\n")) {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    assert.equal(state.depth, 1, `a scope runs past the end of: ${line}`);
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      const text = line.slice(startIndex, endIndex);
      if (text.trim()) yield { text, scope: scopes.at(-1), line };
    }
  }
}

test("every token of the demo's scripts has a scope", () => {
  const folder = "../../../assets/scripts/";
  const names = readdirSync(new URL(folder, import.meta.url), { recursive: true }).filter((name) => name.endsWith(".tapir"));
  assert.ok(names.length > 0);
  for (const name of names) {
    for (const { text, scope, line } of tokens(read(folder + name).toString())) {
      assert.doesNotMatch(scope, /^(source|invalid)/, `${text} in ${name}: ${line}`);
    }
  }
});

test("every word that the compiler reserves is highlighted as such", () => {
  const words = [...read("../../../internal/script/syntax/token.go").toString().matchAll(/Kw\w+: "(\w+)"/g)];
  assert.ok(words.length > 0);
  for (const [, word] of words) {
    assert.match([...tokens(word)][0].scope, /^(keyword|storage|support|constant\.language|variable\.language)/, word);
  }
});

for (const [line, text, scope] of [
  ["a = 7 // 2; # why", "2", "constant.numeric.int"],
  ['say "a # b";', "a # b", "string.quoted"],
  ['say "a\\q', "\\q", "invalid"],
  ["## Docs.", "## Docs.", "comment.line.documentation"],
  ["a = 100.;", "100.", "constant.numeric.fix"],
  ["5.abs();", "5", "constant.numeric.int"],
  ["for i in 0..n { }", "0", "constant.numeric.int"],
  ["for i in 0..n { }", "in", "keyword.control"],
  ["var in = 1;", "in", "variable.other"],
  ["    say -1;", "say", "keyword.control"],
  ["say += 1;", "say", "variable.other"],
  ["enum Kind { Bat }", "enum", "storage.type"],
  ["enum += 1;", "enum", "variable.other"],
  ["match kind { Bat => say 1; }", "match", "keyword.control"],
  ["match kind { Bat => say 1; }", "say", "keyword.control"],
  ["match[0] = 1;", "match", "variable.other"],
  ["for i, x in xs { }", "in", "keyword.control"],
  ["global m: map<string, list<int>>;", "list", "support.type"],
  ["list = 1;", "list", "variable.other"],
  ["Wave(count: 6);", "6", "constant.numeric.int"],
  ['say "\\u{E9}";', "\\u{E9}", "constant.character.escape"],
  ['say f"{{ {hp:02} left";', "hp", "variable.other"],
  ['say f"{{ {hp:02} left";', ":02", "constant.other.placeholder"],
  ['say f"{match n { 1 => "a", else => "b" }} left";', " left", "string.interpolated"],
  ["hold t;", "hold", "keyword.control"],
  ["hold = 1;", "hold", "variable.other"],
  ["var ch = channel<int>();", "channel", "support.type"],
  ["channel = 1;", "channel", "variable.other"],
  ["fn f(who: entity) -> string { }", "entity", "entity.name.type"],
  ["fn f(who: entity) -> string { }", "string", "entity.name.type"],
  ["fn money + money(a, b) { }", "money", "entity.name.type"],
  ["fn fix2.größe(self) { }", "größe", "entity.name.function"],
  ["import ../lib/event;", "../lib/event", "string.unquoted"],
  ["trigger Hit(1);", "Hit", "entity.name.tag"],
  ["waiting = MAX_HP;", "waiting", "variable.other"],
  ["waiting = MAX_HP;", "MAX_HP", "variable.other.constant"],
]) {
  test(`${text} in ${line}`, () => {
    const found = [...tokens(line)].find((token) => token.text === text);
    assert.ok(found?.scope.startsWith(scope), JSON.stringify([...tokens(line)]));
  });
}
