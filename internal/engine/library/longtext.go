package library

import (
	"cmp"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/engine/font"
)

// A text that is too long for its component has its start there, and the whole in
// its prefab or in longTexts. The whole shows for as long as the component holds
// that start, so Go code that sets the component needs to know nothing of this.
// A second component would have changed the tables, and so the order and the hash,
// of every game that calls set_text.
const (
	// shortestStart is the least that a component holds of a long text, which is cut between characters.
	shortestStart = components.MaxText - utf8.UTFMax + 1
	// maxLongTexts is how many entities can have one that a script has set.
	maxLongTexts = 4096
)

type longText struct {
	entity ecs.Entity
	text   string
}

// longTextList is sorted by entity.
type longTextList []longText

// Scripts can't read a text back, so it decides nothing that a hash must catch.
var longTexts = newTopicState[longTextList]("long texts").unhashed()

func compareLongText(t longText, e ecs.Entity) int {
	return cmp.Or(cmp.Compare(t.entity.Index, e.Index), cmp.Compare(t.entity.Generation, e.Generation))
}

//nolint:unused // newTopicState finds it as a copier
func (list *longTextList) copyFrom(other *longTextList) { *list = append((*list)[:0], *other...) }

func (list *longTextList) bytes() (total int) {
	for _, t := range *list {
		total += len(t.text)
	}
	return total
}

func (list *longTextList) save(w *wire.Writer) {
	for _, t := range *list {
		writeInts(w, t.entity.Index, t.entity.Generation)
		w.Text(t.text)
	}
}

func (list *longTextList) load(r *wire.Reader) {
	for r.Len() > 0 && r.Err() == nil {
		t, count := longText{readEntity(r), r.Text()}, len(*list)
		if len(t.text) > content.MaxText || count == maxLongTexts || count > 0 && compareLongText((*list)[count-1], t.entity) >= 0 {
			r.Damaged("the long texts are too long, too many or out of order")
		}
		*list = append(*list, t)
	}
}

// MayBeLong reports whether a component may hold only the start of its entity's text.
func MayBeLong(shown *components.TextData) bool { return shown.Len >= shortestStart }

// AppendText appends the whole of the text that an entity's component holds, or starts.
func (rt *Runtime) AppendText(to []byte, e ecs.Entity, shown *components.TextData) []byte {
	if MayBeLong(shown) {
		if whole := rt.longTextOf(e); startsWith(whole, shown) {
			return append(to, whole...)
		}
	}
	return append(to, shown.Bytes[:shown.Len]...)
}

func startsWith(whole string, shown *components.TextData) bool {
	return shown != nil && font.Cut(whole, components.MaxText) == string(shown.Bytes[:shown.Len])
}

func (rt *Runtime) longTextOf(e ecs.Entity) string {
	list := *longTexts.of(rt)
	if i, found := slices.BinarySearchFunc(list, e, compareLongText); found {
		return list[i].text
	}
	if template := rt.world.Template(e); template != nil {
		return rt.catalog.Prefab(template).LongText
	}
	return ""
}

// noteLongText leaves the calling entity's text for keepLongTexts, unless that has it already.
func (c call) noteLongText(text []byte) {
	out, e := &c.outputs[c.Chunk()], c.Entity()
	if last := len(out.longTexts) - 1; last >= 0 && out.longTexts[last].entity == e {
		out.longTexts = out.longTexts[:last]
	}
	known := c.longTextOf(e)
	switch {
	case len(text) > content.MaxText:
		// One byte over stays, as the sign that it was cut.
		if known != string(font.Cut(text, content.MaxText)) {
			out.longTexts = append(out.longTexts, longText{e, string(text[:content.MaxText+1])})
		}
	case known != string(text) && (known != "" || len(text) > components.MaxText):
		out.longTexts = append(out.longTexts, longText{e, string(text)})
	}
}

func (rt *Runtime) keepLongTexts(out *output) {
	list := longTexts.of(rt)
	for _, t := range out.longTexts {
		if len(t.text) > content.MaxText {
			rt.warn(t.entity, fmt.Sprintf("a text was cut at the limit of %d bytes", content.MaxText))
			t.text = font.Cut(t.text, content.MaxText)
		}
		switch i, found := slices.BinarySearchFunc(*list, t.entity, compareLongText); {
		case found:
			(*list)[i] = t
		case len(*list) < maxLongTexts:
			*list = slices.Insert(*list, i, t)
		default:
			rt.warn(t.entity, fmt.Sprintf("a text was cut at %d bytes, since %d entities have longer ones already", components.MaxText, maxLongTexts))
		}
	}
	clear(out.longTexts)
	out.longTexts = out.longTexts[:0]
}

// dropLongTexts forgets those whose entity is gone, or shows another text.
func (rt *Runtime) dropLongTexts() {
	list := longTexts.of(rt)
	*list = slices.DeleteFunc(*list, func(t longText) bool { return !startsWith(t.text, components.Text.Get(rt.world.ECS, t.entity)) })
}
