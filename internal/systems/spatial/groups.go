package spatial

import "maps"

// Groups holds a value for each key, such as a grid for each tag, and keeps
// their memory from one tick to the next. The zero value is empty.
type Groups[K comparable, V any] struct {
	all map[K]*group[V]
	// round counts the calls of Reset. A group that was last filled in an earlier one is empty.
	round   uint64
	filled  int
	lastKey K
	last    *group[V]
}

type group[V any] struct {
	value V
	round uint64
}

// Reset empties every group, and forgets unused ones once they are many.
func (g *Groups[K, V]) Reset() {
	const spare = 1024
	if len(g.all) > g.filled+spare {
		maps.DeleteFunc(g.all, func(_ K, each *group[V]) bool { return each.round != g.round })
	}
	g.round, g.filled, g.last = g.round+1, 0, nil
}

// Fill returns a key's value to add to. If stale, it still holds what it did before Reset.
func (g *Groups[K, V]) Fill(key K) (value *V, stale bool) {
	if g.last != nil && g.lastKey == key {
		return &g.last.value, false
	}
	found := g.all[key]
	if stale = found == nil || found.round != g.round; stale {
		g.filled++
	}
	if found == nil {
		if g.all == nil {
			g.all = map[K]*group[V]{}
		}
		found = new(group[V])
		g.all[key] = found
	}
	found.round, g.lastKey, g.last = g.round, key, found
	return &found.value, stale
}

// Get returns a key's value, or nil if it was not filled since Reset. It is safe beside other calls of Get.
func (g *Groups[K, V]) Get(key K) *V {
	if found := g.all[key]; found != nil && found.round == g.round {
		return &found.value
	}
	return nil
}
