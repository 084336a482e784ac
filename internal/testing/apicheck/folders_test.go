package apicheck

import (
	"os"
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheArchitecturePageNamesEveryPackage(t *testing.T) {
	page, err := os.ReadFile("../../../docs/architecture.md")
	require.NoError(t, err)
	for importPath := range listPackages(t) {
		folder, isOurs := strings.CutPrefix(importPath, module)
		if !isOurs || strings.HasPrefix(folder, "examples/") {
			continue
		}
		if strings.HasPrefix(folder, "internal/") || strings.HasPrefix(folder, "tools/") {
			folder = path.Base(folder)
		}
		assert.True(t, strings.Contains(string(page), "`"+folder+"`"), "docs/architecture.md does not name %s", importPath)
	}
}
