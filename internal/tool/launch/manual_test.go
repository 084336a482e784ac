package launch

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func blockOfManual(t *testing.T, fence string) string {
	page, err := os.ReadFile("../../../docs/debugging.md")
	require.NoError(t, err)
	_, rest, found := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), "```"+fence)
	require.True(t, found)
	_, rest, _ = strings.Cut(rest, "\n")
	block, _, _ := strings.Cut(rest, "```")
	return block
}

func TestTheManualsBugIsFoundAsItSays(t *testing.T) {
	var launch args
	require.NoError(t, json.Unmarshal([]byte(blockOfManual(t, "json")), &launch))
	text := blockOfManual(t, "tapir")
	path := write(t, t.TempDir(), "hero.tapir", text)
	launch["program"] = path
	c := start(t, launch)
	look := func() string { return c.Eval(`f"{tick} {hp} {shielded}"`) }

	c.Break(path, args{"line": strings.Count(text, "\n")})
	c.Move("continue")
	assert.Equal(t, `"400 1 false"`, look())
	c.Watch("hp")
	assert.Equal(t, "on_hit:12", c.Move("reverseContinue"))
	assert.Equal(t, `"300 2 false"`, look())
	c.Watch("shielded")
	assert.Equal(t, "shield:7", c.Move("reverseContinue"))
	assert.Equal(t, `"160 2 true" ticks=60 on_hit`, look()+" "+c.Locals()+" "+c.Stack()[1].Name)
	assert.Equal(t, "hero.tapir: on_star", c.Threads()[2].Name)
}

func TestTheManualHasNeovimsLines(t *testing.T) {
	file, err := os.ReadFile("../../../editors/neovim/tapir_dap.lua")
	require.NoError(t, err)
	assert.Contains(t, strings.ReplaceAll(string(file), "\r\n", "\n"), blockOfManual(t, "lua"))
}
