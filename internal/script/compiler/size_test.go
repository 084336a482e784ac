package compiler_test

import (
	"fmt"
	"maps"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/script/diag"
)

// each repeats a text n times, with "@" standing for the count and "^" for the next one.
func each(n int, text string) string {
	var out strings.Builder
	for i := range n {
		out.WriteString(strings.ReplaceAll(strings.ReplaceAll(text, "@", fmt.Sprint(i)), "^", fmt.Sprint(i+1)))
	}
	return out.String()
}

// shapes are scripts with n of one thing. Each then says what is in the property p.
var shapes = map[string]func(n int) string{
	"statements": func(n int) string { return each(n, "p = p * 3 + @;\n") },
	"locals":     func(n int) string { return each(n, "var v@ = p + @;\n") + each(n, "p += v@;\n") },
	"globals":    func(n int) string { return each(n, "global g@ = @;\np += g@;\n") },
	"properties": func(n int) string { return each(n, "property q@: int;\nq@ = p;\n") },
	"functions":  func(n int) string { return each(n, "fn f@(a: int) -> int { return a + @; }\np = f@(p);\n") },
	"call chain": func(n int) string {
		return each(n, "fn f@(a: int) -> int { if a == 0 { return 1; } return f^(a - 1); }\n") + fmt.Sprintf("fn f%d(a: int) -> int { return a; } p = f0(p);", n)
	},
	"else if":      func(n int) string { return each(n, "if p == ^ { p = @; } else ") + "{ p = -1; }" },
	"terms":        func(n int) string { return "p = " + each(n, "p * @ + ") + "1;" },
	"conditions":   func(n int) string { return "if " + each(n, "p == ^ || ") + "false { p = 1; }" },
	"method chain": func(n int) string { return "p = p" + each(n, ".max(@)") + ";" },
	"locals and waits": func(n int) string {
		return "fn f() {\n" + each(n, "var v@ = p + @; wait;\n") + each(n, "p += v@;\n") + "}\nspawn f();"
	},
	"const chain": func(n int) string { return each(n, "const C@ = C^ + 1;\n") + fmt.Sprintf("const C%d = 0; p = C0;", n) },
	"const terms": func(n int) string { return "const C = " + each(n, "1 + ") + "1; p = C;" },
	"struct chain": func(n int) string {
		return each(n, "struct S@ { next: channel<S^> }\n") + fmt.Sprintf("struct S%d { } global s: S0;", n)
	},
	"fields": func(n int) string {
		return each(n/40, "struct S@ { "+each(40, "f@: int, ")+"} global s@: S@; p += s@.f39;\n")
	},
	"spawn blocks": func(n int) string { return "var v = p; if p == 1 {" + each(n, "spawn { wait v + @; }\n") + "}" },
	"copied locals": func(n int) string {
		return each(n, "var v@ = p;\n") + "spawn {" + each(n, "p += v@;\n") + "}"
	},
	"match arms": func(n int) string { return "match p {" + each(n, "^ => p = @;\n") + "}" },
	"members": func(n int) string {
		return "enum E {" + each(n, "M@, ") + "} p = match E.M1 {" + each(n, "M@ => p + @,\n") + "};"
	},
	"joined strings": func(n int) string { return `var s = ""; p = (` + each(n, "s + ") + `f"` + each(n, "{s}") + `").len();` },
	"list elements":  func(n int) string { return "var xs: list<int> = [" + each(n, "p + @, ") + "]; p = xs.len();" },
	"loops":          func(n int) string { return each(n, "for i in 0..p { if i == @ { break; } }\n") },
	"triggers":       func(n int) string { return each(n, "trigger T@(p, \"s@\");\n") },
}

func shapeText(name string, n int) string { return "property p: int;\n" + shapes[name](n) + "\nsay p;" }

// withSmallStack makes recursion in proportion to the source a crash.
func withSmallStack(t *testing.T) {
	old := debug.SetMaxStack(4 << 20)
	t.Cleanup(func() { debug.SetMaxStack(old) })
}

func TestLongChainsNeedNoDeepStack(t *testing.T) {
	withSmallStack(t)
	const n = 40_000
	for name, want := range map[string]string{
		"else if": "-1", "terms": "1", "conditions": "0", "method chain": "39999", "const chain": "40000", "const terms": "40001",
	} {
		assert.Equal(t, []string{want}, said(t, shapeText(name, n), compiler.Options{}), name)
	}
}

func TestThousandsOfEverything(t *testing.T) {
	for name := range shapes {
		text := shapeText(name, 2000)
		plain := said(t, text, compiler.Options{NoOptimise: true})
		assert.Regexp(t, `^-?\d+$`, strings.Join(plain, "\n"), name)
		assert.Equal(t, plain, said(t, text, compiler.Options{}), name)
	}
}

