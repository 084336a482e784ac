package content

import (
	"encoding/hex"
	"image"
	"image/color"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tapir/tapir/vm/fix"
)

// keys says how to read each key that a table may have.
type keys map[string]func(*Value)

// into makes the reader of a key from a place and a way to decode.
func into[T any](place *T, decode func(*Value) T) func(*Value) {
	return func(v *Value) { *place = decode(v) }
}

func (d *decoder) entries(v *Value) []entry {
	d.is(v, unstable.Table, "a table")
	return v.entries
}

// table reads the keys of v in the order of the file.
func (d *decoder) table(v *Value, known keys) {
	for _, e := range d.entries(v) {
		if read := known[e.key]; read != nil {
			read(e.value)
			continue
		}
		v.misspelt = true
		names := slices.Sorted(maps.Keys(known))
		problem := d.log.Errorf(e.at, "unknown key `%s`", e.key).Suggest(d.nearest(e.key, names))
		if problem.Help == "" {
			problem.Helpf("the keys here are: %s", strings.Join(names, ", "))
		}
	}
}

// pair returns the two values of `[x, y]` or `{ x = ..., y = ... }`.
func (d *decoder) pair(v *Value) (x, y *Value, ok bool) {
	if len(v.items) == 2 {
		return v.items[0], v.items[1], true
	}
	if x, y = v.byKey["x"], v.byKey["y"]; x != nil && y != nil && len(v.entries) == 2 {
		return x, y, true
	}
	d.mismatch(v, "two numbers, as in `[16, 8]`")
	return nil, nil, false
}

func (d *decoder) vector(v *Value) fix.Vec {
	x, y, ok := d.pair(v)
	if !ok {
		return fix.Vec{X: fix.One, Y: fix.One}
	}
	return fix.Vec{X: d.number(x), Y: d.number(y)}
}

// extent is a vector with no part below zero.
func (d *decoder) extent(v *Value) fix.Vec {
	size := d.vector(v)
	if size.X < 0 || size.Y < 0 {
		d.log.Errorf(v.At, "a size can't be negative")
	}
	return size
}

// pixels reads a width and a height, each from 1 to maxSide.
func (d *decoder) pixels(v *Value) image.Point {
	x, y, ok := d.pair(v)
	if !ok {
		return image.Pt(1, 1)
	}
	return image.Pt(int(d.between(x, 1, maxSide)), int(d.between(y, 1, maxSide)))
}

func (d *decoder) color(v *Value) color.NRGBA {
	const wanted = "a colour such as \"#ff8800\""
	if !d.is(v, unstable.String, wanted) {
		return color.NRGBA{}
	}
	digits, marked := strings.CutPrefix(v.text, "#")
	parts, err := hex.DecodeString(digits)
	if !marked || err != nil || len(parts) != 3 && len(parts) != 4 {
		d.log.Errorf(v.At, "expected %s, or \"#ff880080\" with opacity", wanted)
		return color.NRGBA{}
	}
	parts = append(parts, 0xff)
	return color.NRGBA{R: parts[0], G: parts[1], B: parts[2], A: parts[3]}
}

func (d *decoder) word(v *Value) Ref { return Ref{Name: d.text(v), At: v.At} }

// words reads a list of names, or one name alone.
func (d *decoder) words(v *Value) []Ref {
	items := []*Value{v}
	if v.kind != unstable.String {
		items = d.list(v, "a list of names, as in `[\"a\", \"b\"]`")
	}
	var words []Ref
	for _, item := range items {
		if word := d.word(item); word.Name != "" {
			words = append(words, word)
		} else if item.kind == unstable.String {
			d.log.Errorf(item.At, "a name can't be empty")
		}
	}
	return words
}

// path reads a path with either kind of slash. In "a\tile" the writer meant no tab.
func (d *decoder) path(v *Value) string {
	if !d.is(v, unstable.String, "a name in quotes") || v.text == "" {
		return ""
	}
	written := v.text
	if raw := v.At.Text(); raw[0] == '"' && strings.ContainsAny(written, "\b\t\n\f\r\x1b") {
		written = strings.Trim(raw, "\"\n")
	}
	return path.Clean(strings.ReplaceAll(written, `\`, "/"))
}
