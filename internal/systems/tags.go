package systems

import (
	"iter"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
)

// RowRange is the rows of a table from Start up to End.
type RowRange struct{ Start, End int }

// TagRuns yields each tag of a table's entities with a run of rows that have it.
// The entities of a table mostly have the same tags, so the runs are few.
func TagRuns(t *store.Table) iter.Seq2[components.Tag, RowRange] {
	return func(yield func(components.Tag, RowRange) bool) {
		tags := store.Values[components.TagsData](t, components.Tags)
		var end int
		for start := 0; start < len(tags); start = end {
			end = start + alike(tags[start:])
			for _, tag := range tags[start].All() {
				if !yield(tag, RowRange{start, end}) {
					return
				}
			}
		}
	}
}

// alike returns how many at the start of a column have the tags of the first.
func alike(tags []components.TagsData) int {
	first := tags[0].List[:min(len(tags[0].All())+1, components.MaxTags)]
	for row := range tags {
		for i, tag := range first {
			if tags[row].List[i] != tag {
				return row
			}
		}
	}
	return len(tags)
}
