package library

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite the reference in docs/library.md")

// reference returns a table for each section of the declarations.
func reference(t *testing.T) string {
	var (
		page        strings.Builder
		doc         []string
		heading     = regexp.MustCompile(`^# (\pL[\pL ]+)$`)
		declaration = regexp.MustCompile(`^(?:extern )?(?:fn (.*?)(?:;| \{)|(struct .*|const .*?);?)$`)
	)
	for line := range strings.SplitSeq(Source().Text, "\n") {
		if title := heading.FindStringSubmatch(line); title != nil {
			fmt.Fprintf(&page, "\n### %s\n\n| declaration | meaning |\n|---|---|\n", title[1])
		} else if sentence, isDoc := strings.CutPrefix(line, "## "); isDoc {
			doc = append(doc, sentence)
		} else if declared := declaration.FindStringSubmatch(line); declared != nil {
			assert.NotEmpty(t, doc, "%s has no documentation", line)
			fmt.Fprintf(&page, "| `%s` | %s |\n", declared[1]+declared[2], strings.Join(doc, " "))
			doc = nil
		} else {
			assert.Regexp(t, `^($|[ #}])`, line, "this would be missing from the reference")
		}
	}
	return page.String()
}

func TestTheManualHasEveryDeclaration(t *testing.T) {
	const path = "../../../docs/library.md"
	page, err := os.ReadFile(path)
	require.NoError(t, err)
	before, rest, _ := strings.Cut(string(page), "-update -->\n")
	_, after, _ := strings.Cut(rest, "\n## Limits")
	want := before + "-update -->\n" + reference(t) + "\n## Limits" + after
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(want), 0o644))
		return
	}
	assert.Equal(t, want, string(page), "run: go test ./internal/engine/library -update")
}
