package machine

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// A list or map in a property lives on the heap, where the script shares it like any
// other, and the host's column holds a copy. The two are compared around each tick:
// what the host changed comes in before it as a new list, and what the script changed
// goes out after it.

// collectionWord is a word of the properties that is a list or map.
type collectionWord struct {
	word     int32
	of       *types.Type
	property *bytecode.Property
	// isReadOnly is set if the script has no code that changes it or anything in it.
	isReadOnly bool
	// codec is nil if the column holds packed values.
	codec ColumnCodec
}

// heldProperty is the instance's side of a collectionWord.
type heldProperty struct {
	// word is 0 until the host's value has come in.
	word int32
	// These are the hashes of the two sides when they last agreed. They may differ:
	// a Go map does not keep the order of its keys.
	hostHash, ownHash uint64
	// hostText stands for hostHash in a column of packed values. Go compares a string with itself at once.
	hostText string
	// wordsHash is that of its words as they lay on the heap then. It holds while isPublished: until
	// the property is assigned, or a collection of garbage lets words stand for other objects.
	wordsHash   uint64
	isPublished bool
	// copyBytes is what the host's copy counts for.
	copyBytes int64
}

// copier carries lists and maps between instances and their columns, in memory that it reuses.
type copier struct {
	value  types.Value
	packed []byte
}

// hostHash returns the hash of what is in a column. With a codec, that is also left in c.value.
func (c *copier) hostHash(row Row, w *collectionWord) (uint64, error) {
	if w.codec == nil {
		return maphash.String(hashSeed, *row.packed(w)), nil
	}
	c.value.Reset()
	if err := row.appendCollection(&c.value, w); err != nil {
		return 0, err
	}
	return c.hashValue(w), nil
}

func (c *copier) hashValue(w *collectionWord) uint64 {
	c.packed = c.value.AppendPacked(c.packed[:0], w.of, types.PackedByInstance)
	return maphash.Bytes(hashSeed, c.packed)
}

// hostChanged reports whether the host has changed a list or map, and if so leaves it in c.value.
func (c *copier) hostChanged(in *Instance, row Row, i int) (changed bool, err error) {
	w := &row.collections[i]
	held := cmp.Or(in.heap, &noHeap).collections.properties
	isHeld := i < len(held) && held[i].word != 0
	if w.codec != nil {
		hash, err := c.hostHash(row, w)
		return err == nil && (!isHeld || held[i].hostHash != hash), err
	}
	if text := row.packed(w); isHeld && held[i].hostText == *text {
		return false, nil
	}
	c.value.Reset()
	err = row.appendCollection(&c.value, w)
	for j, s := range c.value.Strings {
		c.value.Strings[j] = strings.Clone(s) // or a short one would keep the whole alive
	}
	return true, err
}

// packed returns the place of a list or map that has no codec.
func (r Row) packed(w *collectionWord) *string { return r.slots[w.word].text(uintptr(r.Index)) }

// hashWords adds to a hash the words of a list or map, and of those inside it. It stops once it has used up room bytes.
func (h *heap) hashWords(hash uint64, word int32, room *int64) uint64 {
	c := h.collection(word)
	if *room -= collectionBytes(c.of, c.count); *room < 0 {
		return 0
	}
	hash = mixed(hash, c.count) ^ maphash.Bytes(hashSeed, bytesOf(h.collections.items[c.at:][:c.span()*c.width]))
	if c.of.Elem.HasCollections {
		h.eachRef(*c, func(at int32, scalar *types.Type) {
			if scalar.IsCollection() {
				hash = h.hashWords(hash, h.collections.items[at], room)
			}
		})
	}
	return hash
}

// isUnchanged reports whether the host's copy is still good, far sooner than making another would tell.
func (h *heap) isUnchanged(held *heldProperty, w *collectionWord) bool {
	room := held.copyBytes
	return held.isPublished && (w.isReadOnly || h.hashWords(0, held.word, &room) == held.wordsHash && room >= 0)
}

func (in *Instance) heldProperty(b *Binding, i int) *heldProperty {
	store := in.ownHeap().ownCollections()
	store.properties = zeroExtended(store.properties, len(b.collections))
	return &store.properties[i]
}

