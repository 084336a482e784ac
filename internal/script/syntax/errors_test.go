package syntax

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/script/diag"
)

func parse(text string) (*File, diag.List) {
	var log source.Log
	file := Parse(source.NewFile("a.tapir", text), &log)
	return file, log.List()
}

// errorCase is a script that follows "#=== name" in testdata. Each line with a
// mistake ends in "#> error REGEX" or "#> warning REGEX".
type errorCase struct {
	name, script string
	marks        map[int][]string
}

func errorCases(t testing.TB) []errorCase {
	paths, err := filepath.Glob("testdata/*.cases")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	var cases []errorCase
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		for _, text := range strings.Split(string(data), "#=== ")[1:] {
			name, _, _ := strings.Cut(text, "\n")
			c := errorCase{name: name, marks: map[int][]string{}}
			for i, line := range strings.Split("# "+text, "\n") {
				parts := strings.Split(line, " #> ")
				c.script += parts[0] + "\n"
				c.marks[i+1] = parts[1:]
			}
			cases = append(cases, c)
		}
	}
	return cases
}

func TestErrors(t *testing.T) {
	for _, c := range errorCases(t) {
		t.Run(c.name, func(t *testing.T) {
			_, found := parse(c.script)
			for _, d := range found {
				line := d.Range.Start.Line
				if len(c.marks[line]) == 0 {
					t.Errorf("unexpected:\n%v", diag.List{d})
					continue
				}
				severity, pattern, _ := strings.Cut(c.marks[line][0], " ")
				c.marks[line] = c.marks[line][1:]
				prose := strings.Join(append([]string{d.Message, d.Help}, d.Notes...), "\n")
				if severity != d.Severity.String() || !regexp.MustCompile(pattern).MatchString(prose) {
					t.Errorf("want %s %s, got:\n%v", severity, pattern, diag.List{d})
				}
			}
			for line, marks := range c.marks {
				assert.Empty(t, marks, "not reported on line %d", line)
			}
		})
	}
}

func TestQuickFixes(t *testing.T) {
	for broken, want := range map[string]string{
		"var a = 1":           "var a = 1;",
		"let a = 1;":          "var a = 1;",
		"a, b := f();":        "var a, b = f();",
		"i++;":                "i += 1;",
		"// speed":            "# speed",
		"say “é”;":            `say "é";`,
		`say 'a "b" it\'s';`:  `say "a \"b\" it's";`,
		"f(1, 2;":             "f(1, 2);",
		"fn f() int { }":      "fn f() -> int { }",
		"fn f(int a) { }":     "fn f(a: int) { }",
		"if a { } elif b { }": "if a { } else if b { }",
		`import "a/b.tapir";`: "import a/b;",
		"retrun 1;":           "return 1;",
	} {
		_, found := parse(broken)
		require.Len(t, found, 1, broken)
		fix, line := found[0].Fix, []rune(broken)
		require.NotNil(t, fix, broken)
		fixed := string(line[:fix.Range.Start.Column-1]) + fix.Text + string(line[fix.Range.End.Column-1:])
		assert.Equal(t, want, fixed)
		_, found = parse(fixed)
		assert.Empty(t, found, fixed)
	}
}
