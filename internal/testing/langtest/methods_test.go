package langtest

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryMethodOfTheManualIsCalled(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/stdlib.md")
	require.NoError(t, err)
	written, err := os.ReadFile("testdata/data.txtar")
	require.NoError(t, err)
	var random strings.Builder
	for seed := range uint64(150) {
		random.WriteString(generate(seed, noEdit).text())
	}
	methods := regexp.MustCompile("`(?:xs|m|s)(\\.\\w+\\()").FindAllStringSubmatch(string(manual), -1)
	require.Greater(t, len(methods), 30)
	for _, method := range methods {
		assert.True(t, strings.Contains(string(written), method[1]), "no written script calls %s", method[1])
		assert.True(t, strings.Contains(random.String(), method[1]), "no random program calls %s", method[1])
	}
}
