package apicheck

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var platforms = flag.String("platforms", "", "type-check the module for these too, as in js/wasm,windows/amd64")

// Building for another platform compiles the standard library and Ebitengine again, which
// takes a minute for each. Checking types from source finds the same mistakes in seconds.
func TestOtherPlatformsTypeCheck(t *testing.T) {
	if *platforms == "" {
		t.Skip("give -platforms")
	}
	for platform := range strings.SplitSeq(*platforms, ",") {
		t.Run(strings.ReplaceAll(platform, "/", "-"), func(t *testing.T) {
			system, processor, _ := strings.Cut(platform, "/")
			t.Setenv("GOOS", system)
			t.Setenv("GOARCH", processor)
			t.Setenv("CGO_ENABLED", "0")
			files, checked := token.NewFileSet(), map[string]*types.Package{"unsafe": types.Unsafe}
			for _, listed := range goList(t, "-json=ImportPath,Dir,GoFiles,ImportMap") {
				if checked[listed.ImportPath] == nil {
					checked[listed.ImportPath] = typeCheck(t, files, listed, checked, types.SizesFor("gc", processor))
				}
			}
		})
	}
}

// typeCheck reads only the declarations of a package that is not ours.
func typeCheck(t *testing.T, files *token.FileSet, listed listedPackage, checked map[string]*types.Package, sizes types.Sizes) *types.Package {
	var parsed []*ast.File
	for _, name := range listed.GoFiles {
		file, err := parser.ParseFile(files, filepath.Join(listed.Dir, name), nil, parser.SkipObjectResolution)
		require.NoError(t, err)
		parsed = append(parsed, file)
	}
	config := types.Config{
		Sizes: sizes, IgnoreFuncBodies: !strings.HasPrefix(listed.ImportPath, module),
		Importer: checkedImports{checked, listed.ImportMap}, Error: func(err error) { assert.NoError(t, err) },
	}
	pkg, _ := config.Check(listed.ImportPath, files, parsed, nil) // Error has had each
	return pkg
}

type checkedImports struct {
	checked map[string]*types.Package
	renamed map[string]string
}

func (c checkedImports) Import(path string) (*types.Package, error) {
	if to, isRenamed := c.renamed[path]; isRenamed {
		path = to
	}
	if pkg := c.checked[path]; pkg != nil {
		return pkg, nil
	}
	return nil, fmt.Errorf("%s is not listed before its importers", path)
}
