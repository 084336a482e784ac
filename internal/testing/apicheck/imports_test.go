package apicheck

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/tapir/tapir/"

type listedPackage struct {
	ImportPath, Name, Dir, Export string
	GoFiles, Imports, Deps        []string
	ImportMap                     map[string]string
}

// goList returns the module's packages and all that they need, each after its imports.
func goList(t *testing.T, flags ...string) (packages []listedPackage) {
	t.Helper()
	var stderr bytes.Buffer
	list := exec.CommandContext(t.Context(), "go", slices.Concat([]string{"list", "-deps"}, flags, []string{module + "..."})...)
	list.Stderr = &stderr
	output, err := list.Output()
	require.NoError(t, err, stderr.String())
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var listed listedPackage
		require.NoError(t, decoder.Decode(&listed))
		packages = append(packages, listed)
	}
	return packages
}

func listPackages(t *testing.T) map[string]listedPackage {
	t.Helper()
	packages := map[string]listedPackage{}
	for _, listed := range goList(t, "-export", "-json=ImportPath,Name,Export,GoFiles,Imports,Deps") {
		packages[listed.ImportPath] = listed
	}
	return packages
}

func TestImportsRunOneWay(t *testing.T) {
	const ebiten = "github.com/hajimehoshi/ebiten/v2"
	layers := []string{"vm/fix", "internal/vm/machine", "vm", "internal/script/compiler", "script", "attach", "ecs", "components", "systems", "engine", "engine/display"}
	packages := listPackages(t)
	for i, layer := range layers {
		listed, found := packages[module+layer]
		require.True(t, found, layer)
		for _, dep := range listed.Deps {
			assert.False(t, slices.Contains(layers[i:], strings.TrimPrefix(dep, module)), "%s must not need %s", layer, dep)
		}
		assert.Equal(t, layer == "engine/display", slices.Contains(listed.Deps, ebiten), "whether %s needs Ebitengine", layer)
	}
	for _, tool := range []string{"github.com/spf13/cobra", "net/http", module + "internal/tool/lsp", module + "internal/tool/export", module + "internal/tool/debugger"} {
		assert.NotContains(t, packages[module+"cmd/tapir-player"].Deps, tool, "every exported game would carry it")
	}
	assert.NotContains(t, packages[module+"ecs"].Deps, module+"internal/vm/machine", "ecs knows nothing of scripts")
}

// groups are the folders of internal/, lowest first, each with the public folders that it serves.
var groups = [][]string{
	{"internal/text", "internal/codec", "vm/fix", "script/diag"},
	{"internal/lang"},
	{"internal/vm", "vm"},
	{"internal/script", "script", "attach"},
	{"internal/ecs", "ecs", "components"},
	{"internal/formats"},
	{"internal/systems", "systems"},
	{"internal/engine", "engine"},
	{"internal/tool", "cmd", "debug", "tools"},
	{"internal/testing"},
}

// groupOf returns the place in groups of a package of this module, or -1.
func groupOf(path string) int {
	return slices.IndexFunc(groups, func(folders []string) bool {
		return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", module+folder+"/") })
	})
}

func TestAGroupImportsOnlyThoseBelowIt(t *testing.T) {
	for path, listed := range listPackages(t) {
		own := groupOf(path)
		if own < 0 {
			assert.False(t, strings.HasPrefix(path, module+"internal/"), "%s is in no group", path)
			continue
		}
		for _, imported := range listed.Imports {
			assert.LessOrEqual(t, groupOf(imported), own, "%s must not import %s", path, imported)
		}
	}
}
