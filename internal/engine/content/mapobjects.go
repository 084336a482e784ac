package content

import (
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
)

// addObjects makes entities, solids and marks of a layer's objects.
func (r *sceneReader) addObjects(l *Layer) {
	// Objects with the same fields share a template.
	variants := map[string]*Prefab{}
	for _, object := range l.Objects {
		if len(r.Templates) > maxTemplates || !r.maps.loader.Take(tilemap.PartQuota, int64(1+len(object.Points)+len(object.Fields)), object.At) {
			return
		}
		mark := r.addMark(l.Map, object)
		prefab := r.maps.prefab(object.Class)
		if prefab == nil {
			r.addSolidObject(l, object)
			continue
		}
		if fields := l.Map.table(object.Fields, object.At); len(fields.entries) > 0 {
			key := prefab.Name + fields.signature()
			if variants[key] == nil {
				variants[key] = r.addVariant(r.withFields(*prefab, fields), prefab, object.At)
			}
			prefab = variants[key]
		}
		placement := Placement{Prefab: prefab, At: mark.Centre, Placed: true, Count: 1, Live: true}
		if id := l.Map.key + "#" + object.ID; object.ID != "" && r.count("object "+id) == 1 {
			placement.ID = id
		}
		r.place(placement, object.At)
	}
}

func (r *sceneReader) withFields(prefab Prefab, fields *Value) Prefab {
	own := len(prefab.Properties)
	prefab.Properties = r.appendProperties(slices.Clip(prefab.Properties), nil, fields)
	for i := own; i < len(prefab.Properties); i++ {
		prefab.Properties[i].FromMap = true
	}
	return prefab
}

// addMark lets scripts find an object. Of several with one name they get the first.
func (r *sceneReader) addMark(m *Map, object *tilemap.Object) *Mark {
	mark, marks := &Mark{Centre: m.World(object.Box.Centre()), isNamed: true}, r.scene.Marks
	for _, point := range object.Points {
		mark.Path = append(mark.Path, m.World(point))
	}
	names := []string{object.Name}
	for _, field := range object.Fields {
		// LDtk's entities have no names but those that a field gives them.
		if strings.EqualFold(field.Name, "name") && field.Value.Kind == tilemap.String {
			names = append(names, field.Value.Text)
		}
	}
	for _, name := range names {
		if name != "" && (marks[name] == nil || !marks[name].isNamed) {
			marks[name] = mark
		}
	}
	if object.ID != "" && marks[object.ID] == nil {
		marks[object.ID] = &Mark{Centre: mark.Centre, Path: mark.Path}
	}
	return mark
}

// table returns some fields as the TOML that would say the same.
func (m *Map) table(fields []tilemap.Field, at source.Span) *Value {
	table := newTable(at)
	for _, field := range fields {
		// A class whose members all have their defaults is saved with none.
		if v := m.value(field); table.byKey[field.Name] == nil && (v.kind != unstable.Table || len(v.entries) > 0) {
			table.put(field.Name, field.At, v)
		}
	}
	return table
}

func (m *Map) value(field tilemap.Field) *Value {
	v := &Value{At: field.At, kind: unstable.String, text: field.Value.Text, loose: true}
	switch field.Value.Kind {
	case tilemap.Number:
		v.kind = unstable.Float
	case tilemap.Bool:
		v.kind = unstable.Bool
	case tilemap.Position:
		point := PointOf(m.World(field.Value.Point))
		v.kind = unstable.Array
		for _, part := range []float64{point.X, point.Y} {
			v.items = append(v.items, &Value{At: field.At, kind: unstable.Float, text: strconv.FormatFloat(part, 'f', -1, 64), loose: true})
		}
	case tilemap.List:
		v.kind = unstable.Array
		for _, item := range field.Value.Parts {
			v.items = append(v.items, m.value(item))
		}
	case tilemap.Table:
		return m.table(field.Value.Parts, field.At)
	}
	return v
}

// signature is the same for two values if they are [Value.Equal].
func (v *Value) signature() string {
	var text strings.Builder
	fmt.Fprintf(&text, "(%d%q", v.kind, v.text)
	for _, item := range v.items {
		text.WriteString(item.signature())
	}
	for _, e := range v.entries {
		fmt.Fprintf(&text, "%q%s", e.key, e.value.signature())
	}
	return text.String() + ")"
}

// suitedTo reads a map's field as the type of its property, if it can be. Editors
// have fewer types than scripts, and in Tiled a property is text until it is given one.
func (v *Value) suitedTo(t *types.Type) *Value {
	if !v.loose || v.kind == unstable.Array {
		return v
	}
	suited := *v
	number, err := strconv.ParseFloat(strings.TrimSpace(v.text), 64)
	switch {
	case t.Kind == types.KindString:
		suited.kind = unstable.String
	case t.Kind == types.KindBool && (v.text == "true" || v.text == "false"):
		suited.kind = unstable.Bool
	case t.Kind == types.KindInt && err == nil && number == math.Trunc(number):
		suited.kind, suited.text = unstable.Integer, strconv.FormatFloat(number, 'f', 0, 64)
	case t.Kind == types.KindFix && err == nil:
		suited.kind, suited.text = unstable.Float, strings.TrimSpace(v.text)
	case t.Kind == types.KindEnum && err == nil && number == math.Trunc(number) && number >= 0 && number < float64(len(t.Members)):
		suited.kind, suited.text = unstable.String, t.Members[int(number)] // Tiled can save an enum as its index
	case t.Kind == types.KindStruct && t.Name == "color" && v.kind == unstable.String:
		suited.readColor()
	}
	return &suited
}

// readColor turns an editor's #rrggbb or #aarrggbb into a table of the parts.
func (v *Value) readColor() {
	digits, marked := strings.CutPrefix(v.text, "#")
	parts, err := hex.DecodeString(digits)
	if len(parts) == 3 {
		parts = slices.Insert(parts, 0, math.MaxUint8)
	}
	if !marked || err != nil || len(parts) != 4 {
		return
	}
	*v = *newTable(v.At)
	for i, name := range []string{"alpha", "red", "green", "blue"} {
		v.put(name, v.At, &Value{At: v.At, kind: unstable.Integer, text: strconv.Itoa(int(parts[i]))})
	}
}
