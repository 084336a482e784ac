package catalog

import (
	"reflect"
	"strings"
	"unicode"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/vm/fix"
)

// inferType returns the Tapir type that a Go type plainly stands for, or nil.
func inferType(goType reflect.Type) *types.Type {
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
		return inferStruct(goType)
	case kind == reflect.Array:
		if elem := inferType(goType.Elem()); elem != nil {
			return types.ArrayOf(elem, int32(goType.Len()))
		}
	}
	return nil
}

func inferStruct(goType reflect.Type) *types.Type {
	var fields []types.Field
	for goField := range goType.Fields() {
		part := types.Field{Name: fieldName(goField), Type: inferType(goField.Type)}
		if part.Type == nil {
			return nil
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

// fieldName returns the name for the whole of a field, whose tag may name its parts as well or instead.
func fieldName(f reflect.StructField) string {
	names := strings.Split(strings.ReplaceAll(f.Tag.Get("tapir"), " ", ""), ",")
	if names[0] == "" || len(names) > 1 && f.Type.Kind() == reflect.Struct && len(names) == f.Type.NumField() {
		return snakeCase(f.Name)
	}
	return names[0]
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
