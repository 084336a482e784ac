package lsp

import (
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/printable"
)

const (
	maxDescription = 2000
	maxValue       = 200
)

func (s *server) hover(params positionParams) (*hover, error) {
	c, err := s.cursor(params)
	if err != nil {
		return nil, err
	}
	use, found := c.use()
	if !found {
		return nil, nil
	}
	// The description is one line that starts with a word, so it can't end the fence.
	text := "```tapir\n" + describe(use.Symbol) + "\n```"
	if doc := documentation(use.Symbol); doc != nil {
		text += "\n\n" + doc.Value
	}
	return &hover{markupContent{"markdown", text}, rangeOf(use.At)}, nil
}

// documentation returns a symbol's "##" lines as Markdown in which only code
// spans are special, so that a stranger's script can't show links, images or HTML.
func documentation(symbol *check.Symbol) *markupContent {
	if symbol.Doc == "" {
		return nil
	}
	lines := strings.Split(printable.Shorten(symbol.Doc, maxDescription), "\n")
	for i, line := range lines {
		parts := strings.Split(printable.Line(strings.TrimSpace(line)), "`")
		var text strings.Builder
		for j, part := range parts {
			switch isCode := j%2 == 1; {
			case isCode && j < len(parts)-1 && part != "" && (j == 1 || parts[j-1] != ""):
				text.WriteString("`" + part + "`")
			case isCode && j < len(parts)-1:
				text.WriteString(markdown.Replace("`" + part + "`"))
			case isCode:
				text.WriteString(markdown.Replace("`" + part))
			default:
				text.WriteString(markdown.Replace(part))
			}
		}
		lines[i] = text.String()
	}
	return &markupContent{"markdown", strings.Join(lines, "\n")}
}

var markdown = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "<", `\<`, "&", `\&`, "#", `\#`, "~", `\~`, "|", `\|`,
)

// describe returns a symbol's declaration on one line.
func describe(symbol *check.Symbol) string {
	typed := symbol.Name
	if symbol.Type != nil {
		typed += ": " + symbol.Type.String()
	}
	var text string
	switch kind := symbol.Kind; {
	case symbol.Decl != nil:
		text = declaredSignature(symbol.Decl, true).String()
	case kind == check.KindStruct:
		text = "struct " + symbol.Name + " { " + strings.Join(fieldsOf(symbol.Type), ", ") + " }"
	case kind == check.KindEnum:
		text = "enum " + symbol.Name + " { " + strings.Join(symbol.Type.Members, ", ") + " }"
	case kind == check.KindMember:
		text = symbol.Type.Name + "." + symbol.Name
	case kind == check.KindTrigger:
		text = signatureOf(symbol).String()
	case kind == check.KindConst && symbol.Type != nil:
		text = "const " + typed + " = " + printable.Shorten(string(symbol.Value.Append(nil, symbol.Type)), maxValue)
	case kind == check.KindLocal:
		text = "var " + typed
	case kind == check.KindParam || kind == check.KindField:
		text = typed
	default:
		text = kind.String() + " " + typed
	}
	return printable.Line(printable.Shorten(text, maxDescription))
}

// fieldsOf spells the fields of a struct or tuple.
func fieldsOf(t *types.Type) (fields []string) {
	if t == nil {
		return nil
	}
	for _, field := range t.Fields {
		if field.Name == "" {
			fields = append(fields, field.Type.String())
		} else {
			fields = append(fields, field.Name+": "+field.Type.String())
		}
	}
	return fields
}

// signature is what can be called, in the parts that an editor highlights.
type signature struct {
	head    string
	params  []string
	results []string
}

func (s signature) String() string {
	text := s.head + "(" + strings.Join(s.params, ", ") + ")"
	switch len(s.results) {
	case 0:
		return text
	case 1:
		return text + " -> " + s.results[0]
	}
	return text + " -> (" + strings.Join(s.results, ", ") + ")"
}

// signatureOf returns what goes between the brackets of a call, so no "self".
func signatureOf(symbol *check.Symbol) signature {
	switch {
	case symbol.Decl != nil:
		return declaredSignature(symbol.Decl, false)
	case symbol.Kind == check.KindTrigger:
		return signature{head: "trigger " + symbol.Name, params: fieldsOf(symbol.Type)}
	}
	return signature{head: symbol.Name, params: fieldsOf(symbol.Type)}
}

func declaredSignature(decl *syntax.FuncDecl, withSelf bool) signature {
	s := signature{head: "fn " + funcName(decl)}
	if decl.Modifier == syntax.KwEvent || decl.Modifier == syntax.KwExtern {
		s.head = decl.Modifier.String() + " " + s.head
	}
	for _, param := range decl.Params {
		if param.Type != nil {
			s.params = append(s.params, param.Name.Name+": "+written(param.Type))
		} else if withSelf || param.Name.Name != "self" {
			s.params = append(s.params, param.Name.Name)
		}
	}
	if decl.Variadic {
		s.params = append(s.params, "...")
	}
	for _, result := range decl.Results {
		s.results = append(s.results, written(result))
	}
	return s
}

func funcName(decl *syntax.FuncDecl) string {
	switch {
	case decl.Receiver != nil:
		return written(decl.Receiver) + "." + decl.Name.Name
	case decl.Left != nil:
		return written(decl.Left) + " " + decl.Name.Name + " " + written(decl.Right)
	}
	return decl.Name.Name
}

// written returns a node's tokens on one line, with no comments.
func written(node syntax.Node) string {
	place := node.Extent()
	var text strings.Builder
	for i := place.First; i < place.End; i++ {
		if i > place.First && place.File.Tokens[i-1].End < place.File.Tokens[i].Start {
			text.WriteByte(' ')
		}
		text.WriteString(place.File.TokenText(i))
	}
	return text.String()
}
