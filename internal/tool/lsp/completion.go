package lsp

import (
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

var (
	completionKinds = map[check.Kind]completionKind{
		check.KindLocal: completeVariable, check.KindParam: completeVariable, check.KindGlobal: completeVariable,
		check.KindProperty: completeProperty, check.KindConst: completeConstant,
		check.KindFunc: completeFunction, check.KindMethod: completeMethod,
		check.KindStruct: completeStruct, check.KindField: completeField, check.KindTrigger: completeEvent,
		check.KindEnum: completeEnum, check.KindMember: completeMember,
	}
	typeWords = []string{"bool", "channel", "fix", "int", "list", "map", "string", "task"}
	codeWords = append(
		slices.DeleteFunc(syntax.Keywords(), func(word string) bool { return word == "builtin" || word == "self" }),
		"channel", "enum", "hold", "in", "list", "map", "match", "say",
	)
)

// completion offers all that may stand at the cursor; the editor narrows it to what is typed.
func (s *server) completion(params positionParams) ([]completionItem, error) {
	c, err := s.cursor(params)
	if err != nil {
		return nil, err
	}
	last, items := c.tokenBefore(), []completionItem{}
	touches := last >= 0 && c.at <= c.file.Tokens[last].End
	switch kind := c.kind(last); {
	case c.inComment() || touches && c.inFStringText(last):
		return items, nil
	case kind == syntax.Path && touches || kind == syntax.KwImport && !touches:
		return s.importable(c, last), nil
	case touches && (kind == syntax.Name || kind.IsKeyword()):
		last--
	case touches && (kind == syntax.String || kind == syntax.Int || kind == syntax.Fix || kind == syntax.Slash):
		return items, nil
	}
	symbols, words := c.candidatesAfter(last)
	for _, symbol := range symbols {
		if kind, offered := completionKinds[symbol.Kind]; offered {
			items = append(items, completionItem{symbol.Name, kind, describe(symbol), documentation(symbol), rank(symbol) + symbol.Name})
		}
	}
	for _, word := range words {
		items = append(items, completionItem{Label: word, Kind: completeKeyword, SortText: "3" + word})
	}
	return items, nil
}

// rank puts what is declared closest first.
func rank(symbol *check.Symbol) string {
	switch {
	case symbol.Kind == check.KindLocal || symbol.Kind == check.KindParam || symbol.Kind == check.KindField || symbol.Kind == check.KindMember:
		return "0"
	case !symbol.InLibrary:
		return "1"
	}
	return "2"
}

func (c cursor) inComment() bool {
	return slices.ContainsFunc(c.file.Comments, func(comment syntax.Comment) bool {
		return comment.Start < c.at && c.at <= comment.End
	})
}

// inFStringText reports whether the cursor, which touches a token, is in an f-string but not at one of its values.
func (c cursor) inFStringText(token syntax.TokenIndex) bool {
	switch c.kind(token) {
	case syntax.FString, syntax.FStringTail:
		return true
	case syntax.FStringHead, syntax.FStringMiddle:
		return c.at < c.file.Tokens[token].End
	}
	return false
}

func isType(s *check.Symbol) bool { return s.Kind == check.KindStruct || s.Kind == check.KindEnum }

func (c cursor) candidatesAfter(last syntax.TokenIndex) (symbols []*check.Symbol, words []string) {
	switch c.kind(last) {
	case syntax.Dot:
		return c.members(last), nil
	case syntax.KwTrigger:
		return c.triggers(), nil
	case syntax.KwEvent, syntax.KwExtern:
		return nil, []string{"fn"}
	case syntax.KwVar, syntax.KwGlobal, syntax.KwProperty, syntax.KwConst, syntax.KwStruct, syntax.KwFn, syntax.KwFor:
		return nil, nil
	}
	if members, isPattern := c.patternsAfter(last); isPattern {
		return members, []string{"else"}
	}
	callee, _, argument := c.enclosingCall()
	switch inStruct := callee != nil && callee.Kind == check.KindStruct; {
	case inStruct && argument == last+1:
		fields := slices.DeleteFunc(c.Members(callee.Type), func(s *check.Symbol) bool { return s.Kind != check.KindField })
		return append(fields, c.names(last)...), codeWords
	case inStruct && c.kind(last) == syntax.Colon:
	case c.typeFollows(last):
		return slices.DeleteFunc(c.Globals(), func(s *check.Symbol) bool { return !isType(s) }), typeWords
	}
	return c.names(last), codeWords
}

func (c cursor) typeFollows(last syntax.TokenIndex) bool {
	for c.kind(last) == syntax.LBracket {
		last--
	}
	switch c.kind(last) {
	case syntax.Colon, syntax.Arrow:
		return true
	case syntax.LParen:
		return c.kind(last-1) == syntax.Arrow
	case syntax.Less:
		return last > 0 && slices.Contains([]string{"task", "channel", "list", "map"}, c.file.TokenText(last-1))
	case syntax.Comma:
		return last > 2 && c.kind(last-2) == syntax.Less && c.file.TokenText(last-3) == "map"
	}
	return false
}

func (c cursor) members(dot syntax.TokenIndex) (symbols []*check.Symbol) {
	c.file.Inspect(func(node syntax.Node) bool {
		if selector, ok := node.(*syntax.Selector); ok && selector.X.Extent().End == dot {
			if t := c.TypeOf[selector.X]; t != nil {
				symbols = c.Members(t)
			} else if enum := c.enumAt(selector.X.Span()); enum != nil {
				symbols = append(c.EnumMembers(enum.Type), c.All())
			}
		}
		return symbols == nil
	})
	return symbols
}

// enumAt returns the enum whose name is all of a span, or nil.
func (c cursor) enumAt(at source.Span) *check.Symbol {
	for _, use := range c.Uses {
		if use.At == at && use.Symbol.Kind == check.KindEnum {
			return use.Symbol
		}
	}
	return nil
}

// triggers leaves out the one that is being typed.
func (c cursor) triggers() (symbols []*check.Symbol) {
	typed, _ := c.use()
	seen := map[string]bool{}
	for _, use := range c.Uses {
		if symbol := use.Symbol; symbol.Kind == check.KindTrigger && use != typed && !seen[symbol.Name] {
			seen[symbol.Name], symbols = true, append(symbols, symbol)
		}
	}
	return symbols
}

// names returns the locals in scope after a token, then the declarations that they do not hide.
func (c cursor) names(last syntax.TokenIndex) (symbols []*check.Symbol) {
	// A block that is not closed yet ends at its last token, and the cursor may be beyond that.
	var reach source.Offset
	if last >= 0 {
		reach = c.file.Tokens[last].End
	}
	if c.kind(last) == syntax.RBrace {
		reach++
	}
	// The top-level task's locals are not visible in the functions that they span.
	floor := source.Offset(0)
	for _, decl := range c.file.Decls {
		if f, ok := decl.(*syntax.FuncDecl); ok && f.Body != nil && f.Span().Start < c.at && reach <= f.Span().End {
			floor = f.Span().Start
		}
	}
	for _, local := range c.Locals {
		if scope := local.Scope; scope.File == c.file.Source && floor <= scope.Start && scope.Start <= c.at && reach <= scope.End {
			symbols = append(symbols, local)
		}
	}
	slices.SortStableFunc(symbols, func(a, b *check.Symbol) int { return int(b.Scope.Start - a.Scope.Start) })
	hidden := map[string]bool{}
	return slices.DeleteFunc(append(symbols, c.Globals()...), func(symbol *check.Symbol) bool {
		if symbol.Decl != nil || isType(symbol) {
			return false
		}
		isHidden := hidden[symbol.Name]
		hidden[symbol.Name] = true
		return isHidden
	})
}

// importable lists the scripts and folders in the folder that an import has reached.
func (s *server) importable(c cursor, last syntax.TokenIndex) []completionItem {
	folder := ""
	if token := c.file.Tokens[last]; token.Kind == syntax.Path {
		typed := c.file.Source.Text[token.Start:c.at]
		folder = typed[:strings.LastIndex(typed, "/")+1]
	}
	files, items := s.filesFor(c.script()), []completionItem{}
	for _, entry := range files.Neighbours(files.Resolve(c.file.Source.Name, folder+extension)) {
		name, isScript := strings.CutSuffix(entry.Name(), extension)
		item := completionItem{Label: name, Kind: completeFile}
		if entry.IsDir() {
			item.Kind = completeFolder
		}
		isSelf := files.Resolve(c.file.Source.Name, folder+entry.Name()) == c.file.Source.Name
		if (isScript || entry.IsDir()) && !isIgnored(entry) && !isSelf && !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}
