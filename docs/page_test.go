package docs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// page is a Markdown file, split into its fenced blocks and the rest.
type page struct {
	path   string
	prose  string
	blocks []block
}

type block struct {
	// place is "file:line".
	place    string
	language string
	words    []string
	text     string
}

func (b block) has(word string) bool { return slices.Contains(b.words, word) }

// settings returns the values of the words "key=value".
func (b block) settings(key string) (values []string) {
	for _, word := range b.words {
		if value, ok := strings.CutPrefix(word, key+"="); ok {
			values = append(values, value)
		}
	}
	return values
}

func pages(t *testing.T) (all []page) {
	for _, pattern := range []string{"*.md", root + "/README.md", root + "/*/README.md", root + "/*/*/README.md"} {
		paths, err := filepath.Glob(pattern)
		require.NoError(t, err)
		for _, path := range paths {
			all = append(all, readPage(t, path))
		}
	}
	require.NotEmpty(t, all)
	return all
}

func readPage(t *testing.T, path string) page {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	p := page{path: path}
	var open *block
	var indent string
	for i, line := range strings.Split(strings.ReplaceAll(string(data), "\r\n", "\n"), "\n") {
		before, info, isFence := strings.Cut(line, "```")
		isFence = isFence && strings.TrimSpace(before) == ""
		switch {
		case isFence && open == nil:
			open, indent = &block{place: fmt.Sprintf("%s:%d", filepath.Base(path), i+1)}, before
			if words := strings.Fields(info); len(words) > 0 {
				open.language, open.words = words[0], words[1:]
			}
		case isFence:
			p.blocks, open = append(p.blocks, *open), nil
		case open != nil:
			open.text += strings.TrimPrefix(line, indent) + "\n"
		default:
			p.prose += line + "\n"
		}
	}
	require.Nil(t, open, "%s has a block that is never closed", path)
	return p
}

var (
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchors returns the names by which links know the page's headings.
func (p page) anchors() (names []string) {
	for _, match := range heading.FindAllStringSubmatch(p.prose, -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}
