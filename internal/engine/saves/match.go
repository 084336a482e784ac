package saves

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/vm/fix"
)

// mostComparisons bounds the pairs that are compared one by one.
const mostComparisons = 1 << 20

// match finds the placement that each entry has become in a catalog.
func (all *sceneEntries) match(c *catalog.Catalog) {
	for _, was := range all.scenes {
		if scene, exists := c.Scene(was.name); exists {
			m := matcher{old: all.entries[was.start:was.end], now: entriesOf(scene.Scene), first: scene.First}
			m.run()
			continue
		}
		for i := was.start; i < was.end; i++ {
			all.entries[i].sceneGone = true
		}
	}
}

// matcher pairs the entries of two versions of a scene, the surest pairs first.
// Only entries of one kind are paired.
type matcher struct {
	old, now []entry
	// first is the number of the placement of now[0].
	first int32
}

// entryKey is the part of an entry that a pass compares.
type entryKey struct {
	kind, id string
	live     bool
	at       fix.Vec
	traits   uint64
}

func (e *entry) key(withPlace, withTraits bool) entryKey {
	key := entryKey{kind: e.kind, id: e.id, live: e.live}
	if withPlace && e.id == "" {
		key.at = e.at
	}
	if withTraits && e.id == "" {
		for _, t := range e.traits {
			key.traits = key.traits*1099511628211 + uint64(t.Key)<<32 + uint64(t.Value)
		}
	}
	return key
}

func (m *matcher) run() {
	every := func(*entry) bool { return true }
	m.pairEqual(func(e *entry) entryKey { return e.key(true, true) }, every)
	m.pairSimilar()
	// What is left are the cells of grids, and entries too many to compare one by one.
	m.pairEqual(func(e *entry) entryKey { return e.key(true, false) }, every)
	// A cell that lost its entity is not taken to have moved: the new cell should get one.
	m.pairEqual(func(e *entry) entryKey { return e.key(false, true) }, func(e *entry) bool { return e.hasEntity })
	// An object that was cut and pasted, or whose map was renamed, has another id, and a cell may have become an object.
	m.pairEqual(func(e *entry) entryKey { return entryKey{kind: e.kind, at: e.at} }, every)
	// The only one of its prefab, such as a hero, is known wherever it is put.
	before, after := countKinds(m.old), countKinds(m.now)
	m.pairEqual(func(e *entry) entryKey { return entryKey{kind: e.kind} }, func(e *entry) bool {
		return e.hasEntity && before[e.kind] == 1 && after[e.kind] == 1 && !strings.HasPrefix(e.kind, ":")
	})
}

func countKinds(entries []entry) map[string]int {
	counts := map[string]int{}
	for _, e := range entries {
		counts[e.kind]++
	}
	return counts
}

func (m *matcher) pair(old, now int) {
	m.old[old].placement = m.first + int32(now)
	m.now[now].placement = m.old[old].placement
}

// pairEqual pairs, in order, the entries that have the same key.
func (m *matcher) pairEqual(keyOf func(*entry) entryKey, wanted func(old *entry) bool) {
	free := map[entryKey][]int{}
	for i := range m.now {
		if e := &m.now[i]; e.placement == 0 {
			key := keyOf(e)
			free[key] = append(free[key], i)
		}
	}
	for i := range m.old {
		if e := &m.old[i]; e.placement == 0 && wanted(e) {
			if key := keyOf(e); len(free[key]) > 0 {
				m.pair(i, free[key][0])
				free[key] = free[key][1:]
			}
		}
	}
}

// pairSimilar pairs the [[entity]] entries that were edited or moved, the most alike first.
// Last come those with little in common: an entity that should have gone does less harm than a lost hero.
func (m *matcher) pairSimilar() {
	unpaired := func(entries []entry) (places []int) {
		for i, e := range entries {
			if e.placement == 0 && !e.live && e.id == "" {
				places = append(places, i)
			}
		}
		return places
	}
	old, now := unpaired(m.old), unpaired(m.now)
	if int64(len(old))*int64(len(now)) > mostComparisons {
		return
	}
	type candidate struct {
		old, now, score int
		distance        int64
	}
	var candidates, doubtful []candidate
	for _, i := range old {
		for _, j := range now {
			was, is := &m.old[i], &m.now[j]
			if was.kind != is.kind {
				continue
			}
			if score, alike := likeness(was, is); alike {
				candidates = append(candidates, candidate{i, j, score, distance(was.at, is.at)})
			} else if was.isVariant() && was.hasEntity { // the entity of a plain prefab stays in any case
				doubtful = append(doubtful, candidate{i, j, score, distance(was.at, is.at)})
			}
		}
	}
	pairBest := func(candidates []candidate, areDoubtful bool) {
		slices.SortStableFunc(candidates, func(a, b candidate) int {
			return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.distance, b.distance))
		})
		for _, c := range candidates {
			if m.old[c.old].placement == 0 && m.now[c.now].placement == 0 {
				m.pair(c.old, c.now)
				m.old[c.old].doubtful = areDoubtful
			}
		}
	}
	pairBest(candidates, false)
	pairBest(doubtful, true)
}

// likeness scores two entries of one kind. One may be an edit of the other if it stands in
// the same place, or keeps more than half of the values, or only adds to them.
func likeness(old, now *entry) (score int, alike bool) {
	same := 0
	for _, t := range old.traits {
		at, found := slices.BinarySearchFunc(now.traits, t.Key, func(t content.Trait, key uint32) int { return cmp.Compare(t.Key, key) })
		if found && now.traits[at] == t {
			same++
		}
	}
	most := max(len(old.traits), len(now.traits))
	if score = 3*same - (most - same); old.at == now.at {
		return score + 3, true
	}
	return score, 2*same > most || most == 0 || same > 0 && same == len(old.traits)
}

func distance(a, b fix.Vec) int64 {
	x, y := int64(a.X)-int64(b.X), int64(a.Y)-int64(b.Y)
	return max(x, -x) + max(y, -y)
}
