package systems

import "github.com/tapir/tapir/components"

// RowRange is the rows of a table from Start up to End.
type RowRange struct{ Start, End int }

// TagRuns yields each tag of the rows' entities with a run of rows that have it.
// The entities of a table mostly have the same tags, so the runs are few.
func (r Rows) TagRuns(yield func(components.Tag, RowRange) bool) {
	tags := ValuesIn[components.TagsData](r, components.Tags)
	var end int
	for start := 0; start < len(tags); start = end {
		end = start + alike(tags[start:])
		for _, tag := range tags[start].All() {
			if !yield(tag, RowRange{r.Start + start, r.Start + end}) {
				return
			}
		}
	}
}

// alike returns how many at the start of a column have the tags of the first.
func alike(tags []components.TagsData) int {
	first := tags[0].List[:min(len(tags[0].All())+1, components.MaxTags)]
	a, b := tags[0].List[0], tags[0].List[1]
	for row := range tags {
		list := &tags[row].List
		if list[0] != a || list[1] != b {
			return row
		}
		for i := 2; i < len(first); i++ {
			if list[i] != first[i] {
				return row
			}
		}
	}
	return len(tags)
}
