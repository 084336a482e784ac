package apicheck

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var record = flag.Bool("record", false, "add what is newly exported to api.txt")

const (
	apiFile   = "../../../api.txt"
	apiHeader = `# Everything that Tapir exports, and so promises to keep. A line is never changed or removed.
# After exporting more, run: go test ./internal/testing/apicheck -record
`
)

func TestExportsMatchTheRecord(t *testing.T) {
	exported := exportedAPI(t)
	text, err := os.ReadFile(apiFile)
	require.NoError(t, err)
	promised := slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool {
		return line == "" || line[0] == '#'
	})
	require.Empty(t, without(promised, exported), "these were promised, and are gone or changed")
	if *record {
		require.NoError(t, os.WriteFile(apiFile, []byte(apiHeader+strings.Join(exported, "\n")+"\n"), 0o600))
		return
	}
	assert.Empty(t, without(exported, promised), "these are new: if they are to stay for good, run this test with -record")
}

func TestExportsNameNoInternalType(t *testing.T) {
	for _, line := range exportedAPI(t) {
		assert.NotContains(t, line, "internal/", "a user can't name this type")
	}
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}

// exportedAPI returns a sorted line for each thing that a user's code can depend on.
func exportedAPI(t *testing.T) (lines []string) {
	t.Helper()
	packages := listPackages(t)
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(packages[path].Export)
	})
	for path, listed := range packages {
		name, isOurs := strings.CutPrefix(path, module)
		if !isOurs || listed.Name == "main" || len(listed.GoFiles) == 0 || strings.Contains(name, "internal/") {
			continue
		}
		pkg, err := reader.Import(path)
		require.NoError(t, err)
		for _, member := range pkg.Scope().Names() {
			for _, line := range describe(pkg.Scope().Lookup(member)) {
				lines = append(lines, name+": "+line)
			}
		}
	}
	slices.Sort(lines)
	return lines
}

func describe(object types.Object) []string {
	if !object.Exported() {
		return nil
	}
	name, pkg := object.Name(), object.Pkg()
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", name, spell(pkg, object.Type()), object.Val().ExactString())}
	case *types.Func:
		return []string{"func " + name + spellSignature(pkg, object.Signature())}
	case *types.TypeName:
		if named, ok := object.Type().(*types.Named); ok {
			return describeType(pkg, named)
		}
		return []string{fmt.Sprintf("type %s = %s", name, spell(pkg, types.Unalias(object.Type())))}
	default:
		return []string{fmt.Sprintf("var %s %s", name, spell(pkg, object.Type()))}
	}
}

func describeType(pkg *types.Package, named *types.Named) (lines []string) {
	name := named.Obj().Name()
	head := "type " + name + spellTypeParams(pkg, named.TypeParams())
	if fields, ok := named.Underlying().(*types.Struct); ok {
		lines = append(lines, head+" struct")
		for i := range fields.NumFields() {
			if field := fields.Field(i); field.Exported() {
				lines = append(lines, strings.TrimSpace(fmt.Sprintf("field %s.%s %s %s", name, field.Name(), spell(pkg, field.Type()), fields.Tag(i))))
			}
		}
	} else {
		lines = append(lines, head+" "+spell(pkg, named.Underlying()))
	}
	onValue := types.NewMethodSet(named)
	for method := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		fn, receiver := method.Obj().(*types.Func), name
		if onValue.Lookup(pkg, fn.Name()) == nil {
			receiver = "*" + name
		}
		if fn.Exported() {
			lines = append(lines, fmt.Sprintf("method (%s) %s%s", receiver, fn.Name(), spellSignature(pkg, fn.Signature())))
		}
	}
	return lines
}

func spell(pkg *types.Package, t types.Type) string {
	return types.TypeString(t, func(other *types.Package) string {
		switch {
		case other == pkg:
			return ""
		case strings.Contains(other.Path(), "internal/"):
			return other.Path()
		default:
			return other.Name()
		}
	})
}

// spellSignature leaves out the names of parameters and results, which may change.
func spellSignature(pkg *types.Package, signature *types.Signature) string {
	unnamed := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
		}
		return types.NewTuple(vars...)
	}
	bare := types.NewSignatureType(nil, nil, nil, unnamed(signature.Params()), unnamed(signature.Results()), signature.Variadic())
	return spellTypeParams(pkg, signature.TypeParams()) + strings.TrimPrefix(spell(pkg, bare), "func")
}

func spellTypeParams(pkg *types.Package, params *types.TypeParamList) string {
	if params.Len() == 0 {
		return ""
	}
	var parts []string
	for param := range params.TypeParams() {
		parts = append(parts, param.Obj().Name()+" "+spell(pkg, param.Constraint()))
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
