package export

import (
	"cmp"
	"crypto/rand"
	"strings"

	"github.com/tapir/tapir/internal/engine/storage"
)

// NewID returns an `id` that no other game has, for a game of some name.
func NewID(name string) string {
	return cmp.Or(storage.Slug(name), "game") + "-" + strings.ToLower(rand.Text()[:10])
}
