package bind

import (
	"reflect"
	"strings"
	"unicode"

	"github.com/tapir/tapir/internal/lang/types"
)

// TypeOf returns the Tapir type that a Go type plainly stands for, or nil. It
// serves where no script says which type is meant.
func TypeOf(goType reflect.Type) *types.Type { return typeOf(goType, map[reflect.Type]bool{}) }

// typeOf is given the types that enclose goType, since no Tapir type contains itself.
func typeOf(goType reflect.Type, enclosing map[reflect.Type]bool) *types.Type {
	if enclosing[goType] {
		return nil
	}
	enclosing[goType] = true
	defer delete(enclosing, goType)
	switch kind := goType.Kind(); {
	case goType == fixType, isFloat(kind):
		return types.Fix
	case isInteger(kind):
		return types.Int
	case kind == reflect.Bool:
		return types.Bool
	case kind == reflect.String:
		return types.String
	case kind == reflect.Struct:
		return structOf(goType, enclosing)
	case kind == reflect.Array, kind == reflect.Slice, kind == reflect.Map:
		return containerOf(goType, enclosing)
	default:
		return nil
	}
}

func containerOf(goType reflect.Type, enclosing map[reflect.Type]bool) *types.Type {
	switch elem := typeOf(goType.Elem(), enclosing); {
	case elem == nil:
	case goType.Kind() == reflect.Array:
		return types.ArrayOf(elem, int32(goType.Len()))
	case goType.Kind() == reflect.Slice:
		return types.ListOf(elem)
	default:
		if key := typeOf(goType.Key(), enclosing); key != nil {
			return types.MapOf(key, elem)
		}
	}
	return nil
}

func structOf(goType reflect.Type, enclosing map[reflect.Type]bool) *types.Type {
	var fields []types.Field
	for goField := range goType.Fields() {
		part := types.Field{Name: fieldName(goField), Type: typeOf(goField.Type, enclosing)}
		if part.Type == nil {
			return nil
		}
		fields = append(fields, part)
	}
	t := types.NewStruct(structName(goType, fields))
	t.SetFields(fields)
	types.Seal(t)
	return t
}

// structName knows the library's structs by their fields.
func structName(goType reflect.Type, fields []types.Field) string {
	isPair := func(first, second string, t *types.Type) bool {
		return len(fields) == 2 && fields[0].Name == first && fields[1].Name == second && fields[0].Type == t && fields[1].Type == t
	}
	switch {
	case isPair("x", "y", types.Fix):
		return "fix2"
	case isPair("x", "y", types.Int):
		return "int2"
	case isPair("index", "generation", types.Int) && goType.Name() == "Entity":
		return "entity"
	default:
		return goType.Name()
	}
}

// fieldName returns the name for the whole of a field, whose tag may name its parts as well or instead.
func fieldName(f reflect.StructField) string {
	names := tagNames(f)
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
