package bytecode

import (
	"fmt"
	"sort"
	"strings"
	"unicode"

	"github.com/tapir/tapir/internal/text/source"
)

// Disassemble returns the code of the script's functions, and of the library
// functions that they still call, under the source lines that it came from.
func (p *Program) Disassemble() string {
	called := map[*Func]bool{}
	for pc, in := range p.Code {
		if in.Op == Call && Address(pc) != RootCall {
			called[p.FuncAt(Address(pc)+in.C)] = true
		} else if in.Op == Spawn {
			called[p.Funcs[in.B]] = true
		}
	}
	var listings []string
	for _, fn := range p.Funcs {
		if !fn.InLibrary || called[fn] {
			listings = append(listings, p.listing(fn))
		}
	}
	return strings.Join(listings, "\n")
}

func (p *Program) listing(fn *Func) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s  (frame of %d words)\n", fn.Name, fn.Words)
	var file *source.File
	line := 0
	for pc := fn.Entry + 1; pc < fn.End; pc++ {
		site := p.Sites[pc]
		for site.InlinedAt != nil {
			site = site.InlinedAt
		}
		if at := site.At; at.File != nil && (at.File != file || at.Line() != line) {
			file, line = at.File, at.Line()
			fmt.Fprintf(&text, "  %s:%d | %s\n", printable(file.Name), line, printable(file.LineText(line)))
		}
		listed := fmt.Sprintf("    %5d  %-15s %s", pc, formats[p.Code[pc].Op].name, p.operandText(pc))
		if inner := p.Sites[pc]; inner != site {
			listed = fmt.Sprintf("%-52s # from %s", listed, inner.Func.Name)
		}
		text.WriteString(strings.TrimRight(listed, " ") + "\n")
	}
	return text.String()
}

// printable makes a line of source short and safe for a terminal.
func printable(line string) string {
	const longest = 160
	return fmt.Sprintf("%.*s", longest, strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, strings.TrimSpace(line)))
}

func (p *Program) operandText(pc Address) string {
	in := p.Code[pc]
	var parts []string
	for i, operand := range in.operands() {
		if kind := formats[in.Op].operands[i]; kind != unused {
			parts = append(parts, p.describe(kind, operand, pc))
		}
	}
	if in.Op == Call {
		parts = append(parts, p.FuncAt(pc+in.C).Name)
	}
	if in.Extent > 0 && in.Op.ReachesItem() {
		parts = append(parts, fmt.Sprint("word ", in.Extent))
	} else if in.Extent > 0 {
		parts = append(parts, fmt.Sprint("below ", in.Extent))
	}
	return strings.Join(parts, ", ")
}

func (p *Program) describe(kind operandKind, operand int32, pc Address) string {
	switch kind {
	case register, window:
		return p.wordName(InFrame, operand)
	case jump:
		return fmt.Sprint("-> ", pc+operand)
	case globalWord:
		return p.wordName(InGlobals, operand)
	case propertyWord:
		return p.wordName(InProperties, operand)
	case constantWord:
		return p.wordName(InConstants, operand)
	case transferIndex:
		t := p.Transfers[operand]
		return fmt.Sprintf("%s, %s, %d words", p.placeName(t.To), p.placeName(t.From), t.Words)
	case externIndex:
		return p.Externs[operand].Name
	case triggerIndex:
		return p.Triggers[operand].Name
	case typeIndex:
		return p.Types[operand].String()
	case routineIndex:
		return p.Routines[operand].Routine.String()
	case funcIndex:
		return p.Funcs[operand].Name
	default:
		return fmt.Sprint(operand)
	}
}

func (p *Program) placeName(place Place) string {
	if place.Extent > 0 {
		return fmt.Sprintf("%s[r%d]", p.wordName(place.Space, place.Offset), place.Index)
	}
	return p.wordName(place.Space, place.Offset)
}

func (p *Program) wordName(space Space, word int32) string {
	switch space {
	case InGlobals:
		g := p.Globals[sort.Search(len(p.Globals), func(i int) bool { return p.Globals[i].Offset > word })-1]
		return withOffset(g.Name, word-g.Offset)
	case InProperties:
		prop := p.Properties[sort.Search(len(p.Properties), func(i int) bool { return p.Properties[i].Offset > word })-1]
		return withOffset(prop.Name, word-prop.Offset)
	case InConstants:
		return fmt.Sprint("k", word)
	default:
		return fmt.Sprint("r", word)
	}
}

func withOffset(name string, offset int32) string {
	if offset == 0 {
		return name
	}
	return fmt.Sprintf("%s+%d", name, offset)
}
