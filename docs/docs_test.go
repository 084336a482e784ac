// Package docs_test holds README.md and the manual to the code.
//
// A ```tapir block must compile with no errors or warnings. Words after "tapir"
// on the fence change that:
//
//	game          compile it with the engine's library
//	continued     compile it after the page's previous block, with that block's words
//	file=x.tapir  the page's later blocks may import it by this name
//	error         it must fail to compile
//	warning       it must compile, with a warning
//	excerpt       it is not compiled, but must be an excerpt of a script in the repository
//	event=3:hit(1)  send this event in that frame when it runs
//
// If the next block is ```output, it holds the diagnostics of a block marked
// error or warning. Any other is run, and the output is what it says, its
// triggers and its faults as `tapir run` prints them. The output may leave out
// the "frame N: " of all its lines.
//
// A ```go block must be an excerpt of a Go file that is compiled. Excerpts are
// compared without indentation and empty lines, and a comment of just "..."
// stands for lines left out. Relative links must lead to a file, and to a
// heading if they name one.
package docs_test

import (
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/script/diag"
)

const (
	root      = ".."
	maxFrames = 3600
)

func TestScripts(t *testing.T) {
	engine, err := check.NewLibrary(library.Source())
	require.NoError(t, err)
	scripts := sources(t, ".tapir")
	for _, p := range pages(t) {
		files := fstest.MapFS{}
		var previous block
		for i, b := range p.blocks {
			if b.language != "tapir" {
				continue
			}
			if b.has("continued") {
				b.text, b.words = previous.text+b.text, slices.Concat(b.words, previous.words)
			}
			previous = b
			t.Run(b.place, func(t *testing.T) {
				if b.has("excerpt") {
					assert.True(t, isExcerpt(b.text, scripts), "no script in the repository has these lines")
					return
				}
				var output *block
				if i+1 < len(p.blocks) && p.blocks[i+1].language == "output" {
					output = &p.blocks[i+1]
				}
				checkScript(t, b, output, files, engine)
			})
		}
	}
}

var knownWord = regexp.MustCompile(`^(game|continued|error|warning|file=.+|event=\d+:.+)$`)

func checkScript(t *testing.T, b block, output *block, files fstest.MapFS, engine *compiler.Library) {
	for _, word := range b.words {
		require.Regexp(t, knownWord, word)
	}
	name := append(b.settings("file"), "script.tapir")[0]
	files[name] = &fstest.MapFile{Data: []byte(b.text)}
	options := compiler.Options{BindAssert: true}
	if b.has("game") {
		options.Library = engine
	}
	result, err := compiler.Compile(compiler.FS(files), name, options)
	require.NoError(t, err)
	problems := result.Diagnostics.Render(diag.Plain)
	require.Equal(t, b.has("error"), result.Diagnostics.HasErrors(), problems)
	require.Equal(t, b.has("error") || b.has("warning"), problems != "", problems)
	switch {
	case output == nil:
	case problems != "":
		assert.Equal(t, output.text, problems)
	case strings.HasPrefix(output.text, "frame "):
		assert.Equal(t, output.text, run(t, result.Program, b.settings("event")))
	default:
		assert.Equal(t, output.text, framePrefix.ReplaceAllString(run(t, result.Program, b.settings("event")), ""))
	}
}

var framePrefix = regexp.MustCompile(`(?m)^frame \d+: `)

func run(t *testing.T, program *bytecode.Program, events []string) string {
	script := standalone.New(program, machine.Limits{})
	var text strings.Builder
	for frame := range maxFrames {
		for _, setting := range events {
			if call, now := strings.CutPrefix(setting, strconv.Itoa(frame)+":"); now {
				event, err := standalone.ParseEvent(program, call)
				require.NoError(t, err)
				require.NoError(t, script.Send(event))
			}
		}
		printFrame(&text, frame, script.Tick())
	}
	return text.String()
}

