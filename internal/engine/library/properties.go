package library

import (
	"reflect"
	"regexp"

	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

// aProperty is the name of another entity's property, or a path into one. A mod
// or a Go program may bring it, so a name that nothing declares gets a warning.
var aProperty = &nameKind{
	noun: "property",
	inGame: func(*content.Game) (names []string) {
		for _, c := range content.Components() {
			fields, _ := bind.Fields(store.ComponentOf(c).Type) // the engine's own tags are right
			for _, f := range fields {
				if names = append(names, f.Name); f.Type == reflect.TypeFor[fix.Vec]() {
					names = append(names, f.Name+".x", f.Name+".y")
				}
			}
		}
		return names
	},
	normalize: func(path string) string { return anyIndex.ReplaceAllLiteralString(path, "[0]") },
	missing: func(log *source.Log, at source.Span, name string, _ bool) *source.Problem {
		return log.Warnf(at, "nothing declares the property `%s`", name)
	},
}

var anyIndex = regexp.MustCompile(`\[[0-9]+\]`)

// learnProperty notes a property and the paths to its parts.
func (c *nameChecker) learnProperty(path string, t *types.Type) {
	c.names(aProperty)[path] = true
	if t.Kind == types.KindArray {
		c.learnProperty(path+"[0]", t.Elem)
	}
	for _, field := range t.Fields {
		if field.Type.Words > 0 { // which bounds the paths by the size of the property
			c.learnProperty(path+"."+field.Name, field.Type)
		}
	}
}
