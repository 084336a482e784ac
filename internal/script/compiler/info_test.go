package compiler_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/compiler"
)

func TestEveryNameLeadsToItsDeclaration(t *testing.T) {
	info := compile(t, `struct S { n: int }
fn S.get(self, k: int) -> int { return self.n + k; }
var n = S(C);
spawn { trigger T(n.get(1) + ); }
var n = n;
const C = 1;`, compiler.Options{Record: true}).Info
	slices.SortFunc(info.Uses, func(a, b check.Use) int { return int(a.At.Start - b.At.Start) })
	var uses []string
	for _, use := range info.Uses {
		uses = append(uses, fmt.Sprintf("%s:%v@%d", use.At.Text(), use.Symbol.Kind, use.Symbol.At.Line()))
	}
	assert.Equal(t, strings.Fields(`S:struct@1 n:field@1
		S:struct@1 get:method@2 self:parameter@2 k:parameter@2 self:parameter@2 n:field@1 k:parameter@2
		n:variable@3 S:struct@1 C:const@6
		T:trigger@4 n:variable@3 get:method@2
		n:variable@5 n:variable@3
		C:const@6`), uses)
}

func TestGlobalsAndMembers(t *testing.T) {
	options := withLibrary(t, testLibrary)
	options.Record = true
	info := mustCompile(t, "fn task.double(self) { } fn roll() { }", options).Info
	names := func(symbols []*check.Symbol) (names []string) {
		for _, symbol := range symbols {
			if symbol.InLibrary && symbol.Kind == check.KindMethod {
				assert.NotEmpty(t, symbol.Doc, symbol.Name)
			}
			names = append(names, symbol.Name)
		}
		return names
	}
	assert.Equal(t, []string{"cancel", "double", "is_running", "pause", "resume"}, names(info.Members(types.TaskOf(types.Int))))
	assert.Equal(t, []string{"len"}, names(info.Members(types.ArrayOf(types.Int, 2))))
	assert.Equal(t, strings.Fields(`NOBODY assert close cos double doze fix2 forever frame handle int2 lerp lucky nap quadruple
		recall receive roll send sin sqrt to_fix try_receive try_send`), names(info.Globals()))
}