// importChain is files that each import the next.
func importChain(n int) compiler.Files {
	return compiler.Overlay(compiler.Text("", ""), func(name string) (string, bool) {
		var i int
		if _, err := fmt.Sscanf(name, "f%d.tapir", &i); err != nil || i > n {
			return "", false
		}
		return fmt.Sprintf("import f%d; const C%d = 1;", i+1, i), true
	})
}

func TestALongChainOfImports(t *testing.T) {
	withSmallStack(t)
	result, err := compiler.Check(importChain(40_000), "f0.tapir", compiler.Options{})
	require.NoError(t, err)
	require.Len(t, result.Diagnostics, 1)
	assert.Contains(t, result.Diagnostics[0].Notes[0], "f5.tapir -> (39992 more) -> f39998.tapir")
}

// refusals are scripts past a limit, by a part of their one error.
var refusals = map[string]string{
	"globals are too large":      each(1025, "global g@: [int; 4096];"),
	"properties are too large":   each(257, "property q@: [int; 4096];"),
	"consts are too large":       "const BIG = [0; 4096];" + each(5000, "const C@ = BIG;"),
	"take too long to compute":   "const C = " + each(20_000, "[1; 4096][0] + ") + "1;",
	"constants take too long":    `const S = "` + strings.Repeat("s", 1<<20) + `"; const C = ` + each(40_000, "S == S && ") + "true;",
	"too large together":         "global b: [int; 4096]; trigger T(" + each(300, "b, ") + ");",
	"`S39744` is nested too":     each(40_000, "struct S@ { inner: S^ }") + "struct S40000 { }",
	"`S27` is too large":         each(40, "struct S@ { a: S^, b: S^ }") + "struct S40 { }",
	"array is nested too":        "var a0 = 1;" + each(1000, "var a^ = [a@];"),
	"task is nested too":         "var t0 = 1;" + each(1000, "var t^ = spawn { return t@; };"),
	"(39991 more) -> C39997":     each(39_999, "const C@ = C^;") + "const C39999 = C0;",
	"spawn blocks are too large": each(4000, "var v@ = 1;") + each(200, "spawn {") + each(4000, "say v@;") + each(200, "}"),
}

func TestLimitsGiveOneError(t *testing.T) {
	for want, text := range refusals {
		found := compile(t, text, compiler.Options{}).Diagnostics
		if assert.Len(t, found, 1, want) {
			assert.ErrorContains(t, found.Err(), want)
		}
	}
}

func TestAFloodOfErrorsIsCut(t *testing.T) {
	longName := strings.Repeat("n", 100_000)
	for _, text := range []string{
		each(20_000, "global known@ = 1; say unknown@;\n"),
		"say " + each(20_000, "!@, ") + "1;",
		"struct " + longName + " { } global g: " + longName + ";" + each(20_000, "wait g;\n"),
	} {
		found := compile(t, text, compiler.Options{}).Diagnostics
		assert.LessOrEqual(t, len(found), 1001)
		assert.True(t, slices.ContainsFunc(found, func(d diag.Diagnostic) bool { return strings.HasPrefix(d.Message, "too many errors") }))
		assert.Less(t, len(found.Render(diag.Plain)), 100_000)
	}
}

// BenchmarkSize shows that the cost of an item stays the same at ten times as many.
func BenchmarkSize(b *testing.B) {
	measure := func(name string, files func(n int) compiler.Files, script string) {
		for _, n := range []int{4000, 40_000} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				from := files(n)
				b.ReportAllocs()
				for b.Loop() {
					_, err := compiler.Compile(from, script, compiler.Options{})
					require.NoError(b, err)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/item")
			})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		measure(name, func(n int) compiler.Files {
			mustCompile(b, shapeText(name, n), compiler.Options{})
			return compiler.Text("a.tapir", shapeText(name, n))
		}, "a.tapir")
	}
	measure("imports", importChain, "f0.tapir")
}

func BenchmarkRefusal(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(refusals)) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				compile(b, refusals[name], compiler.Options{})
			}
		})
	}
}

func Benchmark200Lines(b *testing.B) {
	data, err := os.ReadFile("testdata/keeper.tapir")
	require.NoError(b, err)
	require.GreaterOrEqual(b, strings.Count(string(data), "\n"), 200)
	files := compiler.Text("a.tapir", string(data))
	require.Empty(b, compile(b, string(data), compiler.Options{}).Diagnostics)
	for name, stage := range map[string]func(compiler.Files, string, compiler.Options) (*compiler.Result, error){
		"check": compiler.Check, "compile": compiler.Compile,
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, _ = stage(files, "a.tapir", compiler.Options{})
			}
		})
	}
}
