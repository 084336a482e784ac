package content

import (
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tapir/tapir/internal/systems/spatial"
	"github.com/tapir/tapir/vm/fix"
)

// grid reads one [[grid]].
func (r *sceneReader) grid(table *Value) {
	var first, cell fix.Vec
	var rows []*Value
	legend := map[rune]*Prefab{}
	r.table(table, keys{
		"at":     into(&first, r.vector),
		"cell":   into(&cell, r.vector),
		"legend": func(v *Value) { r.readLegend(v, legend) },
		"rows":   func(v *Value) { rows = r.list(v, "a list of texts, one for each row") },
	})
	for _, needed := range []string{"cell", "legend", "rows"} {
		if table.byKey[needed] == nil {
			if !table.misspelt {
				r.log.Errorf(table.At, "a grid needs `%s`", needed)
			}
			return
		}
	}
	columns := 0
	for y, row := range rows {
		letters := []rune(r.text(row))
		columns = max(columns, len(letters))
		for x, letter := range letters {
			at := first.Add(fix.Vec{X: cell.X * fix.Fix(x), Y: cell.Y * fix.Fix(y)})
			if prefab, known := legend[letter]; known {
				r.place(Placement{Prefab: prefab, At: at, Placed: true, Count: 1, Live: true}, row.At)
			} else if letter != ' ' && letter != '.' {
				r.log.Errorf(row.At, "`%c` is not in the legend", letter)
				break
			}
		}
	}
	if ground := &r.scene.Ground; !ground.hasGrid && len(ground.Maps) == 0 {
		ground.hasGrid, ground.Paths = true, spatial.NewCentredGrid(first, cell, columns, len(rows))
	}
}

func (r *sceneReader) readLegend(table *Value, legend map[rune]*Prefab) {
	for _, e := range r.entries(table) {
		letter, size := utf8.DecodeRuneInString(e.key)
		if size == 0 || size != len(e.key) {
			r.log.Errorf(e.at, "a legend's key is one character")
		}
		if e.value.kind == unstable.Table {
			legend[letter] = r.template(e.value, keys{})
		} else if legend[letter] = r.prefab(e.value); e.value.text == "" {
			r.log.Errorf(e.at, "`%s` needs the name of a prefab", e.key)
		}
	}
}