func printFrame(text *strings.Builder, frame int, out *machine.Output) {
	for _, line := range out.Said {
		fmt.Fprintf(text, "frame %d: %s\n", frame, line.Text)
	}
	for _, fired := range out.Triggers {
		call := fired.Args.Append([]byte(fired.Trigger.Name), fired.Trigger.Params)
		fmt.Fprintf(text, "frame %d: trigger %s\n", frame, strings.TrimSuffix(string(call), "()"))
	}
	for _, fault := range out.Faults {
		fmt.Fprintf(text, "frame %d: fault %s: %s\n", frame, fault.Kind, fault.Message)
		for _, call := range fault.Stack {
			fmt.Fprintf(text, "    at %s:%d, in %s\n", call.At.File.Name, call.At.Line(), call.Func)
		}
	}
}

func TestGoExcerpts(t *testing.T) {
	code := sources(t, ".go")
	for _, p := range pages(t) {
		for _, b := range p.blocks {
			if b.language == "go" {
				assert.True(t, isExcerpt(b.text, code), "%s: no compiled Go file has these lines", b.place)
			}
		}
	}
}

// sources returns the squeezed text of the repository's files with an extension, outside test data.
func sources(t *testing.T, extension string) (texts []string) {
	require.NoError(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "testdata", "node_modules"}, entry.Name()):
			return fs.SkipDir
		case filepath.Ext(path) != extension:
			return nil
		}
		data, err := os.ReadFile(path)
		if text := squeeze(string(data)); !strings.Contains(text, "\n//go:build ignore\n") {
			texts = append(texts, text)
		}
		return err
	}))
	return texts
}

// squeeze drops empty lines and evens out spaces. Every line stands between two breaks.
func squeeze(text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 0 {
			out.WriteString("\n" + strings.Join(words, " "))
		}
	}
	return out.String() + "\n"
}

var omission = regexp.MustCompile(`(?m)^\s*(//|#) \.\.\.$`)

func isExcerpt(text string, sources []string) bool {
	return slices.ContainsFunc(sources, func(source string) bool {
		for _, piece := range omission.Split(text, -1) {
			_, rest, found := strings.Cut(source, squeeze(piece))
			if !found {
				return false
			}
			source = "\n" + rest
		}
		return true
	})
}

var (
	link       = regexp.MustCompile(`\]\(([^)\s]+)[^)]*\)|(?:src|href)="([^"]+)"`)
	inlineCode = regexp.MustCompile("`[^`]*`")
)

func TestLinks(t *testing.T) {
	for _, p := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(inlineCode.ReplaceAllString(p.prose, ""), -1) {
			target, err := url.Parse(match[1] + match[2])
			if !assert.NoError(t, err, p.path) || target.IsAbs() {
				continue
			}
			path := p.path
			if target.Path != "" {
				path = filepath.Join(filepath.Dir(p.path), filepath.FromSlash(target.Path))
			}
			if _, err := os.Stat(path); assert.NoError(t, err, "%s links to %s", p.path, target) && target.Fragment != "" {
				assert.Contains(t, readPage(t, path).anchors(), target.Fragment, "%s links to %s", p.path, target)
			}
		}
	}
}

func TestTheStandardLibraryIsListed(t *testing.T) {
	result, err := compiler.Check(compiler.Text("a.tapir", ""), "a.tapir", compiler.Options{Record: true})
	require.NoError(t, err)
	symbols := result.Info.Globals()
	owners := []*types.Type{types.Int, types.Fix, types.Task, types.ArrayOf(types.Int, 1),
		types.String, types.ListOf(types.Int), types.MapOf(types.Int, types.Int), types.NewEnum("Kind", []string{"Bat"})}
	for _, symbol := range symbols {
		if symbol.Kind == check.KindStruct {
			owners = append(owners, symbol.Type)
		}
	}
	for _, owner := range owners {
		symbols = append(symbols, result.Info.Members(owner)...)
	}
	prose := readPage(t, "stdlib.md").prose
	for _, symbol := range symbols {
		assert.Regexp(t, "[`.]"+symbol.Name+"[(`]", prose, symbol.Name)
	}
}
