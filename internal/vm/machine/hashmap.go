package machine

import (
	"hash/maphash"
	"slices"
)

// A map's block is its entries in the order in which they were added. Each item also
// lends a word to the hash table, which so has a chain for every item that there is room
// for. A link is where an entry starts in the block, plus one; 0 ends a chain.
const (
	// entryHead links to the first entry whose key hashes to this item.
	entryHead = iota
	// entryNext links to the next entry of this entry's chain, or is removedEntry.
	entryNext
	// entryKey is where the key starts. The value follows it.
	entryKey

	removedEntry = -1
)

var keySeed, keyFactor = maphash.String(hashSeed, "seed"), maphash.String(hashSeed, "factor") | 1

// mixed adds a word to a hash.
func mixed(hash uint64, word int32) uint64 {
	hash = (hash + uint64(uint32(word))) * keyFactor
	return (hash ^ hash>>32) * 0x9E3779B97F4A7C15
}

// chainOf returns where, in the block, the head of the chain for a hash is.
func (c *collection) chainOf(hash uint64) int32 {
	return int32(hash>>32*uint64(uint32(c.room))>>32) * c.width
}

func hashOfKey(key []int32) uint64 {
	hash := keySeed
	for _, word := range key {
		hash = mixed(hash, word)
	}
	return hash
}

func (h *heap) block(c *collection) []int32 { return h.collections.items[c.at : c.at+c.room*c.width] }

// findEntry returns the entry with a key and the link that leads to it, or nil.
func (h *heap) findEntry(c *collection, key []int32) (entry []int32, link *int32) {
	if c.count == 0 {
		return nil, nil
	}
	block := h.block(c)
	for link = &block[c.chainOf(hashOfKey(key))]; *link != 0; link = &entry[entryNext] {
		entry = block[*link-1:][:c.width]
		if slices.Equal(entry[entryKey:entryKey+len(key)], key) {
			return entry, link
		}
	}
	return nil, nil
}

// addEntry adds a key that is missing to a map that has room, and returns its entry.
func (h *heap) addEntry(c *collection, key []int32) []int32 {
	block, start := h.block(c), c.used*c.width
	entry, head := block[start:start+c.width], &block[c.chainOf(hashOfKey(key))]
	copy(entry[entryKey:], key)
	entry[entryNext], *head = *head, start+1
	c.count, c.used = c.count+1, c.used+1
	return entry
}

// removeEntry keeps a map's gaps in proportion to its length, so that going
// over its entries takes time by that length.
func (h *heap) removeEntry(c *collection, entry []int32, link *int32) {
	const toleratedGaps = 32
	*link, entry[entryNext] = entry[entryNext], removedEntry
	if c.count--; c.used > 2*c.count+toleratedGaps {
		c.shrinkTo(2 * c.used)
		h.closeEntryGaps(c)
	}
}

func (c *collection) shrinkTo(room int32) { c.room, c.paid = min(c.room, room), min(c.paid, room) }

func (h *heap) clearMap(c *collection) {
	c.shrinkTo(2*c.used + 4)
	c.count, c.used = 0, 0
	h.linkEntries(c)
}

// closeEntryGaps moves a map's entries together, and builds its chains again.
func (h *heap) closeEntryGaps(c *collection) {
	if c.used > c.count {
		block := h.collections.items[c.at:]
		for i := range c.used {
			if entry := h.item(c, i); entry[entryNext] != removedEntry {
				block = block[copy(block, entry):]
			}
		}
		c.used = c.count
	}
	h.linkEntries(c)
}

// linkEntries builds the chains of a map that has no gaps and no key twice.
func (h *heap) linkEntries(c *collection) {
	block, keyWords := h.block(c), c.of.Key.Words
	for at := 0; at < len(block); at += int(c.width) {
		block[at+entryHead] = 0
	}
	for at, end := int32(0), c.used*c.width; at < end; at += c.width {
		head := &block[c.chainOf(hashOfKey(block[at+entryKey:at+entryKey+keyWords]))]
		block[at+entryNext], *head = *head, at+1
	}
}

// linkUntrustedEntries is linkEntries for a map from outside, which may have a key
// twice. Such a key keeps its first place and its last value.
func (h *heap) linkUntrustedEntries(c *collection) {
	given := c.used
	c.count, c.used = 0, 0
	h.linkEntries(c)
	for i := range given {
		item := h.item(c, i)[entryKey:]
		entry, _ := h.findEntry(c, item[:c.of.Key.Words])
		if entry == nil {
			entry = h.addEntry(c, item[:c.of.Key.Words])
		}
		copy(entry[entryKey:], item)
	}
}
