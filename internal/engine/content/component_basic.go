package content

import (
	"slices"

	"github.com/tapir/tapir/components"
)

// Position and velocity have no keys: a prefab gives them as properties.
var (
	_ = describe(Component[components.PositionData]{Type: components.Position})
	_ = describe(Component[components.VelocityData]{Type: components.Velocity})
	_ = describeFlag(components.RunsPaused, "runs_paused")
)

// Persistent marks an entity that stays when the scene changes.
var Persistent = describeFlag(components.Persistent, "persistent")

var _ = describe(Component[components.TagsData]{
	Type: components.Tags,
	keys: func(r *prefabReader, set *components.TagsData) keys {
		return keys{"tags": func(v *Value) {
			r.prefab.Tags, *set = r.tags(v), components.TagsData{}
			for _, tag := range r.prefab.Tags {
				set.Add(components.TagOf(tag.Name))
			}
		}}
	},
})

func (b *builder) tags(v *Value) []Ref {
	var tags []Ref
	for _, tag := range b.words(v) {
		switch {
		case slices.ContainsFunc(tags, func(other Ref) bool { return other.Name == tag.Name }):
		case len(tags) == MaxTags:
			b.log.Errorf(tag.At, "there are too many tags: an entity can have %d", MaxTags)
			return tags
		default:
			tags = append(tags, tag)
		}
	}
	return tags
}
