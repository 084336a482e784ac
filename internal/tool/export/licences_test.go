package export

import (
	"flag"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "write licences.txt")

// TestLicencesAreThoseOfTheProgram goes by the whole command, since that can be the player too.
func TestLicencesAreThoseOfTheProgram(t *testing.T) {
	const root = "../../.."
	platforms := []platform{ownPlatform}
	if *update {
		platforms = []platform{{"linux", "amd64"}, {"windows", "amd64"}, {"darwin", "arm64"}, browser}
	}
	modules := map[string]string{}
	for _, on := range platforms {
		listed, err := goCommand(t.Context(), root, on, "list", "-deps", "-f", "{{with .Module}}{{.Path}} {{.Dir}}{{end}}", "./cmd/tapir").Output()
		require.NoError(t, err)
		for line := range strings.Lines(string(listed)) {
			name, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
			modules[name] = folder
		}
	}
	delete(modules, module)

	sections := licencesIn(t, "Tapir", root, false)
	sections = append(sections, licencesIn(t, "Tapir", filepath.Join(root, "internal"), true)...)
	sections = append(sections, licencesIn(t, "Tapir", filepath.Join(root, "engine"), true)...)
	if *update {
		goRoot, err := exec.Command("go", "env", "GOROOT").Output()
		require.NoError(t, err)
		sections = append(sections, licencesIn(t, "Go", strings.TrimSpace(string(goRoot)), false)...)
	}
	for _, name := range slices.Sorted(maps.Keys(modules)) {
		found := licencesIn(t, name, modules[name], false)
		require.NotEmpty(t, found, "%s has no licence", name)
		sections = append(sections, found...)
	}
	if *update {
		require.NoError(t, os.WriteFile("licences.txt", []byte(strings.Join(sections, "")), 0o644))
		return
	}
	for _, section := range sections {
		title, _, _ := strings.Cut(section, "\n")
		assert.True(t, strings.Contains(ownLicences, section), "%s is missing: run `go test ./internal/tool/export -update`", title)
	}
}

func licencesIn(t *testing.T, owner, folder string, deep bool) (sections []string) {
	named := regexp.MustCompile(`^(LICEN[CS]E|NOTICE|COPYING)`)
	require.NoError(t, fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && name != "." && (!deep || entry.Name() == "testdata"):
			return fs.SkipDir
		case !entry.IsDir() && named.MatchString(entry.Name()):
			var text []byte
			text, err = os.ReadFile(filepath.Join(folder, name))
			sections = append(sections, licenceSection(owner+": "+name, string(text)))
		}
		return err
	}))
	return sections
}

func TestLicenceNames(t *testing.T) {
	for _, name := range []string{"LICENSE", "licence.md", "OFL.txt", "Lato-OFL.txt", "LICENSE-MIT", "COPYING", "credits.txt"} {
		assert.True(t, licenceName.MatchString(name), name)
	}
	for _, name := range []string{"credits.toml", "licence.png", "rofl.txt", "notes.txt"} {
		assert.False(t, licenceName.MatchString(name), name)
	}
}
