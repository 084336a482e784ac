package bind

import (
	"fmt"
	"reflect"
	"slices"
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
	return fields, CheckDistinct(fields)
}

// CheckDistinct returns an error if two fields hold a property of one name.
func CheckDistinct(fields []Field) error {
	owners := make(map[string]string, len(fields))
	for _, field := range fields {
		if other, taken := owners[field.Name]; taken {
			return fmt.Errorf("%s and %s are both tagged as the property %q", other, field.GoName, field.Name)
		}
		owners[field.Name] = field.GoName
	}
	return nil
}

// FieldsAt is [Fields] for a struct that can't be given tags: it returns what the
// field at a path, such as "Body.Speed", would be with that tag.
func FieldsAt(goType reflect.Type, path, tag string) ([]Field, error) {
	found := Field{GoName: goType.Name(), Type: goType}
	for step := range strings.SplitSeq(path, ".") {
		var visible []reflect.StructField
		if found.Type.Kind() == reflect.Struct {
			visible = reflect.VisibleFields(found.Type)
		}
		names := make([]string, len(visible))
		for i, field := range visible {
			names[i] = field.Name
		}
		i := slices.Index(names, step)
		if i < 0 {
			return nil, Unbound(fmt.Sprintf("%s has no field `%s`", found.GoName, step), step, names, Choices(names))
		}
		for _, index := range visible[i].Index {
			if found.Type.Kind() != reflect.Struct {
				return nil, fmt.Errorf("`%s` lies behind the pointer %s: give a function that returns that pointer", step, found.GoName)
			}
			found = found.part(found.Type.Field(index), "")
		}
	}
	names := splitTag(tag)
	found.Name = names[0]
	return appendTagged(nil, found, names)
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
func tagNames(field reflect.StructField) []string { return splitTag(field.Tag.Get("tapir")) }

func splitTag(tag string) []string { return strings.Split(strings.ReplaceAll(tag, " ", ""), ",") }

// Property returns where the outermost struct holds the property, which the
// script declares with type t.
func (f Field) Property(t *types.Type) (Layout, *Mismatch) {
	layout, wrong := (&matcher{writesBack: true}).match(target{f.Type, f.Offset, f.GoName}, t)
	if wrong != nil {
		return nil, wrong.About(fmt.Sprintf("property `%s` does not match %s", f.Name, f.GoName))
	}
	return layout, nil
}
