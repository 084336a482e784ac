package content

import (
	"bytes"
	"errors"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tapir/tapir/internal/text/source"
)

// Value is a TOML value that knows where it was written.
type Value struct {
	At   source.Span
	kind unstable.Kind
	// text is a string's value, or how any other scalar was written.
	text string
	// badEscape marks a string with a backslash that TOML does not allow,
	// which is fine in a path and nowhere else.
	badEscape bool
	items     []*Value
	entries   []entry
	byKey     map[string]*Value
	// closed marks a table or array that no later header may define again.
	closed bool
	// misspelt marks a table with an unknown key, which may be one that it seems to lack.
	misspelt bool
	// loose marks a field of a map's object: see [Value.suitedTo].
	loose bool
}

type entry struct {
	key   string
	at    source.Span
	value *Value
}

func newTable(at source.Span) *Value {
	return &Value{At: at, kind: unstable.Table, byKey: map[string]*Value{}}
}

func (v *Value) put(key string, at source.Span, value *Value) *Value {
	v.entries = append(v.entries, entry{key, at, value})
	v.byKey[key] = value
	return value
}

// tomlParser builds a tree of Values from go-toml's syntax nodes, whose decoder keeps no positions.
type tomlParser struct {
	unstable.Parser
	file *source.File
	log  *source.Log
}

// parseTOML returns a file's root table, or nil after reporting a syntax error.
func parseTOML(file *source.File, log *source.Log) *Value {
	p := tomlParser{file: file, log: log}
	p.Reset(hideNoBreakSpaces(hideBadEscapes(file.Text)))
	root := newTable(source.Span{File: file})
	current := root
	for p.NextExpression() {
		if node := p.Expression(); node.Kind == unstable.KeyValue {
			p.keyValue(current, node)
		} else {
			current = p.header(root, node)
		}
	}
	if p.Error() != nil {
		p.syntaxError()
		return nil
	}
	return root
}

var (
	anyEscape  = regexp.MustCompile(`(?s)\\(?:u[[:xdigit:]]{4}|U[[:xdigit:]]{8}|.)`)
	codeEscape = regexp.MustCompile(`^\\[uU][[:xdigit:]]{4}`)
)

// hideBadEscapes lets "sprites\coin.png" parse, and moves no other byte.
func hideBadEscapes(text string) []byte {
	return []byte(anyEscape.ReplaceAllStringFunc(text, func(escape string) string {
		if codeEscape.MatchString(escape) || strings.ContainsAny(escape[1:], "btnfre\"\\ \t\n") {
			return escape
		}
		return "/" + escape[1:]
	}))
}

// noBreakSpaceOrText matches comments and strings too, so as to pass over them.
var noBreakSpaceOrText = regexp.MustCompile(`\x{a0}|#.*|(?s:"""(?:\\.|[^\\])*?"""|'''.*?''')|"(?:\\.|[^"\\\n])*"|'[^'\n]*'`)

// hideNoBreakSpaces makes two spaces of each one between tokens, as text pasted from a web page has them.
func hideNoBreakSpaces(text []byte) []byte {
	const noBreakSpace = "\u00a0"
	if !bytes.Contains(text, []byte(noBreakSpace)) {
		return text
	}
	return noBreakSpaceOrText.ReplaceAllFunc(text, func(match []byte) []byte {
		if string(match) == noBreakSpace {
			return []byte("  ")
		}
		return match
	})
}

func (p *tomlParser) syntaxError() {
	end := source.Offset(len(p.file.Text))
	at := source.Span{File: p.file, Start: end, End: end}
	if failure, ok := errors.AsType[*unstable.ParserError](p.Error()); ok && len(failure.Highlight) > 0 {
		at = p.span(p.Range(failure.Highlight))
	}
	problem := p.log.Errorf(at, "this is not valid TOML: %v", p.Error())
	switch line := p.file.LineText(at.Line()); {
	case strings.ContainsAny(line, "“”‘’"):
		problem.Helpf("use straight quotes: `\"`")
	case strings.HasPrefix(strings.TrimSpace(line), "//"):
		problem.Helpf("a comment starts with `#`")
	case bareWord.MatchString(line):
		problem.Helpf("text needs quotes, as in `sprite = \"coin\"`; `true` and `false` are in small letters")
	}
}

var bareWord = regexp.MustCompile(`^[^="']*=\s*[\pL#]`)

func (p *tomlParser) span(r unstable.Range) source.Span {
	return source.Span{File: p.file, Start: source.Offset(r.Offset), End: source.Offset(r.Offset + r.Length)}
}

// descend follows all but the last part of a dotted key, and returns the table reached and that part.
func (p *tomlParser) descend(table *Value, keys unstable.Iterator) (*Value, string, source.Span) {
	for {
		keys.Next()
		key, at := string(keys.Node().Data), p.span(keys.Node().Raw)
		if keys.IsLast() {
			return table, key, at
		}
		switch next := table.byKey[key]; {
		case next == nil:
			table = table.put(key, at, newTable(at))
		case next.kind == unstable.Table:
			table = next
		case next.kind == unstable.Array && !next.closed:
			table = next.items[len(next.items)-1]
		default:
			table = p.duplicate(key, at, next)
		}
	}
}

// duplicate reports a key given twice, and returns a table to parse on into.
func (p *tomlParser) duplicate(key string, at source.Span, first *Value) *Value {
	p.log.Errorf(at, "`%s` is given twice", key).Notef("it is first given on line %d", first.At.Line())
	return newTable(at)
}

func (p *tomlParser) header(root *Value, node *unstable.Node) *Value {
	parent, key, at := p.descend(root, node.Key())
	existing := parent.byKey[key]
	kind := unstable.Table
	if node.Kind == unstable.ArrayTable {
		kind = unstable.Array
	}
	if existing != nil && (existing.closed || existing.kind != kind) {
		return p.duplicate(key, at, existing)
	}
	table := newTable(at)
	switch {
	case kind == unstable.Array && existing == nil:
		parent.put(key, at, &Value{At: at, kind: kind, items: []*Value{table}})
	case kind == unstable.Array:
		existing.items = append(existing.items, table)
	case existing == nil:
		parent.put(key, at, table)
	default:
		table = existing
	}
	table.closed = true
	return table
}

func (p *tomlParser) keyValue(table *Value, node *unstable.Node) {
	table, key, at := p.descend(table, node.Key())
	if first := table.byKey[key]; first != nil {
		p.duplicate(key, at, first)
		return
	}
	table.put(key, at, p.value(node.Value(), at))
}

// value converts a node. An array has no place of its own, so it takes that of its key.
func (p *tomlParser) value(node *unstable.Node, key source.Span) *Value {
	v := &Value{At: p.span(node.Raw), kind: node.Kind, text: string(node.Data)}
	switch node.Kind {
	case unstable.Array:
		v.At = key
		for items := node.Children(); items.Next(); {
			v.items = append(v.items, p.value(items.Node(), key))
		}
	case unstable.InlineTable:
		v = newTable(v.At)
		for entries := node.Children(); entries.Next(); {
			p.keyValue(v, entries.Node())
		}
	case unstable.String:
		if written := v.At.Text(); written != string(p.Raw(node.Raw)) {
			if v.badEscape = written[0] == '"'; !v.badEscape {
				v.text = p.span(p.Range(node.Data)).Text()
			}
		}
	}
	v.closed = true
	return v
}