// adopt makes c.value the script's list or map.
func (c *copier) adopt(in *Instance, row Row, i int) {
	w, held := &row.collections[i], in.heldProperty(row.Binding, i)
	held.word = collectionKind{}.importWord(in, c.value, c.value.Words[0], w.of)
	held.hostHash, _ = c.hostHash(row, w)
	held.ownHash, held.isPublished = held.hostHash, false
	if w.codec == nil {
		held.hostText = *row.packed(w)
	}
}

// publish gives the host a copy, of some bytes, of a list or map that the script has changed.
func (c *copier) publish(in *Instance, row Row, i int, bytes int64) (err error) {
	w, held := &row.collections[i], in.heldProperty(row.Binding, i)
	in.heap.bytes += bytes - held.copyBytes
	held.copyBytes = bytes
	exporter{in: in, to: &c.value, isBrief: true}.value([]int32{held.word}, w.of)
	hash := c.hashValue(w)
	if hash == held.ownHash {
		return nil
	}
	if w.codec == nil {
		held.ownHash, held.hostText = hash, string(c.packed)
		*row.packed(w) = held.hostText
		return nil
	}
	in.export(&c.value, []int32{held.word}, w.of)
	if err = row.storeCollection(c.value, w); err == nil {
		held.ownHash = hash
		held.hostHash, err = c.hostHash(row, w)
	}
	return err
}

// takeInProperties runs before a tick.
func (r *Runner) takeInProperties() {
	in, row := r.in, r.properties()
	r.flags |= holdsProperties
	for i := range row.collections {
		w := &row.collections[i]
		changed, err := r.copier.hostChanged(in, row, i)
		switch {
		case err != nil:
			r.propertyFault(w, FaultExtern, err)
		case !changed:
		case r.fitsBetweenTasks(in.importBytes(r.copier.value, w.of)):
			r.copier.adopt(in, row, i)
		default:
			r.propertyFault(w, FaultMemoryLimit, fmt.Errorf("it was set to more than the script has room for, in %s", byteSize(r.limits.Bytes)))
			held := in.heldProperty(row.Binding, i)
			held.ownHash, held.isPublished = 0, false // so the host gets the script's value back
		}
		if held := in.heldProperty(row.Binding, i); held.word == 0 {
			held.word, _ = in.heap.addCollection(w.of, 0)
		}
	}
}

// publishProperties runs after a tick. What is too large to copy is emptied.
func (r *Runner) publishProperties() {
	in, row, limit := r.in, r.properties(), int64(r.limits.Bytes)
	room := limit
	for i := range row.collections {
		w, held := &row.collections[i], &in.heap.collections.properties[i]
		bytes, isUnchanged := held.copyBytes, held.copyBytes <= room && in.heap.isUnchanged(held, w)
		if !isUnchanged {
			bytes = in.copyBytes([]int32{held.word}, w.of, true, room)
		}
		r.issued += deepCopySteps(min(bytes, room))
		if room = max(room-bytes, 0); isUnchanged {
			continue
		}
		if more := bytes - held.copyBytes; more > 0 && (room == 0 || !r.fitsBetweenTasks(more)) {
			r.propertyFault(w, FaultMemoryLimit, fmt.Errorf(
				"with the copy that others read, the script would need more than %s, so it was emptied", byteSize(r.limits.Bytes)))
			r.flags |= ranAway
			held.word, _ = in.heap.addCollection(w.of, 0)
			bytes = types.CollectionBytes
		}
		err := r.copier.publish(in, row, i, bytes)
		if err != nil {
			r.propertyFault(w, FaultExtern, err)
		}
		held.wordsHash, held.isPublished = in.heap.hashWords(0, held.word, &bytes), err == nil
	}
}

// fitsBetweenTasks is reserveOnHeap for when no task is running, and does not fault.
func (r *Runner) fitsBetweenTasks(more int64) bool {
	r.collectIfDue(more)
	if !r.fits(more) {
		r.issued += r.freeAll() / 16
	}
	return r.fits(more)
}

// propertyFault reports a fault that belongs to no task, at the property's declaration.
func (r *Runner) propertyFault(w *collectionWord, kind FaultKind, cause error) {
	at := w.property.At
	fault := Fault{
		Row: int(r.row), Kind: kind, Message: fmt.Sprintf("property `%s`: %v", w.property.Name, cause),
		Trace: Trace{At: at, Stack: []StackFrame{{Func: r.in.program.Funcs[0].Name, At: at}}},
	}
	if kind == FaultExtern {
		fault.Cause = cause
	}
	r.Out.Faults = append(r.Out.Faults, fault)
}
