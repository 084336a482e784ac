package syntax

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/text/source"
)

// shape writes the nodes of a file, parents first, leaving out leaves.
func shape(file *File) string {
	var parts []string
	file.Inspect(func(n Node) bool {
		switch n.(type) {
		case *Ident, *IntLit, *ExprStmt:
		default:
			parts = append(parts, strings.TrimPrefix(fmt.Sprintf("%T", n), "*syntax.")+"«"+n.Span().Text()+"»")
		}
		return true
	})
	return strings.Join(parts, " ")
}

func TestShapes(t *testing.T) {
	for text, want := range map[string]string{
		"a - b - c;":             "Binary«a - b - c» Binary«a - b»",
		"a + b * c;":             "Binary«a + b * c» Binary«b * c»",
		"a | b & c << d + e;":    "Binary«a | b & c << d + e» Binary«b & c << d + e» Binary«c << d + e» Binary«d + e»",
		"a == b & c;":            "Binary«a == b & c» Binary«b & c»",
		"a then b || c && d;":    "Binary«a then b || c && d» Binary«b || c && d» Binary«c && d»",
		"a < b && c < d;":        "Binary«a < b && c < d» Binary«a < b» Binary«c < d»",
		"await a + hold b;":      "Binary«await a + hold b» Unary«await a» Unary«hold b»",
		"--x;":                   "Unary«--x» Unary«-x»",
		"a--b;":                  "Binary«a--b» Unary«-b»",
		"-5.abs();":              "Unary«-5.abs()» Call«5.abs()» Selector«5.abs»",
		"-2147483648;":           "",
		"100. + 1;":              "Binary«100. + 1» FixLit«100.»",
		"a // b then c;":         "Binary«a // b then c» Binary«a // b»",
		"a\n// hold b;":          "Binary«a\n// hold b» Unary«hold b»",
		"await spawn {} // 2;":   "Binary«await spawn {} // 2» Unary«await spawn {}» SpawnBlock«spawn {}» Block«{}»",
		"spawn a.b();":           "SpawnCall«spawn a.b()» Call«a.b()» Selector«a.b»",
		"spawn {} -a;":           "SpawnBlock«spawn {}» Block«{}» Unary«-a»",
		"spawn {}.f();":          "Call«spawn {}.f()» Selector«spawn {}.f» SpawnBlock«spawn {}» Block«{}»",
		"hold(a); hold - 1;":     "Call«hold(a)» Binary«hold - 1»",
		"say -1; say;":           "SayStmt«say -1;» Unary«-1» SayStmt«say;»",
		"say(1); say[0] += 1;":   "Call«say(1)» AssignStmt«say[0] += 1;» Index«say[0]»",
		"channel < a >> (b);":    "Binary«channel < a >> (b)» Binary«a >> (b)» Paren«(b)»",
		"channel < a[0];":        "Binary«channel < a[0]» Index«a[0]»",
		"channel<task<P>>(1,);":  "MakeChannel«channel<task<P>>(1,)» NamedType«task<P>» NamedType«P»",
		"channel<[P; 2]>();":     "MakeChannel«channel<[P; 2]>()» ArrayType«[P; 2]» NamedType«P»",
		"var t: task<P>= u;":     "VarStmt«var t: task<P>= u;» NamedType«task<P>» NamedType«P»",
		"[0; n]; [1, 2,];":       "RepeatLit«[0; n]» ArrayLit«[1, 2,]»",
		"for in in 0..in {}":     "ForStmt«for in in 0..in {}» Block«{}»",
		"if a then b {}":         "IfStmt«if a then b {}» Binary«a then b» Block«{}»",
		"if a {} elif(b);":       "IfStmt«if a {}» Block«{}» Call«elif(b)»",
		"let = not; end(and);":   "AssignStmt«let = not;» Call«end(and)»",
		"fn P < P(a, b) {}":      "FuncDecl«fn P < P(a, b) {}» NamedType«P» NamedType«P» Field«a» Field«b» Block«{}»",
		"fn int // P(a, b) {}":   "FuncDecl«fn int // P(a, b) {}» NamedType«int» NamedType«P» Field«a» Field«b» Block«{}»",
		"extern fn f() -> (P,);": "FuncDecl«extern fn f() -> (P,);» NamedType«P»",
		"गति\u00a0=\u00a0速度;":    "AssignStmt«गति\u00a0=\u00a0速度;»",
		"":                       "",
	} {
		file, found := parse(text)
		assert.Empty(t, found, text)
		assert.Equal(t, want, shape(file))
	}
}

func parseValue(text string) Expr {
	return ParseExprList(source.NewFile("value", text), new(source.Log))[0]
}

func TestLiterals(t *testing.T) {
	for text, want := range map[string]int32{"42": 42, "007": 7, "0x2A": 42, "0xFFFFFFFF": -1, "2147483647": 1<<31 - 1, "-2147483648": -1 << 31} {
		assert.Equal(t, want, parseValue(text).(*IntLit).Value, text)
	}
	for _, text := range []string{"0.1", "100.", "0.00390625", "0.0039062499999", "1.99999999999999", "8388607.999"} {
		exact, _ := new(big.Rat).SetString(text)
		want := new(big.Int).Div(new(big.Int).Lsh(exact.Num(), 8), exact.Denom())
		assert.EqualValues(t, want.Int64(), parseValue(text).(*FixLit).Raw, text)
	}
	assert.Equal(t, "é\n\t\"\\#", parseValue(`"é\n\t\"\\#"`).(*StringLit).Value)
}

