package fileuri

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestURIs(t *testing.T) {
	for _, c := range []struct {
		uri     string
		windows bool
		path    string
		back    string
	}{
		{"file:///a%20b/%C3%A9%23.tapir", false, "/a b/é#.tapir", "file:///a%20b/%C3%A9%23.tapir"},
		{"file:/a b/../100%.tapir", false, "/100%.tapir", "file:///100%25.tapir"},
		{"file://localhost/a.tapir", true, "/a.tapir", "file:///a.tapir"},
		{"file:///c%3A/My%20Game/a.tapir", true, "c:/My Game/a.tapir", "file:///c:/My%20Game/a.tapir"},
		{"file://C:/a.tapir", true, "c:/a.tapir", "file:///c:/a.tapir"},
		{"file:///C:/a.tapir", false, "/c:/a.tapir", "file:///c:/a.tapir"},
		{"file://server/share/a.tapir", true, "//server/share/a.tapir", "file://server/share/a.tapir"},
	} {
		path, _ := slashedPath(c.uri, c.windows)
		assert.Equal(t, c.path, path)
		assert.Equal(t, c.back, Of(path))
	}
}
