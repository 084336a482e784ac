package content

import (
	"path"

	"golang.org/x/text/unicode/norm"
)

// Unicode writes "é" as one character or as two, and macOS likes two in the names
// of files. A thing keeps the spelling of its file, which saves and replays hold,
// and is found by the other as well.

// nameKey is the same for every spelling of a name.
func nameKey(name string) string { return norm.NFC.String(name) }

// pathKey is the same for paths that differ only in spelling or in the letter case of the extension.
func pathKey(file string) string {
	return nameKey(file[:len(file)-len(path.Ext(file))]) + extensionOf(file)
}

// addSpellings enters a thing under its other spellings, unless those are taken.
func addSpellings[T any](things map[string]*T, names ...string) {
	for _, name := range names {
		for _, other := range []string{norm.NFC.String(name), norm.NFD.String(name)} {
			if things[other] == nil {
				things[other] = things[name]
			}
		}
	}
}

// spellingIn returns the key of known that is a spelling of name.
func spellingIn[T any](known map[string]T, name string) (own string, found bool) {
	if _, found = known[name]; found {
		return name, true
	}
	key := nameKey(name)
	if key == norm.NFD.String(name) {
		return "", false
	}
	for other := range known {
		if nameKey(other) == key && (!found || other < own) {
			own, found = other, true
		}
	}
	return own, found
}
