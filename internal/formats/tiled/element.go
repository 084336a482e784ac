package tiled

import (
	"encoding/xml"
	"errors"
	"image/color"
	"io"
	"iter"
	"strings"

	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/text/source"
)

// element is an element of a TMX file, or what stands for it in a JSON one.
type element struct {
	name       string
	at         source.Span
	attributes []attribute
	children   []*element
	text       string
	// listed marks tile data whose text lists the ids, whatever encoding it claims.
	listed bool
}

type attribute struct{ name, value string }

// maxAttributes is far more than any element of Tiled's has.
const maxAttributes = 64

func (e *element) set(name, value string) {
	if len(e.attributes) < maxAttributes {
		e.attributes = append(e.attributes, attribute{name, value})
	}
}

// get returns an attribute, or "".
func (e *element) get(name string) string {
	for _, a := range e.attributes {
		if a.name == name {
			return a.value
		}
	}
	return ""
}

func (e *element) flag(name string, otherwise bool) bool {
	if value := e.get(name); value != "" {
		return value != "0" && value != "false"
	}
	return otherwise
}

// all visits the children of some name. A nil element has none.
func (e *element) all(name string) iter.Seq[*element] {
	return func(yield func(*element) bool) {
		if e == nil {
			return
		}
		for _, child := range e.children {
			if child.name == name && !yield(child) {
				return
			}
		}
	}
}

// child returns the first child of some name, or nil.
func (e *element) child(name string) *element {
	for child := range e.all(name) {
		return child
	}
	return nil
}

func (r *Reader) number(e *element, name string, otherwise float64) float64 {
	return r.Number(name, e.get(name), otherwise, e.at)
}

func (r *Reader) point(e *element, x, y string, otherwise float64) tilemap.Point {
	return tilemap.Point{X: r.number(e, x, otherwise), Y: r.number(e, y, otherwise)}
}

func (r *Reader) whole(e *element, name string, least, most int) int {
	return r.Whole(name, e.get(name), least, most, e.at)
}

func (r *Reader) color(e *element, name string, otherwise color.NRGBA) color.NRGBA {
	return r.Color(name, e.get(name), otherwise, e.at)
}

// maxNesting leaves room for groups that hold objects that hold nested properties.
const maxNesting = 4 * tilemap.MaxDepth

// parseXML returns a file's first element.
func (r *Reader) parseXML(file *source.File) *element {
	in := xml.NewDecoder(strings.NewReader(file.Text))
	in.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // it is decoded already
	type unclosed struct {
		*element
		text []byte
	}
	var open []unclosed
	for {
		at := source.Span{File: file, Start: source.Offset(in.InputOffset())}
		token, err := in.Token()
		if at.End = source.Offset(in.InputOffset()); err != nil {
			message := err.Error()
			if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
				message = syntax.Msg
			}
			r.Errorf(source.Span{File: file, Start: at.End, End: at.End}, "this is not well-formed XML: %.200s", message)
			return nil
		}
		last := len(open) - 1
		switch token := token.(type) {
		case xml.StartElement:
			e := element{name: token.Name.Local, at: at}
			for _, a := range token.Attr {
				e.set(a.Name.Local, a.Value)
			}
			switch {
			case last == maxNesting:
				r.Errorf(at, "this is nested too deep: the limit is %d", tilemap.MaxDepth)
				return nil
			case e.name == "tile" && last >= 0 && (open[last].name == "data" || open[last].name == "chunk"):
				// There may be millions, so they become a list.
				open[last].text = append(append(append(open[last].text, '0'), e.get("gid")...), ',')
				open = append(open, unclosed{element: &element{}})
			case r.Take(tilemap.PartQuota, 1, at):
				open = append(open, unclosed{element: new(e)})
			default:
				return nil
			}
		case xml.CharData:
			if last >= 0 && len(open[last].children) == 0 {
				open[last].text = append(open[last].text, token...)
			}
		case xml.EndElement:
			e := open[last].element
			if e.text, open = string(open[last].text), open[:last]; last == 0 {
				return e
			}
			if e.name != "" {
				open[last-1].children = append(open[last-1].children, e)
			}
		}
	}
}
