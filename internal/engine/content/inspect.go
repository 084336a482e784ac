package content

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tapir/tapir/ecs"
)

// Field is a part of one of the engine's components, as the inspector shows it.
type Field struct{ Name, Value string }

// Inspect lists, by name, what is not at its default in e's components, and the flags that e has.
func Inspect(w *ecs.World, e ecs.Entity) (all []Field) {
	for _, d := range descriptions {
		all = append(all, d.fields(w, e)...)
	}
	slices.SortFunc(all, func(a, b Field) int { return cmp.Compare(a.Name, b.Name) })
	return all
}

func (c *Component[T]) fields(w *ecs.World, e ecs.Entity) (all []Field) {
	own := c.Type.Get(w, e)
	if own == nil {
		return nil
	}
	name := strings.TrimPrefix(c.Type.String(), "tapir.")
	value, standard := reflect.ValueOf(*own), reflect.ValueOf(c.Default)
	if text, hasText := any(own).(fmt.Stringer); hasText {
		return []Field{{name, text.String()}}
	} else if value.Type().Size() == 0 {
		return []Field{{name, "true"}}
	} else if value.Kind() != reflect.Struct {
		return []Field{{name, fmt.Sprint(value)}}
	}
	for i := range value.NumField() {
		if field := value.Field(i); field.CanInterface() && !reflect.DeepEqual(field.Interface(), standard.Field(i).Interface()) {
			all = append(all, Field{name + "." + value.Type().Field(i).Name, fmt.Sprint(field)})
		}
	}
	return all
}
