package compiler_test

import (
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/script/diag"
)

// archive is a file of testdata. Each script at its top is compiled, and each
// line that it reaches must get just the diagnostics that the line's marks name,
// in order: "#: error TEXT" or "#: warning TEXT", where TEXT is part of the
// message, the help or a note.
type archive struct {
	name    string
	files   fstest.MapFS
	scripts []string
	// marks holds those of each file, by line.
	marks map[string]map[int][]string
}

func archives(t testing.TB) (all []archive) {
	paths, err := filepath.Glob("testdata/*.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		parsed, err := txtar.ParseFile(path)
		require.NoError(t, err)
		a := archive{name: filepath.Base(path), files: fstest.MapFS{}, marks: map[string]map[int][]string{}}
		for _, file := range parsed.Files {
			a.marks[file.Name] = map[int][]string{}
			lines := strings.Split(string(file.Data), "\n")
			for i, line := range lines {
				parts := strings.Split(line, " #: ")
				lines[i], a.marks[file.Name][i+1] = parts[0], parts[1:]
			}
			a.files[file.Name] = &fstest.MapFile{Data: []byte(strings.Join(lines, "\n"))}
			if !strings.Contains(file.Name, "/") {
				a.scripts = append(a.scripts, file.Name)
			}
		}
		all = append(all, a)
	}
	return all
}

func eachScript(t *testing.T, test func(t *testing.T, a archive, name string, result *compiler.Result)) {
	for _, a := range archives(t) {
		for _, name := range a.scripts {
			t.Run(a.name+"/"+name, func(t *testing.T) {
				result, err := compiler.Compile(compiler.FS(a.files), name, compiler.Options{})
				require.NoError(t, err)
				test(t, a, name, result)
			})
		}
	}
}

func TestDiagnostics(t *testing.T) {
	eachScript(t, func(t *testing.T, a archive, _ string, result *compiler.Result) {
		type place struct {
			file string
			line int
		}
		met := map[place]int{}
		for _, d := range result.Diagnostics {
			at := place{d.File, d.Range.Start.Line}
			marks := a.marks[at.file][at.line][met[at]:]
			if !assert.NotEmpty(t, marks, "unexpected:\n%v", diag.List{d}) {
				continue
			}
			met[at]++
			severity, text, _ := strings.Cut(marks[0], " ")
			assert.Equal(t, severity, d.Severity.String(), d.String())
			assert.Contains(t, strings.Join(append([]string{d.Message, d.Help}, d.Notes...), "\n"), text, d.String())
		}
		for _, file := range result.Inputs {
			for line, marks := range a.marks[file] {
				assert.Empty(t, marks[met[place{file, line}]:], "not reported at %s:%d", file, line)
			}
		}
		assert.Equal(t, result.Diagnostics.HasErrors(), result.Program == nil)
	})
}

func TestRecordingChangesNoDiagnostic(t *testing.T) {
	eachScript(t, func(t *testing.T, a archive, name string, result *compiler.Result) {
		recorded, err := compiler.Check(compiler.FS(a.files), name, compiler.Options{Record: true})
		require.NoError(t, err)
		assert.Equal(t, result.Diagnostics, recorded.Diagnostics)
		assert.Nil(t, result.Info)
	})
}

func compile(t testing.TB, text string, options compiler.Options) *compiler.Result {
	t.Helper()
	result, err := compiler.Compile(compiler.Text("a.tapir", text), "a.tapir", options)
	require.NoError(t, err)
	return result
}

func mustCompile(t testing.TB, text string, options compiler.Options) *compiler.Result {
	t.Helper()
	result := compile(t, text, options)
	require.NoError(t, result.Diagnostics.Err())
	return result
}

func TestQuickFixesMend(t *testing.T) {
	const declarations = "\nproperty n: int; property x: fix; property v: fix2; global a = [1, 2]; global t: task<int>; global ch: channel<int>;"
	for broken, mended := range map[string]string{
		"global g;":                   "global g: int;",
		"global g: float;":            "global g: fix;",
		"count = 1;":                  "var count = 1;",
		"x = n + 1;":                  "x = to_fix(n + 1);",
		"x = n / 2;":                  "x = to_fix(n) / 2;",
		"n = x * 2;":                  "n = (x * 2).round();",
		"n = 2.0;":                    "n = 2;",
		"n = t;":                      "n = await t;",
		"n = ch;":                     "n = receive(ch);",
		"n = frame;":                  "n = frame();",
		"n = a.length;":               "n = a.len();",
		"n = len(a);":                 "n = a.len();",
		"n = a[-1];":                  "n = a[a.len() - 1];",
		"n = max(n - 1, 0);":          "n = (n - 1).max(0);",
		"n = Math.floor(x);":          "n = x.floor();",
		"x = math.sqrt(x);":           "x = sqrt(x);",
		"v = -v;":                     "v = (v * -1);",
		"v = v.normalize();":          "v = v.normalise();",
		"ch.send(1);":                 "send(ch, 1);",
		"wait 0.5;":                   "wait 30;",
		"print(n);":                   "say(n);",
		"if n { }":                    "if n != 0 { }",
		"if !n { }":                   "if (n == 0) { }",
		"if n == 1 || 2 { }":          "if n == 1 || n == 2 { }",
		"if (n > 0) & true { }":       "if (n > 0) && true { }",
		"for i in n { }":              "for i in 0..n { }",
		"fn f() { return 1.5; }":      "fn f() -> fix { return 1.5; }",
		`say "{n}";`:                  `say f"{n}";`,
		"match (n) { }":               "match n { }",
		"match n > 0 { true => { } }": "match n > 0 { true => { } false => { } }",
		"n = match n { 1 => 2 };":     "n = match n { 1 => 2, else => 2, };",
		"fn f() { } spawn f;":         "fn f() { } spawn f();",
		"fn fix2.f(self) { say y; }":  "fn fix2.f(self) { say self.y; }",
	} {
		found := compile(t, broken+declarations, compiler.Options{}).Diagnostics
		if assert.Len(t, found, 1, broken) && assert.NotNil(t, found[0].Fix, broken) {
			fix := found[0].Fix
			assert.Equal(t, mended, broken[:fix.Range.Start.Column-1]+fix.Text+broken[fix.Range.End.Column-1:])
		}
		assert.Empty(t, compile(t, mended+declarations, compiler.Options{}).Diagnostics, mended)
	}
}
