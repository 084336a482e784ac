package machine

import (
	"os"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/bytecode"
)

func TestEveryOperationHasACase(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		return string(text)
	}
	cases := read("loopgen/operations.go") + read("serve.go")
	lists := regexp.MustCompile(`(?s)const \(\n\t\w+ +Op = .*?\n\)`).FindAllString(read("../../lang/bytecode/op.go"), -1)
	require.Len(t, lists, 2)
	for _, list := range lists {
		for _, name := range regexp.MustCompile(`\n\t([A-Z]\w*)`).FindAllStringSubmatch(list, -1) {
			assert.True(t, regexp.MustCompile(`(case .*|\n\t)bytecode\.`+name[1]+`\b`).MatchString(cases), name[1])
		}
	}
	for routine := range bytecode.RoutineCount {
		assert.NotEmpty(t, routine.String())
		assert.NotNil(t, routines[routine], "%v", routine)
	}
}

func TestAnOperationIsNeverTakenForAnother(t *testing.T) {
	r := NewRunner(Limits{})
	assert.PanicsWithValue(t, "machine: nothing performs the operation add", func() { r.retryOrFault(&bytecode.Instr{Op: bytecode.Add}) })
	assert.PanicsWithValue(t, "machine: nothing performs the operation op(255)", func() { r.perform(&bytecode.Instr{Op: 255}) })
}
