package content

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/text/textfile"
)

var assetKinds = []*AssetKind{SpriteAssets, SoundAssets, FontAssets}

// assetKindOf returns the kind whose folder a file is in, or nil.
func assetKindOf(file string) *AssetKind {
	for _, kind := range assetKinds {
		if strings.HasPrefix(file, kind.folder+"/") {
			return kind
		}
	}
	return nil
}

// warnOfMods warns of the mods' files that do nothing: those that nothing can read,
// and those that another mod replaces. It runs when all else has been read.
func (b *builder) warnOfMods() {
	c := modChecker{builder: b}
	// owners has the last mod's file for each thing that a file can replace.
	owners := map[string]version{}
	for _, mod := range b.Mods {
		l := mod.layer
		for _, stray := range mod.strays {
			b.warnAbout(stray, "this file has no effect: it lies outside the folder that holds %s", ModFile)
		}
		names := slices.Concat(l.names(), sortedKeys(l.optional))
		working := map[string]bool{}
		names = slices.DeleteFunc(names, func(name string) bool {
			if !c.isRead(name) {
				return false
			}
			working[stem(name)] = working[stem(name)] || extensionOf(name) != ".toml"
			thing := pathKey(name)
			if kind := assetKindOf(name); kind != nil && slices.Contains(kind.extensions(), extensionOf(name)) {
				thing = stem(name)
			}
			if earlier := owners[thing]; earlier.layer != nil && earlier.layer != l && !b.IsAddition(b.Files.spelling(name)) {
				warning := b.warnAbout(path.Join(l.shown, name), "the mods `%s` and `%s` both have %s; `%[2]s` wins", earlier.mod, l.mod, earlier.name)
				if strings.HasPrefix(name, prefabsFolder+"/") {
					warning.Help = "to change only some keys, put them in " + stem(name) + additionSuffix
				}
			}
			owners[thing] = version{l, name}
			return true
		})
		for _, name := range names {
			// An artist's source may lie beside what was exported from it.
			if isRequired(name) || !working[stem(name)] {
				c.warnOfUnread(l, name)
			}
		}
	}
}

func stem(file string) string { return nameKey(strings.TrimSuffix(file, path.Ext(file))) }

type modChecker struct {
	*builder
	// imported has the [pathKey] of each file that a script imports, once that is needed.
	imported map[string]bool
}

// isRead reports whether the game reads a file at this path, or may as it runs.
func (c *modChecker) isRead(name string) bool {
	if kind := assetKindOf(name); kind != nil && slices.Contains(kind.extensions(), extensionOf(name)) {
		return true
	}
	top, _, _ := strings.Cut(name, "/")
	switch extensionOf(name) {
	case ".toml":
		return name == GameFile || top == prefabsFolder || top == scenesFolder || top == spritesFolder
	case ".tapir":
		return top == scriptsFolder || strings.HasSuffix(stem(name), "_test") || c.isImported(name)
	}
	return c.Files.opened[c.Files.spelling(name)]
}

var importStatement = regexp.MustCompile(`\bimport\s+([^;\n]+);`)

func (c *modChecker) isImported(name string) bool {
	if c.imported == nil {
		c.imported = map[string]bool{}
		for _, file := range c.Files.names {
			if extensionOf(file) != ".tapir" {
				continue
			}
			text, _ := textfile.Read(c.Files, file, maxTOMLBytes) // the compiler reports it
			for _, match := range importStatement.FindAllStringSubmatch(text, -1) {
				written := strings.ReplaceAll(strings.Trim(match[1], "\" \t"), `\`, "/")
				c.imported[pathKey(path.Join(path.Dir(file), strings.TrimSuffix(written, ".tapir")+".tapir"))] = true
			}
		}
	}
	return c.imported[pathKey(name)]
}

// forPeople matches the pictures with which a mod shows itself on a web page.
var forPeople = regexp.MustCompile(`(?i)^(docs?/|(preview|screen|thumb|icon|cover|logo|banner).*\.(png|jpe?g|gif)$)`)

func (c *modChecker) warnOfUnread(l *layer, name string) {
	extension, kind := extensionOf(name), assetKindOf(name)
	top, _, _ := strings.Cut(name, "/")
	var help string
	switch folders := foldersFor(extension); {
	case forPeople.MatchString(name):
		return
	case folders != nil:
		help = "move it to " + strings.Join(folders, "/ or ") + "/"
		if nearest := c.nearest(top, folders); nearest != "" && nearest != top {
			help = "did you mean to call the folder `" + nearest + "`?"
		} else if like := c.sameBase(name, folders); like != "" {
			help = "to replace the game's, move it to " + like
		}
	case slices.Contains(mapExtensions, extension) && extension != ".json" && extension != ".xml":
		help = "no scene's map uses it"
	case isRequired(stem(name)) && extension != ".bak" && !l.has(stem(name)):
		help = "take `" + path.Ext(name) + "` off the end of its name"
	case kind != nil && !slices.Contains(notAssets, extension):
		help = "convert it to " + kind.convertTo
	case top == scriptsFolder && !slices.Contains(notes, extension):
		help = "a script's name ends in .tapir"
	case (top == prefabsFolder || top == scenesFolder) && !slices.Contains(notes, extension):
		help = "the files of this folder end in .toml"
	default:
		return
	}
	c.warnAbout(path.Join(l.shown, name), "this file has no effect: nothing reads it").Help = help
}

var notes = []string{".md", ".txt", ".bak", ".db", ".ini"}

// foldersFor returns the folders in which files with an extension are read.
func foldersFor(extension string) []string {
	switch extension {
	case ".toml":
		return []string{prefabsFolder, scenesFolder, spritesFolder}
	case ".tapir":
		return []string{scriptsFolder}
	}
	for _, kind := range assetKinds {
		if slices.Contains(kind.extensions(), extension) {
			return []string{kind.folder}
		}
	}
	return nil
}

// sameBase returns the path that a file would have at the top of one of the folders, if the game has that.
func (c *modChecker) sameBase(name string, folders []string) string {
	for _, folder := range folders {
		if other := path.Join(folder, path.Base(name)); c.Files.Has(other) {
			return other
		}
	}
	return ""
}
