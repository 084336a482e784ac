package docs_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/tool/cli"
)

// tutorialStep matches a block, and the file named just before it, if any.
var tutorialStep = regexp.MustCompile("(?s)(?:(Create|end of|in)\\s`([^`]+)`:\n\n)?```(\\w+)[^\n]*\n(.*?)```")

// TestTutorial does all that the tutorial says, in an empty folder.
func TestTutorial(t *testing.T) {
	page, err := os.ReadFile("tutorial.md")
	require.NoError(t, err)
	t.Chdir(t.TempDir())

	var output string
	for _, step := range tutorialStep.FindAllStringSubmatch(string(page), -1) {
		verb, file, language, block := step[1], step[2], step[3], step[4]
		switch language {
		case "sh":
			for command := range strings.Lines(block) {
				output = runTapir(t, command)
			}
		case "console": // these need a player for the web, which takes long to build
		case "text":
			require.Contains(t, output, strings.TrimSpace(block))
		default:
			require.NotEmpty(t, file, "no file is named for:\n%s", block)
			editFile(t, verb, file, language, block)
		}
	}
	for _, command := range []string{"tapir check mygame", "tapir fmt --check mygame", "tapir test mygame", "tapir play mygame"} {
		runTapir(t, command)
	}
}

// runTapir returns the output of a command that must succeed with no warning.
func runTapir(t *testing.T, command string) string {
	args := strings.Fields(command)[1:]
	if args[0] == "play" {
		args = append(args, "--headless")
	}
	var output bytes.Buffer
	require.Zero(t, cli.Main(args, nil, &output, &output), "%s\n%s", command, &output)
	require.NotContains(t, output.String(), "warning")
	return output.String()
}

func editFile(t *testing.T, verb, file, language, block string) {
	before, after := "", block
	if language == "diff" {
		before, after = sideOfDiff(block, '-'), sideOfDiff(block, '+')
	}
	if verb != "Create" {
		old, err := os.ReadFile(file)
		require.NoError(t, err)
		if verb == "in" {
			require.Contains(t, string(old), before)
			after = strings.Replace(string(old), before, after, 1)
		} else {
			after = string(old) + "\n" + after
		}
	}
	require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o755))
	require.NoError(t, os.WriteFile(file, []byte(after), 0o644))
}

func sideOfDiff(diff string, mark byte) (side string) {
	for line := range strings.Lines(diff) {
		if line[0] == ' ' || line[0] == mark {
			side += line[1:]
		}
	}
	return side
}
