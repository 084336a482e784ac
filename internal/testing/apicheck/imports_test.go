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
	ImportPath, Name, Export string
	GoFiles, Deps            []string
}

func listPackages(t *testing.T) map[string]listedPackage {
	t.Helper()
	var stderr bytes.Buffer
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-export", "-json=ImportPath,Name,Export,GoFiles,Deps", module+"...")
	list.Stderr = &stderr
	output, err := list.Output()
	require.NoError(t, err, stderr.String())
	packages := map[string]listedPackage{}
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var listed listedPackage
		require.NoError(t, decoder.Decode(&listed))
		packages[listed.ImportPath] = listed
	}
	return packages
}

func TestImportsRunOneWay(t *testing.T) {
	const ebiten = "github.com/hajimehoshi/ebiten/v2"
	layers := []string{"vm/fix", "internal/vm/machine", "vm", "internal/script/compiler", "script", "ecs", "components", "systems", "engine", "engine/display"}
	packages := listPackages(t)
	for i, layer := range layers {
		listed, found := packages[module+layer]
		require.True(t, found, layer)
		for _, dep := range listed.Deps {
			assert.False(t, slices.Contains(layers[i:], strings.TrimPrefix(dep, module)), "%s must not need %s", layer, dep)
		}
		assert.Equal(t, layer == "engine/display", slices.Contains(listed.Deps, ebiten), "whether %s needs Ebitengine", layer)
	}
	assert.NotContains(t, packages[module+"ecs"].Deps, module+"internal/vm/machine", "ecs knows nothing of scripts")
}
