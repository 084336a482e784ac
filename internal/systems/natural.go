package systems

import (
	"reflect"
	"strings"
	"unicode"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/vm/fix"
)

// naturalType returns the Tapir type that a Go type plainly stands for, or nil.
func naturalType(goType reflect.Type) *types.Type {
	switch kind := goType.Kind(); {
	case goType == reflect.TypeFor[fix.Fix]():
		return types.Fix
	case kind == reflect.Int32 || kind == reflect.Uint32:
		return types.Int
	case kind == reflect.Bool:
		return types.Bool
	case kind == reflect.String:
		return types.String
	case kind == reflect.Struct:
		return naturalStruct(goType)
	case kind == reflect.Array:
		if elem := naturalType(goType.Elem()); elem != nil {
			return types.ArrayOf(elem, int32(goType.Len()))
		}
	}
	return nil
}

func naturalStruct(goType reflect.Type) *types.Type {
	var fields []types.Field
	for goField := range goType.Fields() {
		part := types.Field{Name: goField.Tag.Get("tapir"), Type: naturalType(goField.Type)}
		if part.Type == nil {
			return nil
		}
		if part.Name == "" {
			part.Name = snakeCase(goField.Name)
		}
		fields = append(fields, part)
	}
	t := types.NewStruct(goType.Name())
	switch goType {
	case reflect.TypeFor[fix.Vec]():
		t.Name = "fix2"
	case reflect.TypeFor[ecs.Entity]():
		t.Name = "entity"
	}
	t.SetFields(fields)
	types.Seal(t)
	return t
}

// snakeCase turns MaxHP into max_hp.
func snakeCase(name string) string {
	var text strings.Builder
	previous := '_'
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			text.WriteByte('_')
		}
		text.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return text.String()
}
