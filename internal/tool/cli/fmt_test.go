package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFmtKeepsShiftJIS(t *testing.T) {
	const greeting = "\x82\xb1\x82\xf1\x82\xc9\x82\xbf\x82\xcd\x81\x42"
	var stdout, stderr strings.Builder
	assert.Zero(t, Main([]string{"fmt", "-"}, strings.NewReader("say   \""+greeting+"\"; # "+greeting), &stdout, &stderr), stderr.String())
	assert.Equal(t, 2, strings.Count(stdout.String(), greeting))
	assert.True(t, strings.HasPrefix(stdout.String(), "say \""))
}

func TestASuggestedCommandIsIndentedWithSpaces(t *testing.T) {
	var out strings.Builder
	Main([]string{"chek"}, nil, &out, &out)
	assert.Contains(t, out.String(), "\n  check\n")
}
