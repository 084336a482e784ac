package export

import (
	_ "embed" // for the licences
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"

	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/text/textfile"
)

// ownLicences are those of all that a player can hold. A test writes the file, and keeps it true.
//
//go:embed licences.txt
var ownLicences string

const maxLicenceBytes = 1 << 20

// licenceName matches the names under which fonts, art and code come with their terms.
var licenceName = regexp.MustCompile(`(?i)^(.*[-_ .])?(licen[cs]es?|copying|notice|credits|ofl)([-_ ][^.]*)?(\.txt|\.md)?$`)

func licenceSection(title, text string) string {
	return fmt.Sprintf("======== %s ========\n\n%s\n\n", title, strings.TrimSpace(strings.ReplaceAll(text, "\r\n", "\n")))
}

// licencesOf returns the licences that lie in a game's folder, and then the player's.
func licencesOf(game fs.FS) (string, error) {
	var all strings.Builder
	err := fs.WalkDir(game, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return nil //nolint:nilerr // the game has loaded, so a folder that can't be read is none of its own
		case entry.IsDir() && (content.IsIgnored(entry.Name()) || entry.Name() == "node_modules"):
			return fs.SkipDir
		case !entry.Type().IsRegular() || content.IsIgnored(entry.Name()) || !licenceName.MatchString(path.Base(name)) || inExport(game, name):
			return nil
		}
		text, err := textfile.Read(game, name, maxLicenceBytes)
		all.WriteString(licenceSection(name, text))
		return err
	})
	return all.String() + ownLicences, err
}
