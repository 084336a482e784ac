package saves

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/ecs/store"
)

// orderSection lists the entities in the order in which they were made. Without it, that is the order of their indexes.
const orderSection = "order of making"

func encodeOrder(w *store.World) []byte {
	indexes := make([]store.Entity, 0, w.Len())
	for _, t := range w.Tables {
		indexes = append(indexes, t.Entities...)
	}
	slices.SortFunc(indexes, func(a, b store.Entity) int { return cmp.Compare(w.Made(a), w.Made(b)) })
	if slices.IsSortedFunc(indexes, func(a, b store.Entity) int { return cmp.Compare(a.Index, b.Index) }) {
		return nil
	}
	var out wire.Writer
	out.Count(len(indexes))
	last := int32(0)
	for _, e := range indexes {
		out.Int(int64(e.Index - last))
		last = e.Index
	}
	return out.Data
}

func decodeOrder(data []byte, h *store.Handles) error {
	for i := range h.Births {
		h.Made++
		h.Births[i].Order = h.Made
	}
	if data == nil {
		return nil
	}
	r, last := wire.NewReader(data), int64(0)
	for n := r.Count(); n > 0; n-- {
		if last += r.Int(-last, int64(len(h.Births))-1-last); r.Err() != nil {
			break
		}
		h.Made++
		h.Births[last].Order = h.Made
	}
	return r.End()
}
