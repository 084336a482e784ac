package content

import (
	"image/color"
	"math"
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tapir/tapir/internal/lang/types"
)

func (b *builder) loadManifest(scenes map[string]string) {
	m := &b.Manifest
	*m = Manifest{Title: "Tapir", Width: 320, Height: 180, Background: color.NRGBA{A: 0xff}, Shared: map[string]Shared{}}
	if b.Files.top(GameFile) != nil {
		b.table(b.readTop(GameFile), keys{
			"title":      into(&m.Title, b.text),
			"id":         into(&m.ID, b.text),
			"icon":       into(&m.Icon, b.icon),
			"tools":      into(&m.Tools, b.boolean),
			"background": into(&m.Background, b.color),
			"screen": func(v *Value) {
				size := b.pixels(v)
				m.Width, m.Height = int32(size.X), int32(size.Y)
			},
			"scene":   func(v *Value) { m.Scene = lookUp(b, v, scenesFolder, ".toml", scenes) },
			"seed":    func(v *Value) { m.Seed = uint64(b.integer(v, 0, math.MaxInt64)) },
			"actions": b.addActions,
			"shared":  b.addShared,
		})
	}
	for _, mod := range b.Mods {
		if mod.actions != nil {
			b.addActions(mod.actions)
		}
		if mod.shared != nil {
			b.addShared(mod.shared)
		}
	}
}

// addActions declares actions, or gives those already declared more controls.
func (b *builder) addActions(table *Value) {
	actions := &b.Manifest.Actions
	for _, e := range b.entries(table) {
		i := slices.IndexFunc(*actions, func(a Action) bool { return a.Name == e.key })
		if i < 0 {
			if i = len(*actions); i == MaxActions {
				b.log.Errorf(e.at, "there are too many actions: the limit is %d", MaxActions)
				return
			}
			*actions = append(*actions, Action{Name: e.key})
		}
		action := &(*actions)[i]
		for _, control := range b.words(e.value) {
			if !slices.Contains(Controls(), control.Name) {
				b.log.Errorf(control.At, "there is no key or button `%s`", control.Name).Suggest(b.nearestControl(control.Name))
			} else if !slices.Contains(action.Controls, control.Name) {
				action.Controls = append(action.Controls, control.Name)
			}
		}
	}
}

func (b *builder) nearestControl(name string) string {
	otherNames := map[string]string{"Return": "Enter", "Esc": "Escape", "Ctrl": "Control", " ": "Space"}
	for _, guess := range []string{otherNames[name], "Arrow" + name, "Digit" + name} {
		if slices.Contains(Controls(), guess) {
			return guess
		}
	}
	return b.nearest(name, Controls())
}

func (b *builder) addShared(table *Value) {
	for _, e := range b.entries(table) {
		if len(b.Manifest.Shared) == MaxShared {
			b.log.Errorf(e.at, "there are too many shared values: the limit is %d", MaxShared)
			return
		}
		t, shared := types.Int, Shared{Type: "int"}
		switch e.value.kind {
		case unstable.Integer:
		case unstable.Float:
			t, shared.Type = types.Fix, "fix"
		case unstable.Bool:
			t, shared.Type = types.Bool, "bool"
		case unstable.Array:
			t, shared.Type = types.ArrayOf(types.Fix, 2), "fix2"
		case unstable.String:
			if len(e.value.text) > MaxSharedText {
				b.log.Errorf(e.value.At, "this text is %d bytes long: the limit is %d", len(e.value.text), MaxSharedText)
			}
			b.Manifest.Shared[e.key] = Shared{Type: "string", Text: b.text(e.value)}
			continue
		default:
			b.mismatch(e.value, "a number, a text, `true`, `false` or `[x, y]`")
			continue
		}
		b.store(e.value, t, &types.Value{Words: shared.Words[:]}, 0)
		b.Manifest.Shared[e.key] = shared
	}
}
