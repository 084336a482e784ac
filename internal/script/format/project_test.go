package format

import (
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestProjectScriptsAreFormatted(t *testing.T) {
	project, scripts := os.DirFS("../../.."), 0
	require.NoError(t, fs.WalkDir(project, ".", func(name string, entry fs.DirEntry, err error) error {
		switch base := path.Base(name); {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (strings.HasPrefix(base, ".") || base == "testdata" || base == "node_modules"):
			return fs.SkipDir
		case entry.IsDir() || path.Ext(name) != ".tapir":
			return nil
		}
		scripts++
		data, err := fs.ReadFile(project, name)
		assert.Equal(t, mustFormat(t, string(data)), string(data), "run tapir fmt %s", name)
		return err
	}))
	assert.Positive(t, scripts)
}