func TestValuesEndWithTheText(t *testing.T) {
	assert.IsType(t, &BadExpr{}, parseValue("1 2"))
	assert.IsType(t, &BadExpr{}, parseValue(""))
	assert.Len(t, ParseExprList(source.NewFile("value", "1,fix2(1, 2),3"), new(source.Log)), 3)
}

func TestImportPaths(t *testing.T) {
	for text, want := range map[string]string{"a": "a", "../lib/event": "../lib/event", "lib / 2d-maths": "lib/2d-maths"} {
		file, found := parse("import " + text + " ;")
		require.Empty(t, found)
		assert.Equal(t, want, file.Decls[0].(*ImportDecl).Path)
	}
}

func TestDocs(t *testing.T) {
	file, _ := parse("## Apart.\n\n## One.\n##\n##  Two.\nstruct P {\n  ## Across.\n  x: int, ## Trailing.\n  y: int }\n# Plain.\nfn f() { }")
	p := file.Decls[0].(*StructDecl)
	assert.Equal(t, "One.\n\n Two.", p.Doc)
	assert.Equal(t, "Across.", p.Fields[0].Doc)
	assert.Empty(t, p.Fields[1].Doc)
	assert.Empty(t, file.Decls[1].(*FuncDecl).Doc)
}

func TestNestingLimit(t *testing.T) {
	for _, c := range [][5]string{
		{"", "(", "1", ")", ";"}, {"", "[", "1", "]", ";"}, {"", "f(", "1", ")", ";"}, {"", "a[", "1", "]", ";"},
		{"x = ", "-", "1", "", ";"}, {"", "hold ", "t", "", ";"}, {"spawn ", "spawn ", "f", "", ";"},
		{"", "{", "", "}", ""}, {"", "if a { } else {", "", "}", ""}, {"", "spawn {", "", "}", ""},
		{"global g: ", "[", "int", "; 1]", ";"}, {"global g: ", "task<", "int", ">", ";"},
	} {
		nested := func(n int) string { return c[0] + strings.Repeat(c[1], n) + c[2] + strings.Repeat(c[3], n) + c[4] }
		_, found := parse(nested(MaxNesting))
		assert.Empty(t, found, c[1])
		for _, depth := range []int{MaxNesting + 1, 100_000} {
			file, found := parse(nested(depth))
			require.Len(t, found, 1, c[1])
			assert.Contains(t, found[0].Message, "deeper than 256")
			assert.True(t, file.Abandoned)
		}
	}
}

func TestChainsAreNotNesting(t *testing.T) {
	const links = 40_000
	for _, text := range []string{
		"a" + strings.Repeat(" + a", links) + ";",
		"a" + strings.Repeat(".f()[0]", links) + ";",
		"if a { }" + strings.Repeat(" else if a { }", links),
	} {
		file, found := parse(text)
		require.Empty(t, found)
		nodes := 0
		file.Inspect(func(Node) bool { nodes++; return true })
		assert.Greater(t, nodes, 2*links)
	}
}

func TestSizeLimit(t *testing.T) {
	_, found := parse(strings.Repeat(" ", MaxFileSize))
	assert.Empty(t, found)
	_, found = parse(strings.Repeat(" ", MaxFileSize+1))
	require.Len(t, found, 1)
	assert.Contains(t, found[0].Message, "4 MiB")
}

func TestFloodStopsTheParser(t *testing.T) {
	file, found := parse(strings.Repeat("var = ;\n", 5*maxErrors))
	assert.True(t, file.Abandoned)
	require.Len(t, found, maxErrors+1)
	assert.Contains(t, found[maxErrors].Message, "too many errors")
}

func FuzzParse(f *testing.F) {
	for _, c := range errorCases(f) {
		for part := range strings.SplitSeq(c.script, ";\n") {
			f.Add(part + ";")
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ToValidUTF8(text, "?")
		file, found := parse(text)
		require.Equal(t, found.HasErrors(), file.HasErrors)
		require.Equal(t, EOF, file.Tokens[len(file.Tokens)-1].Kind)
		file.Inspect(func(n Node) bool {
			span := n.Span()
			require.LessOrEqual(t, span.Start, span.End)
			switch n.(type) {
			case *BadExpr, *BadStmt, *BadDecl, *BadType:
				require.True(t, file.HasErrors, "%T with no error", n)
			}
			return true
		})
		require.NotNil(t, parseValue(text))
	})
}

func BenchmarkParse(b *testing.B) {
	const tenLines = `## Moves.
fn fly(to: fix2, speed: fix) -> bool {
    loop {
        var d = to - position;
        if d.magnitude() < 1.0 { return true; }
        position += d.normalise() * speed; # one step
        wait;
    }
}

`
	for _, lines := range []int{200, 4000, 40_000} {
		src := source.NewFile("a.tapir", strings.Repeat(tenLines, lines/10))
		b.Run(fmt.Sprint(lines, "-lines"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Parse(src, new(source.Log))
			}
		})
	}
}
