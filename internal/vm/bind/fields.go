package bind

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
)

// Field is a part of a Go struct that scripts can declare as a property.
type Field struct {
	// Name is the property's name.
	Name string
	// GoName is the field as Go spells it, such as "Health.HP".
	GoName string
	Type   reflect.Type
	// Offset counts bytes from the start of the outermost struct.
	Offset uintptr
}

// Fields lists the fields of a struct that have a `tapir:"name"` tag, also
// those of the untagged structs in it. A type that is no struct has none.
//
// Further names in a tag go to the parts of the field, in order: a fix.Vec
// tagged `tapir:"position,x,y"` is both `position: fix2` and `x: fix`, `y: fix`.
// With `tapir:"x,y"` it is only the parts.
func Fields(goType reflect.Type) ([]Field, error) {
	fields, err := appendFields(nil, Field{GoName: goType.Name(), Type: goType})
	if err != nil {
		return nil, err
	}
	owners := make(map[string]string, len(fields))
	for _, field := range fields {
		if other, taken := owners[field.Name]; taken {
			return nil, fmt.Errorf("%s and %s are both tagged as the property %q", other, field.GoName, field.Name)
		}
		owners[field.Name] = field.GoName
	}
	return fields, nil
}

func appendFields(fields []Field, outer Field) ([]Field, error) {
	if outer.Type.Kind() != reflect.Struct {
		return fields, nil
	}
	for goField := range outer.Type.Fields() {
		var err error
		switch names := tagNames(goField); {
		case names[0] == "-":
		case len(names) == 1 && names[0] == "":
			fields, err = appendFields(fields, outer.part(goField, ""))
		default:
			fields, err = appendTagged(fields, outer.part(goField, names[0]), names)
		}
		if err != nil {
			return nil, err
		}
	}
	return fields, nil
}

func appendTagged(fields []Field, whole Field, names []string) ([]Field, error) {
	if len(names) == 1 {
		return append(fields, whole), nil
	}
	if whole.Type.Kind() == reflect.Struct && len(names) == whole.Type.NumField()+1 {
		fields, names = append(fields, whole), names[1:]
	}
	if whole.Type.Kind() != reflect.Struct || len(names) != whole.Type.NumField() {
		return nil, fmt.Errorf("the tag of %s has %d names: give one for the field, or one for each of its parts, or both",
			whole.GoName, len(names))
	}
	for i, name := range names {
		fields = append(fields, whole.part(whole.Type.Field(i), name))
	}
	return fields, nil
}

func (f Field) part(goField reflect.StructField, name string) Field {
	return Field{
		Name:   name,
		GoName: strings.TrimPrefix(f.GoName+"."+goField.Name, "."),
		Type:   goField.Type,
		Offset: f.Offset + goField.Offset,
	}
}

// tagNames returns at least one name, which is empty if there is no tag.
func tagNames(field reflect.StructField) []string {
	return strings.Split(strings.ReplaceAll(field.Tag.Get("tapir"), " ", ""), ",")
}

// Property returns where the outermost struct holds the property, which the
// script declares with type t.
func (f Field) Property(t *types.Type) (Layout, *Mismatch) {
	layout := make(Layout, 0, t.Words)
	if wrong := layout.add(f.Type, t, f.Offset); wrong != nil {
		return nil, wrong.About(fmt.Sprintf("property `%s` does not match %s", f.Name, f.GoName))
	}
	return layout, nil
}
