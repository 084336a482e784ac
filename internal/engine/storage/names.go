package storage

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"unicode"
)

// UsualFolder returns where the files of the game with an id lie, unless the player says otherwise.
func UsualFolder(id string) (string, error) {
	if runtime.GOOS == "js" {
		return "", errors.New("a browser has no folders")
	}
	config, err := os.UserConfigDir()
	if err != nil {
		return "", err
	}
	return filepath.Join(config, "tapir", folderName(id)), nil
}

// folderName is the id itself where every system allows that.
func folderName(id string) string {
	odd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(" .-_", r)
	}
	if id == "" || len(id) > 100 || strings.ContainsFunc(id, odd) || strings.Trim(id, " .") != id || IsDevice(id) {
		return safeName(id)
	}
	return id
}

// IsDevice reports whether Windows takes a file of this name for a device.
func IsDevice(name string) bool {
	stem, _, _ := strings.Cut(strings.ToUpper(name), ".")
	stem = strings.TrimRight(stem, " ")
	if port := strings.TrimRight(stem, "0123456789"); len(stem) == 4 && (port == "COM" || port == "LPT") {
		return true
	}
	return slices.Contains([]string{"CON", "PRN", "AUX", "NUL"}, stem)
}

// safeName turns any text into a file's name that is its own on every system,
// whether or not that minds letter case: a hint for people, and a digest.
func safeName(text string) string {
	digest := sha256.Sum256([]byte(text))
	if hint := Slug(text); hint != "" {
		return fmt.Sprintf("%s-%x", hint, digest[:8])
	}
	return fmt.Sprintf("%x", digest[:8])
}

// Slug returns the start of the ASCII letters and digits of text, in lower case, with hyphens between words.
func Slug(text string) string {
	const most = 32
	words := strings.FieldsFunc(text, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	slug := strings.ToLower(strings.Join(words, "-"))
	return strings.TrimRight(slug[:min(len(slug), most)], "-")
}
