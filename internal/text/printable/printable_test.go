package printable

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLine(t *testing.T) {
	assert.Equal(t, `é 速 \x1b[2J\n\u009b\u202e`+"\uFFFD", Line("é 速 \x1b[2J\n\u009b\u202e\x9b"))
}

func TestShorten(t *testing.T) {
	assert.Equal(t, "éééé", Shorten("éééé", 4))
	assert.Equal(t, "éa...dé", Shorten("éabcdé", 4))
}

func TestWidth(t *testing.T) {
	assert.Equal(t, 1+2+2+1, Width("a速😀e\u0301"))
}
