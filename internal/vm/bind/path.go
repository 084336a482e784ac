package bind

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// FindProperty returns the part of a program's properties that a path such as
// "hp", "position.x" or "route[2].y" names. Its Offset counts words among all
// the properties.
func FindProperty(p *bytecode.Program, path string) (types.Field, *Mismatch) {
	properties := make([]types.Field, len(p.Properties))
	for i, property := range p.Properties {
		properties[i] = types.Field{Name: property.Name, Type: property.Type, Offset: property.Offset}
	}
	name, rest := cutName(path)
	part, wrong := findField(properties, name, "the script has no property `%s`")
	for wrong == nil && rest != "" {
		part, rest, wrong = stepInto(part, rest)
	}
	return part, wrong
}

func cutName(path string) (name, rest string) {
	if end := strings.IndexAny(path, ".["); end >= 0 {
		return path[:end], path[end:]
	}
	return path, ""
}

// stepInto follows the ".field" or "[index]" with which path starts.
func stepInto(outer types.Field, path string) (part types.Field, rest string, wrong *Mismatch) {
	if after, isField := strings.CutPrefix(path, "."); isField {
		name, rest := cutName(after)
		part, wrong = findField(outer.Type.Fields, name, "`"+outer.Type.String()+"` has no field `%s`")
		part.Offset += outer.Offset
		return part, rest, wrong
	}
	digits, rest, closed := strings.Cut(path[1:], "]")
	index, err := strconv.ParseInt(digits, 10, 32)
	switch array := outer.Type; {
	case path[0] != '[' || !closed || err != nil:
		return part, "", &Mismatch{Message: fmt.Sprintf("`%s` is not a field or an index", path), Help: "write `.field` or `[0]`"}
	case array.Kind != types.KindArray:
		return part, "", &Mismatch{Message: fmt.Sprintf("`%v` is not an array", array)}
	case index < 0 || int32(index) >= array.Len:
		return part, "", &Mismatch{Message: fmt.Sprintf("`%v` has no element %d", array, index)}
	default:
		return types.Field{Type: array.Elem, Offset: outer.Offset + int32(index)*array.Elem.Words}, rest, nil
	}
}

func findField(fields []types.Field, name, complaint string) (types.Field, *Mismatch) {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	if i := slices.Index(names, name); i >= 0 {
		return fields[i], nil
	}
	return types.Field{}, Unbound(fmt.Sprintf(complaint, name), name, names, Choices(names))
}

// Choices is the help for a name that is like none of those that exist.
func Choices(names []string) string {
	const most = 8
	if len(names) == 0 {
		return ""
	}
	list := "it has `" + strings.Join(names[:min(len(names), most)], "`, `") + "`"
	if len(names) > most {
		list += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return list
}
