package content

import (
	"cmp"
	"hash/fnv"
	"io"
	"slices"
)

// Trait is a digest of one key that a scene entry changes in its prefab, and of
// its value. Traits tell entries apart when a scene has been edited. Saves hold
// them, so the way in which they are worked out must not change.
type Trait struct{ Key, Value uint32 }

// traitsOf returns them in order of key.
func traitsOf(entry *Value) (traits []Trait) {
	for _, e := range entry.entries {
		if !slices.Contains([]string{"prefab", "script", "at", "area", "count"}, e.key) {
			traits = appendTraits(traits, e.key, e.value)
		}
	}
	slices.SortFunc(traits, func(a, b Trait) int { return cmp.Compare(a.Key, b.Key) })
	return traits
}

func appendTraits(traits []Trait, path string, v *Value) []Trait {
	if len(v.entries) == 0 {
		key, value := fnv.New32a(), fnv.New32a()
		_, _ = io.WriteString(key, path)
		v.writeTo(value)
		return append(traits, Trait{key.Sum32(), value.Sum32()})
	}
	for _, e := range v.entries {
		traits = appendTraits(traits, path+"."+e.key, e.value)
	}
	return traits
}

func (v *Value) writeTo(digest io.Writer) {
	_, _ = io.WriteString(digest, v.text+",")
	for _, item := range v.items {
		item.writeTo(digest)
	}
	for _, e := range v.entries {
		e.value.writeTo(digest)
	}
}

// IsVariant reports whether p is a scene entry's own, which changes a prefab or has none.
func (p *Prefab) IsVariant() bool { return p.origin != "" }

// Traits returns those of a variant.
func (p *Prefab) Traits() []Trait {
	if !p.IsVariant() {
		return nil
	}
	return p.traits
}

// Kind is the same for a prefab and those of its variants that keep its script.
// An entity can follow its scene entry only within a kind.
func (p *Prefab) Kind() string {
	switch {
	case !p.IsVariant():
		return p.Name
	case p.Base == nil:
		return ":" + p.Script.Name
	case p.Base.Script.Name == p.Script.Name:
		return p.Base.Name
	default:
		return p.Base.Name + ":" + p.Script.Name
	}
}
