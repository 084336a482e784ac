package bind

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/spell"
)

// Mismatch says how a script and its host disagree, and what to change.
type Mismatch struct {
	Message string
	// Help may be empty.
	Help string
}

func (m *Mismatch) Error() string {
	if m.Help == "" {
		return m.Message
	}
	return m.Message + "; " + m.Help
}

// About returns m with its subject in front, such as "trigger `Hit` does not match its handler".
func (m *Mismatch) About(subject string) *Mismatch {
	return &Mismatch{Message: subject + ": " + m.Message, Help: m.Help}
}

// Report logs m as an error at the script's declaration.
func (m *Mismatch) Report(log *source.Log, at source.Span) {
	log.Errorf(at, "%s", m.Message).Help = m.Help
}

func (m *Mismatch) within(part string) *Mismatch {
	return &Mismatch{Message: "in " + part + ", " + m.Message, Help: m.Help}
}

// Unbound reports a name that the host lacks. Its help is the nearest of the
// names that the host has, or else the given one.
func Unbound(message, name string, bound []string, help string) *Mismatch {
	if nearest := spell.Nearest(name, bound); nearest != "" {
		help = fmt.Sprintf("did you mean `%s`?", nearest)
	}
	return &Mismatch{Message: message, Help: help}
}

// NoField reports a property that none of the fields is tagged with.
func NoField(name string, t *types.Type, fields []Field) *Mismatch {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	help := fmt.Sprintf("add a Go field of type %s, tagged `tapir:%q`", goSpelling(t), name)
	return Unbound(fmt.Sprintf("no Go field holds the property `%s`", name), name, names, help)
}

func wrongType(goType reflect.Type, t *types.Type) *Mismatch {
	help := "use " + goSpelling(t) + " in Go"
	if other := scriptSpelling(goType); other != "" {
		help += ", or `" + other + "` in the script"
	}
	return &Mismatch{Message: fmt.Sprintf("the script has `%v`, but Go has %v", t, goType), Help: help}
}

func missingPart(goType reflect.Type, t *types.Type, part types.Field) *Mismatch {
	return &Mismatch{
		Message: fmt.Sprintf("the script's `%v` has a field `%s`, but Go's %v has none", t, part.Name, goType),
		Help:    fmt.Sprintf("add a field of type %s with that name, or tag one `tapir:%q`", goSpelling(part.Type), part.Name),
	}
}

func wrongCount(goType reflect.Type, t *types.Type) *Mismatch {
	return &Mismatch{
		Message: fmt.Sprintf("the script has %s, but Go has %v", countValues(t), goType),
		Help:    "use " + goSpelling(t) + " in Go",
	}
}

func countValues(tuple *types.Type) string {
	switch len(tuple.Fields) {
	case 0:
		return "no values"
	case 1:
		return fmt.Sprintf("1 value, `%v`", tuple)
	default:
		return fmt.Sprintf("%d values, `%v`", len(tuple.Fields), tuple)
	}
}

// goSpelling returns a Go type that matches t.
func goSpelling(t *types.Type) string {
	switch t.Kind {
	case types.KindInt:
		return "int32"
	case types.KindFix:
		return "fix.Fix"
	case types.KindBool, types.KindString:
		return t.String()
	case types.KindTask, types.KindChannel:
		return "uint32"
	case types.KindEnum:
		return "a named integer type or a string"
	case types.KindArray, types.KindList, types.KindMap:
		return goSpellingOfPart(t)
	}
	if t.Name == "fix2" {
		return "fix.Vec"
	}
	if t.Kind == types.KindTuple && len(t.Fields) == 1 {
		return goSpelling(t.Fields[0].Type)
	}
	fields := make([]string, len(t.Fields))
	for i, field := range t.Fields {
		fields[i] = exported(field.Name, i) + " " + goSpellingOfPart(field.Type)
	}
	return "struct{" + strings.Join(fields, "; ") + "}"
}

// goSpellingOfPart names a nested struct, since spelling it out could take very long.
func goSpellingOfPart(t *types.Type) string {
	switch {
	case t.Kind == types.KindArray:
		return fmt.Sprintf("[%d]%s", t.Len, goSpellingOfPart(t.Elem))
	case t.Kind == types.KindList:
		return "[]" + goSpellingOfPart(t.Elem)
	case t.Kind == types.KindMap:
		return "map[" + goSpellingOfPart(t.Key) + "]" + goSpellingOfPart(t.Elem)
	case t.Kind == types.KindEnum, t.Kind == types.KindStruct && t.Name != "fix2":
		return t.Name
	default:
		return goSpelling(t)
	}
}

func exported(name string, index int) string {
	if name == "" {
		return fmt.Sprintf("V%d", index+1)
	}
	letters := []rune(name)
	return strings.ToUpper(string(letters[0])) + string(letters[1:])
}

// scriptSpelling returns the Tapir type that plainly matches a Go type, or "" if that would have to be declared.
func scriptSpelling(goType reflect.Type) string {
	t, isBuiltIn := TypeOf(goType), goType.Kind() != reflect.Int32 || goType == fixType || goType == int32Type
	t.Reach(map[*types.Type]bool{}, func(part *types.Type) {
		isBuiltIn = isBuiltIn && (part.Kind != types.KindStruct || part.Name == "fix2" || part.Name == "int2")
	})
	if t == nil || !isBuiltIn {
		return ""
	}
	return t.String()
}
