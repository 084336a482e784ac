package machine

import (
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/vm/fix"
)

var edgeWords = []int32{math.MinInt32, math.MinInt32 + 1, -257, -256, -7, -1, 0, 1, 2, 7, 8, 33, 256, 65537, math.MaxInt32}

// Each operator has several instructions, chosen by which of its operands are constant.
func TestEveryFormOfAnOperatorAgreesWithArith(t *testing.T) {
	for of, operators := range map[*types.Type]map[string]arith.Op{
		types.Int: {
			"+": arith.Add, "-": arith.Sub, "*": arith.Mul, "/": arith.Div, "%": arith.Mod, "//": arith.Quo, "%%": arith.Rem,
			"&": arith.And, "|": arith.Or, "<<": arith.Shl, ">>": arith.Shr,
			"==": arith.Eq, "!=": arith.Ne, "<": arith.Lt, "<=": arith.Le, ">": arith.Gt, ">=": arith.Ge,
		},
		types.Fix: {"*": arith.FixMul, "/": arith.FixDiv, "//": arith.FixQuo, "%": arith.Mod, "%%": arith.Rem},
	} {
		for symbol, op := range operators {
			text, want := operatorScript(of, symbol, op)
			for _, plain := range []bool{false, true} {
				h := newHost(compile(t, text, compiler.Options{NoOptimise: plain}), Limits{})
				assert.Equal(t, want, h.tick(), "%v %s, plain: %v", of, symbol, plain)
			}
		}
	}
}

func operatorScript(of *types.Type, symbol string, op arith.Op) (text string, said []string) {
	show := func(word int32, as *types.Type) string {
		return string(types.Value{Words: []int32{word}}.Append(nil, as))
	}
	var script strings.Builder
	for i, word := range edgeWords {
		literal := show(word, of)
		if of == types.Fix && word == math.MinInt32 {
			literal = fmt.Sprint(fix.Fix(word+1), " - ", fix.Fix(1))
		}
		fmt.Fprintf(&script, "const K%d = %s; global g%[1]d = K%[1]d;\n", i, literal)
	}
	for i, a := range edgeWords {
		for j, b := range edgeWords {
			result, ok := arith.Eval(op, a, b)
			if !ok {
				continue
			}
			for _, form := range []string{"g%d %s g%d", "K%d %s g%d", "g%d %s K%d"} {
				expr := fmt.Sprintf(form, i, symbol, j)
				fmt.Fprintf(&script, "say %s;\n", expr)
				if !op.IsComparison() {
					said = append(said, show(result, of))
					continue
				}
				fmt.Fprintf(&script, "if %s { say true; } else { say false; }\n", expr)
				said = append(said, show(result, types.Bool), show(result, types.Bool))
			}
		}
	}
	return script.String(), said
}

func TestTheInnerLoopMakesNoCalls(t *testing.T) {
	if runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
		t.Skip("other processors call the runtime to divide")
	}
	listing, err := exec.CommandContext(t.Context(), "go", "build", "-gcflags=-S", ".").CombinedOutput()
	require.NoError(t, err)
	_, body, found := strings.Cut(string(listing), "machine.interpret STEXT")
	require.True(t, found)
	body, _, _ = strings.Cut(body, " STEXT")
	for _, call := range regexp.MustCompile(`\tCALL\t(.*)`).FindAllStringSubmatch(body, -1) {
		assert.Regexp(t, `^runtime\.(panic|morestack)`, call[1])
	}
}
