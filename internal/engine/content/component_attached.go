package content

import "github.com/tapir/tapir/components"

// It has no keys, since a file can't name another entity.
var _ = describe(Component[components.AttachedData]{Type: components.Attached})
