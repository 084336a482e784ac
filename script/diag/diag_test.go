package diag_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tapir/tapir/script/diag"
)

func ExampleList_Render() {
	list := diag.List{{
		File:       "coin.tapir",
		Range:      diag.Range{Start: diag.Position{Line: 3, Column: 6}, End: diag.Position{Line: 3, Column: 11}},
		SourceLine: "hp = helth - 1;",
		Message:    "unknown name `helth`",
		Help:       "did you mean `health`?",
	}}
	fmt.Print(list.Render(diag.Plain))
	// Output:
	// error: unknown name `helth`
	//   --> coin.tapir:3:6
	//    |
	//  3 | hp = helth - 1;
	//    |      ^^^^^
	//    |
	//    = help: did you mean `health`?
}

func marking(line string, from, to int) diag.List {
	at := diag.Range{Start: diag.Position{Line: 1, Column: from}, End: diag.Position{Line: 1, Column: to}}
	return diag.List{{File: "a", Range: at, SourceLine: line, Message: "m"}}
}

// quoted returns the source line and the carets, without their margin.
func quoted(list diag.List) []string {
	lines := strings.Split(list.Render(diag.Plain), "\n")
	return []string{lines[3][len(" 1 | "):], lines[4][len(" 1 | "):]}
}

func TestCaretsLineUp(t *testing.T) {
	assert.Equal(t, []string{"    速度    x速", "            ^^^"}, quoted(marking("\t速度\tx速", 5, 7)))
	assert.Equal(t, []string{`\x1b x`, "     ^"}, quoted(marking("\x1b x", 3, 4)))
	assert.Equal(t, []string{"wait", "    ^"}, quoted(marking("wait", 5, 5)))
}

func TestHugeLineIsCutAroundTheMistake(t *testing.T) {
	padding := strings.Repeat("a", 100_000)
	lines := quoted(marking(padding+"X"+padding, 100_001, 100_002))
	assert.Less(t, len(lines[0]), 200)
	assert.Equal(t, strings.Index(lines[0], "X"), strings.Index(lines[1], "^"))
}

func TestFloodIsCutWithErrorsFirst(t *testing.T) {
	list := slices.Repeat(diag.List{{Severity: diag.Warning, Message: "w"}}, 1000)
	assert.NoError(t, list.Err())
	list = append(list, diag.Diagnostic{Message: strings.Repeat("e", 100_000)})
	text := list.Err().Error()
	assert.Contains(t, text, "error: eee")
	assert.Contains(t, text, "... and 951 more warnings")
	assert.Less(t, len(text), 2000)
}

func TestOnlyColourGivesEscapes(t *testing.T) {
	list := diag.List{{File: "\x1b", Message: "\x1b\n", Help: "\x1b", Notes: []string{"\x1b"}}}
	assert.NotContains(t, list.Render(diag.Plain), "\x1b")
	assert.Contains(t, list.Render(diag.Colour), "\x1b[1;31merror")
}
