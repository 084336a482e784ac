package gogen

import (
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/script/ir"
)

// What the code does is tested in package langtest, against the interpreter.

func generate(t *testing.T, name, text string) File {
	result, err := compiler.Compile(compiler.Text(name, text), name, compiler.Options{KeepIR: true})
	require.NoError(t, err)
	require.NoError(t, result.Diagnostics.Err())
	file, err := Write("game", []*ir.Program{result.IR})
	require.NoError(t, err)
	return file
}

func TestAScriptsTextStaysText(t *testing.T) {
	const name = "a\"`*/\nfunc evil() {}\n//go:embed %d.tapir"
	source := generate(t, name, "property p: int;\np = 1; # */ \u2028 \ufeff func evil() {} %s\nsay \"\\nfunc evil() {}\";").Source
	formatted, err := format.Source(source)
	require.NoError(t, err)
	assert.Equal(t, string(formatted), string(source))
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.ParseComments)
	require.NoError(t, err)
	assert.True(t, ast.IsGenerated(file))
	assert.Len(t, file.Decls, 3, "the imports, init and the top level")
	assert.NotContains(t, string(source), "\n//go:")
	assert.Contains(t, string(source), "%d.tapir:2: p = 1; # */     func evil() {} %s\n")
}

func TestWhatIsTooLargeIsLeftOutWithItsCallers(t *testing.T) {
	file := generate(t, "a.tapir", "property p: int; fn large() {"+strings.Repeat("p = p * p + 1;", maxFuncSize/2)+"}"+
		"event fn caller() { large(); } event fn small() { p = 2; }")
	var names []string
	for _, fn := range file.LeftOut {
		names = append(names, fn.Name)
	}
	assert.ElementsMatch(t, []string{"large", "caller"}, names)
	assert.Contains(t, string(file.Source), "task_small_")
	assert.NotContains(t, string(file.Source), "call_large_")
}

func TestMultiplyingDividesExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for i := range 20_000 {
		by := int32(i + 1)
		if i%2 == 1 {
			by = math.MaxInt32 - r.Int32N(math.MaxInt32)>>r.IntN(31)
		}
		factor, shift := reciprocal(by)
		last := math.MaxInt32 / by * by
		for _, x := range []int32{0, -1, by - 1, by, last - 1, last, math.MaxInt32, math.MinInt32, -last, ^last, int32(r.Uint32())} {
			if got := x>>31 ^ int32(uint64(uint32(x>>31^x))*factor>>shift); got != arith.EuclideanDiv(x, by) {
				t.Fatalf("%d / %d gives %d", x, by, got)
			}
		}
	}
}
