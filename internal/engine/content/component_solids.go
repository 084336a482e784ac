package content

import (
	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
)

// The components that the switches of a [collider] table give.
var (
	oneWayKey = describeColliderKey(components.OneWay, "one_way", nil)
	solidKey  = describeColliderKey(components.Solid, "solid", oneWayKey.isWanted)
	bodyKey   = describeColliderKey(components.Body, "body", nil)
	_         = describeColliderKey(components.Swept, "swept", nil)
)

// colliderKey is a component that a prefab has if a key of its collider is true. It starts as zero.
type colliderKey[T any] struct {
	Component[T]
	key string
	// implied, if set, reports whether another key asks for the component.
	implied func(*Prefab) bool
}

func describeColliderKey[T any](c *ecs.ComponentType[T], key string, implied func(*Prefab) bool) *colliderKey[T] {
	k := &colliderKey[T]{Component[T]{Type: c}, key, implied}
	descriptions = append(descriptions, k)
	return k
}

func (k *colliderKey[T]) isWanted(p *Prefab) bool {
	return p.values[k] == true || k.implied != nil && k.implied(p)
}

func (k *colliderKey[T]) read(r *prefabReader) {
	// A table replaces the one of the prefab that an entry starts from.
	if r.source.byKey["collider"] != nil && r.prefab.values[k] == true {
		r.prefab.setValue(k, false)
	}
	r.addKey("collider."+k.key, func(v *Value) { r.prefab.setValue(k, r.boolean(v)) })
}

// IsBody reports whether solids stop the prefab's entities.
func (p *Prefab) IsBody() bool { return bodyKey.isWanted(p) }
