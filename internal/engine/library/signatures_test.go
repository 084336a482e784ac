package library

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/vm/fix"
)

// callOf compiles a call of the extern that a line declares, and returns the
// extern as the engine must bind it. An int stands for "..." and for a type parameter.
func callOf(t *testing.T, receiver, name, params string) *bytecode.Extern {
	var declared, args []string
	for i, param := range regexp.MustCompile(`(?:[^,<]|<[^>]*>)+`).FindAllString(params, -1) {
		_, paramType, _ := strings.Cut(param, ":")
		if param = strings.TrimSpace(param); param == "self" {
			paramType = receiver
		}
		paramType = cmp.Or(paramType, "int")
		paramType = regexp.MustCompile(`\b[TKV]\b`).ReplaceAllString(paramType, "int")
		declared, args = append(declared, fmt.Sprintf("a%d: %s", i, paramType)), append(args, fmt.Sprintf("a%d", i))
	}
	if receiver != "" {
		name, args = "a0."+name, args[1:]
	}
	text := fmt.Sprintf("event fn probe(%s) { %s(%s); }", strings.Join(declared, ", "), name, strings.Join(args, ", "))
	result, err := compiler.Compile(compiler.Text("a.tapir", text), "a.tapir", compiler.Options{Library: Declarations()})
	require.NoError(t, err)
	require.NoError(t, result.Diagnostics.Err())
	require.Len(t, result.Program.Externs, 1, text)
	return &result.Program.Externs[0]
}

func TestEveryExternMatchesItsGoFunction(t *testing.T) {
	declaration := regexp.MustCompile(`(?m)^(extern )?fn (?:([\w<>]+)\.)?(\w+)\(([^)]*)\)`)
	undeclared := maps.Clone(allFunctions())
	for _, found := range declaration.FindAllStringSubmatch(Source().Text, -1) {
		name, isExtern := strings.TrimPrefix(found[2]+"."+found[3], "."), found[1] != ""
		f := undeclared[name]
		delete(undeclared, name)
		if !assert.Equal(t, isExtern, f.bind != nil, "whether %s has a Go function", name) || !isExtern || name[0] == '_' {
			continue
		}
		declared := callOf(t, found[2], found[3], found[4])
		_, wrong := f.bind(new(Runtime), declared)
		assert.Nil(t, wrong, name)
		for i, kind := range f.names {
			assert.True(t, kind == nil || declared.Params.Fields[i].Type == types.String, "argument %d of %s can't be a name", i+1, name)
		}
	}
	assert.Empty(t, slices.Collect(maps.Keys(undeclared)), "functions with no declaration")
}

func TestAGoFunctionThatDiffersFromItsDeclarationIsRefused(t *testing.T) {
	declared := callOf(t, "", "create", "prefab: string, at: fix2")
	for want, f := range map[string]function{
		"in parameter 2, the script has `fix2`, but Go has bool":   returns2(func(call, string, bool) (ecs.Entity, error) { return nobody, nil }),
		"the script has a parameter 2":                             returns1(func(call, string) (ecs.Entity, error) { return nobody, nil }),
		"Go has a parameter 3":                                     returns3(func(call, string, fix.Vec, bool) (ecs.Entity, error) { return nobody, nil }),
		"in the result, the script has `entity`, but Go has int32": returns2(func(call, string, fix.Vec) (int32, error) { return 0, nil }),
		"in the result, the script's `entity` has a field `index`": does2(func(call, string, fix.Vec) error { return nil }),
	} {
		_, wrong := f.bind(new(Runtime), declared)
		if assert.NotNil(t, wrong, want) {
			assert.Contains(t, wrong.Message, want)
		}
	}
}
