package lsp

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDiagnosticsFollowEdits(t *testing.T) {
	c := start(t, nil)
	at := c.open("a.tapir", "\uFEFFglobal health = 1;\r\nsay \"😀é\", helth;\r\n")
	found := c.problems("a.tapir")
	require.Len(t, found, 1)
	assert.Equal(t, span(1, 11, 16), found[0].Range, "columns are UTF-16")
	assert.Contains(t, found[0].Message, "did you mean `health`?")

	at["range"] = span(1, 12, 12)
	actions := call[[]codeAction](c, "textDocument/codeAction", at)
	require.Len(t, actions, 1)
	assert.Equal(t, "Change `helth` to `health`", actions[0].Title)
	assert.Equal(t, []textEdit{{span(1, 11, 16), "health"}}, actions[0].Edit.Changes[c.uri("a.tapir")])

	c.change("a.tapir", object{"range": span(1, 13, 13), "text": "a"}, object{"range": span(1, 5, 7), "text": ""})
	assert.Empty(t, c.problems("a.tapir"))
	c.change("a.tapir", object{"text": "say 0.001;"})
	assert.Equal(t, severityWarning, c.problems("a.tapir")[0].Severity)
	c.notify("textDocument/didClose", at)
	assert.Empty(t, c.problems("a.tapir"))
}

func TestImportersAreCheckedToo(t *testing.T) {
	c := start(t, map[string]string{
		"closed.tapir": "import lib/mid;\nglobal speed = 1;\nfly();", "lib/mid.tapir": "import motion;", "lib/motion.tapir": "",
	})
	c.open("lib/motion.tapir", "fn fly() { speed += 1; }")
	assert.Empty(t, c.problems("lib/motion.tapir"), "it may use what its importer declares")

	c.change("lib/motion.tapir", object{"text": "fn fly(far: bool) { }"})
	require.Len(t, c.problems("closed.tapir"), 1)
	assert.EqualValues(t, 2, c.problems("closed.tapir")[0].Range.Start.Line)

	c.write("closed.tapir", "import lib/mid;\nfly(true);")
	c.notify("workspace/didChangeWatchedFiles", nil)
	assert.Empty(t, c.problems("closed.tapir"))
}

func TestImportCycle(t *testing.T) {
	c := start(t, map[string]string{"b.tapir": "import a;"})
	c.open("a.tapir", "import b;")
	assert.Contains(t, c.problems("b.tapir")[0].Message, "cycle")
}

func TestEngineLibraryIsKnownOnlyInAGame(t *testing.T) {
	c := start(t, map[string]string{
		"game/game.toml": "", "game/scripts/lib/base.tapir": "fn base() { }", "game/mods/m/mod.toml": "",
	})
	c.open("game/scripts/a.tapir", "say random();")
	c.open("game/mods/m/scripts/b.tapir", "import lib/base;\nbase();\nsay random();")
	c.open("alone.tapir", "say random();")
	assert.Empty(t, c.problems("game/scripts/a.tapir"))
	assert.Empty(t, c.problems("game/mods/m/scripts/b.tapir"))
	assert.Len(t, c.problems("alone.tapir"), 1)
}

func TestNamesOfPrefabsAreCheckedOnSave(t *testing.T) {
	const script = "create(\"cion\", fix2(0, 0));\n"
	c := start(t, map[string]string{
		"game.toml": "title = \"Test\"\nscene = \"start\"", "scenes/start.toml": "", "prefabs/coin.toml": "", "scripts/a.tapir": script,
	})
	c.open("scripts/a.tapir", "wait;\n"+script)
	found := c.problems("scripts/a.tapir")
	require.Len(t, found, 1)
	assert.Equal(t, span(1, 7, 13), found[0].Range, "it follows its line")
	assert.Contains(t, found[0].Message, "coin")

	c.write("prefabs/cion.toml", "")
	c.notify("textDocument/didSave", nil)
	assert.Empty(t, c.problems("scripts/a.tapir"))
}

func TestBufferWithNoFile(t *testing.T) {
	c := start(t, nil)
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": "untitled:Untitled-1", "text": "wait"}})
	c.problems("")
	assert.Len(t, c.diagnostics["untitled:Untitled-1"], 1)
}

func TestFloodIsCut(t *testing.T) {
	c := start(t, nil)
	c.open("a.tapir", strings.Repeat("if 1 { } ", 1000))
	assert.Len(t, c.problems("a.tapir"), maxDiagnostics)
}
