package content

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/spell"
	"github.com/tapir/tapir/vm/fix"
)

// As converts v to a script's value of type t. Its error is a diag.List that points into v.
func (v Value) As(t *types.Type) (types.Value, error) {
	var log source.Log
	result := types.Value{Words: make([]int32, t.Words)}
	(&decoder{log: &log}).store(&v, t, &result, 0)
	return result, log.List().Err()
}

// Equal reports whether v and w were written alike, apart from layout.
func (v Value) Equal(w Value) bool {
	return v.kind == w.kind && v.text == w.text &&
		slices.EqualFunc(v.items, w.items, func(a, b *Value) bool { return a.Equal(*b) }) &&
		slices.EqualFunc(v.entries, w.entries, func(a, b entry) bool { return a.key == b.key && a.value.Equal(*b.value) })
}

// decoder reads Values as Go values. After reporting a mistake it gives a
// harmless stand-in, so that one pass finds every mistake.
type decoder struct {
	log     *source.Log
	speller spell.Speller
}

func (d *decoder) nearest(word string, candidates []string) string {
	return d.speller.Nearest(word, slices.Values(candidates))
}

// is reports whether v is of a kind, and complains if not.
func (d *decoder) is(v *Value, kind unstable.Kind, wanted string) bool {
	if v.kind != kind {
		d.mismatch(v, wanted)
	}
	return v.kind == kind
}

func (d *decoder) mismatch(v *Value, wanted string) {
	found := "a date or time"
	switch v.kind {
	case unstable.String:
		found = "text"
	case unstable.Bool, unstable.Integer, unstable.Float:
		found = "`" + v.text + "`"
	case unstable.Array:
		found = "a list of " + strconv.Itoa(len(v.items))
	case unstable.Table:
		found = "a table"
	}
	d.log.Errorf(v.At, "expected %s, found %s", wanted, found)
}

func (d *decoder) boolean(v *Value) bool {
	return d.is(v, unstable.Bool, "`true` or `false`") && v.text == "true"
}

func (d *decoder) text(v *Value) string {
	if !d.is(v, unstable.String, "text in quotes") {
		return ""
	}
	if v.badEscape {
		d.log.Errorf(v.At, "this text has an unknown escape").Helpf("write a backslash as `\\\\`")
	}
	return v.text
}

func (d *decoder) integer(v *Value, least, most int64) int64 {
	if !d.is(v, unstable.Integer, "a whole number") {
		return least
	}
	n, err := strconv.ParseInt(v.text, 0, 64)
	if err != nil || n < least || n > most {
		d.log.Errorf(v.At, "%s is out of range: expected a number from %d to %d", v.text, least, most)
		return least
	}
	return n
}

func (d *decoder) between(v *Value, least, most int32) int32 {
	return int32(d.integer(v, int64(least), int64(most)))
}

// fixLimit is the least whole number too large for a fix.
const fixLimit = math.MaxInt32/int32(fix.One) + 1

// number truncates as a script's literal does. Scaling by 256 is exact in
// floating point, so every platform gets the same bits.
func (d *decoder) number(v *Value) fix.Fix {
	if v.kind == unstable.Integer {
		return fix.FromInt(d.between(v, -fixLimit, fixLimit-1))
	}
	if !d.is(v, unstable.Float, "a number") {
		return fix.One
	}
	f, err := strconv.ParseFloat(strings.ReplaceAll(v.text, "_", ""), 64)
	if err != nil || math.IsNaN(f) || math.Abs(f) >= float64(fixLimit) {
		d.log.Errorf(v.At, "%s is out of range: expected a number between -%d and %[2]d", v.text, fixLimit)
		return fix.One
	}
	return fix.Fix(f * float64(fix.One))
}

func (d *decoder) list(v *Value, wanted string) []*Value {
	d.is(v, unstable.Array, wanted)
	return v.items
}

// store writes v as a t, from a word of into onward.
func (d *decoder) store(v *Value, t *types.Type, into *types.Value, offset int32) {
	switch v = v.suitedTo(t); t.Kind {
	case types.KindInt:
		into.Words[offset] = d.between(v, math.MinInt32, math.MaxInt32)
	case types.KindFix:
		into.Words[offset] = int32(d.number(v))
	case types.KindBool:
		if d.boolean(v) {
			into.Words[offset] = 1
		}
	case types.KindString:
		into.Words[offset] = into.Intern(d.text(v))
	case types.KindArray:
		if v.kind != unstable.Array || len(v.items) != int(t.Len) {
			d.mismatch(v, "a list of "+strconv.Itoa(int(t.Len))+" for `"+t.String()+"`")
			return
		}
		for i, item := range v.items {
			d.store(item, t.Elem, into, offset+int32(i)*t.Elem.Words)
		}
	case types.KindStruct:
		d.storeStruct(v, t, into, offset)
	case types.KindEnum:
		into.Words[offset] = d.member(v, t)
	case types.KindList:
		word := d.storeItems(d.list(v, "a list for `"+t.String()+"`"), t, into) // which may move into.Words
		into.Words[offset] = word
	case types.KindMap:
		word := d.storeItems(d.keysAndValues(v, t), t, into)
		into.Words[offset] = word
	default:
		d.log.Errorf(v.At, "a `%v` can't be given in a file", t)
	}
}

func (d *decoder) storeStruct(v *Value, t *types.Type, into *types.Value, offset int32) {
	names := make([]string, len(t.Fields))
	readers := keys{}
	for i, field := range t.Fields {
		names[i] = field.Name
		readers[field.Name] = func(part *Value) { d.store(part, field.Type, into, offset+field.Offset) }
	}
	switch {
	case v.kind == unstable.Table:
		d.table(v, readers)
	case v.kind == unstable.Array && len(v.items) == len(names):
		for i, item := range v.items {
			readers[names[i]](item)
		}
	default:
		d.mismatch(v, "a `"+t.Name+"`, written `["+strings.Join(names, ", ")+"]`")
	}
}
