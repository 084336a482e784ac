package library

import (
	"cmp"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
)

// Components returns the engine's own, which every game knows.
func Components() []ecs.Component {
	return []ecs.Component{
		components.Look, components.Sprite, components.Text, components.Collider,
		components.Tags, components.RunsPaused, components.Persistent, components.Position, components.Velocity,
	}
}

// Furnish gives a template just the components that its prefab or its script uses.
func Furnish(prefab *content.Prefab, program *bytecode.Program) *store.Table {
	var needed []*store.Component
	need := func(c ecs.Component, wanted bool) {
		if wanted {
			needed = append(needed, store.ComponentOf(c))
		}
	}
	need(components.Look, prefab.Look != content.DefaultLook || mentionsVisible(prefab, program))
	need(components.Sprite, prefab.Sprite.Name != "")
	need(components.Text, prefab.Text != "")
	need(components.Collider, prefab.Collider != nil)
	need(components.Tags, len(prefab.Tags) > 0)
	need(components.RunsPaused, prefab.RunsPaused)
	need(components.Persistent, prefab.Persistent)
	for _, declared := range cmp.Or(program, new(bytecode.Program)).Externs {
		for _, c := range allFunctions()[declared.Name].needs {
			need(c, declared.InLibrary)
		}
	}
	row := store.NewTemplate(needed...)
	fill(row, components.Look, prefab, lookOf)
	fill(row, components.Sprite, prefab, spriteOf)
	fill(row, components.Text, prefab, textOf)
	fill(row, components.Collider, prefab, colliderOf)
	fill(row, components.Tags, prefab, tagsOf)
	return row
}

// mentionsVisible reports whether the look will be there for its property, in which case it must not start as zeros.
func mentionsVisible(prefab *content.Prefab, program *bytecode.Program) bool {
	for _, given := range prefab.Properties {
		if given.Name == "visible" {
			return true
		}
	}
	for _, declared := range cmp.Or(program, new(bytecode.Program)).Properties {
		if declared.Name == "visible" {
			return true
		}
	}
	return false
}

func fill[T any](row *store.Table, c *ecs.ComponentType[T], prefab *content.Prefab, from func(*content.Prefab) T) {
	if values := store.Values[T](row, c); values != nil {
		values[0] = from(prefab)
	}
}

func lookOf(p *content.Prefab) components.LookData {
	l := p.Look
	return components.LookData{
		Visible: l.Visible, FlipX: l.FlipX, FlipY: l.FlipY, OnScreen: l.OnScreen,
		Across: uint16(l.Repeat.X), Down: uint16(l.Repeat.Y),
		Tint: l.Tint, Layer: l.Layer, Scale: l.Scale, Anchor: l.Anchor, Rotation: l.Rotation,
	}
}

func spriteOf(p *content.Prefab) components.SpriteData {
	return components.SpriteData{Name: p.Sprite.Name, Animation: p.Animation.Name, Frame: p.Frame}
}

func textOf(p *content.Prefab) (text components.TextData) {
	text.Set([]byte(p.Text))
	return text
}

func colliderOf(p *content.Prefab) components.ColliderData {
	c := cmp.Or(p.Collider, new(content.Collider))
	return components.ColliderData{Size: c.Size, Offset: c.Offset, Radius: c.Radius}
}

func tagsOf(p *content.Prefab) (tags components.TagsData) {
	for _, tag := range p.Tags {
		tags.Add(components.TagOf(tag.Name))
	}
	return tags
}

// Refurnish gives an entity what a reload changed in its prefab, and keeps whatever else its script has set.
func (rt *Runtime) Refurnish(e ecs.Entity, before, after *content.Prefab) {
	w := rt.world.ECS
	if own := components.Look.Get(w, e); own != nil && before.Look != after.Look {
		refurnishLook(own, lookOf(before), lookOf(after))
	}
	if own := components.Sprite.Get(w, e); own != nil {
		follow(own, spriteOf(before), spriteOf(after))
	}
	if own := components.Text.Get(w, e); own != nil {
		follow(own, textOf(before), textOf(after))
	}
	if own := components.Tags.Get(w, e); own != nil {
		follow(own, tagsOf(before), tagsOf(after))
	}
	if own := components.Collider.Get(w, e); own != nil {
		old, now := colliderOf(before), colliderOf(after)
		now.Off, old.Off = own.Off, own.Off
		follow(own, old, now)
	}
}

func refurnishLook(own *components.LookData, old, now components.LookData) {
	follow(&own.Visible, old.Visible, now.Visible)
	follow(&own.FlipX, old.FlipX, now.FlipX)
	follow(&own.FlipY, old.FlipY, now.FlipY)
	follow(&own.OnScreen, old.OnScreen, now.OnScreen)
	follow(&own.Across, old.Across, now.Across)
	follow(&own.Down, old.Down, now.Down)
	follow(&own.Tint, old.Tint, now.Tint)
	follow(&own.Layer, old.Layer, now.Layer)
	follow(&own.Scale, old.Scale, now.Scale)
	follow(&own.Anchor, old.Anchor, now.Anchor)
	follow(&own.Rotation, old.Rotation, now.Rotation)
}

func follow[T comparable](own *T, old, now T) {
	if old != now {
		*own = now
	}
}
