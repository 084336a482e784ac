package format

import (
	"slices"

	"github.com/tapir/tapir/internal/script/syntax"
)

// role is what the tree knows about a token and its kind alone does not say.
type role uint8

const (
	// tightBefore and tightAfter forbid a space on that side.
	tightBefore role = 1 << iota
	tightAfter
	// ownLine starts a statement, declaration or field on a line of its own.
	ownLine
	// expanded marks both braces of a block or struct that takes several lines.
	expanded
	// inOperand marks the "{" of a spawn block or of a match with a value, which is indented from its own line.
	inOperand
)

type roleFinder struct {
	file  *syntax.File
	roles []role
	// longBlocks holds, in order, where the blocks of several statements open.
	longBlocks []syntax.TokenIndex
}

func findRoles(file *syntax.File) []role {
	f := &roleFinder{file: file, roles: make([]role, len(file.Tokens))}
	file.Inspect(func(node syntax.Node) bool {
		if block, ok := node.(*syntax.Block); ok && len(block.Stmts) > 1 {
			f.longBlocks = append(f.longBlocks, block.First)
		}
		_, staysOnLine := node.(*syntax.FStringLit)
		return !staysOnLine
	})
	slices.Sort(f.longBlocks)
	putOnOwnLines(f, file.Decls)
	putOnOwnLines(f, file.Stmts)
	file.Inspect(func(node syntax.Node) bool {
		f.findLines(node)
		f.findSpacing(node)
		return true
	})
	return f.roles
}

func putOnOwnLines[N syntax.Node](f *roleFinder, nodes []N) {
	for _, node := range nodes {
		f.roles[node.Extent().First] |= ownLine
	}
}

// fitsOneLine reports whether the tokens from open to closer may stay on their one line.
func (f *roleFinder) fitsOneLine(open, closer syntax.TokenIndex) bool {
	next, _ := slices.BinarySearch(f.longBlocks, open)
	if next < len(f.longBlocks) && f.longBlocks[next] < closer {
		return false
	}
	return f.file.TokenSpan(open).Line() == f.file.TokenSpan(closer).Line()
}

func (f *roleFinder) findLines(node syntax.Node) {
	switch n := node.(type) {
	case *syntax.StructDecl:
		expandIfLong(f, n.Name.End, n.End-1, n.Fields)
	case *syntax.EnumDecl:
		expandIfLong(f, n.Name.End, n.End-1, n.Members)
	case *syntax.MatchStmt:
		expandIfLong(f, n.Open, n.End-1, n.Arms)
	case *syntax.MatchExpr:
		f.roles[n.Open] |= inOperand
		expandIfLong(f, n.Open, n.End-1, n.Arms)
	case *syntax.IfStmt:
		if !f.fitsOneLine(n.Arms[0].Body.First, n.End-1) {
			for _, arm := range n.Arms {
				f.expand(arm.Body)
			}
			if n.Else != nil {
				f.expand(n.Else)
			}
		}
	case *syntax.Block:
		if !f.fitsOneLine(n.First, n.End-1) {
			f.expand(n)
		}
	case *syntax.SpawnBlock:
		f.roles[n.Body.First] |= inOperand
	}
}

// expandIfLong gives each of the items between two braces a line, unless they fit on one.
func expandIfLong[N syntax.Node](f *roleFinder, open, closer syntax.TokenIndex, items []N) {
	if !f.fitsOneLine(open, closer) {
		f.roles[open] |= expanded
		f.roles[closer] |= expanded
		putOnOwnLines(f, items)
	}
}

func (f *roleFinder) expand(block *syntax.Block) {
	f.roles[block.First] |= expanded
	f.roles[block.End-1] |= expanded
	putOnOwnLines(f, block.Stmts)
}

func (f *roleFinder) findSpacing(node syntax.Node) {
	switch n := node.(type) {
	case *syntax.Call:
		f.roles[n.Open] |= tightBefore
	case *syntax.Index:
		f.roles[n.Open] |= tightBefore
	case *syntax.TriggerStmt:
		f.roles[n.Name.End] |= tightBefore
	case *syntax.FuncDecl:
		if n.Right != nil {
			f.roles[n.Right.Extent().End] |= tightBefore
		} else {
			f.roles[n.Name.End] |= tightBefore
		}
	case *syntax.NamedType:
		if n.Arg != nil {
			f.typeArguments(n.Name.End, n.End-1)
		}
	case *syntax.MakeCollection:
		f.roles[n.Type.End] |= tightBefore
	case *syntax.FStringLit:
		for _, hole := range n.Holes {
			f.roles[hole.X.Extent().First] |= tightBefore
			f.roles[hole.X.Extent().End] |= tightBefore
		}
	case *syntax.MakeChannel:
		f.typeArguments(n.First+1, n.Elem.Extent().End)
		f.roles[n.Elem.Extent().End] |= tightAfter
	case *syntax.Unary:
		if n.Op != syntax.KwAwait {
			f.roles[n.First] |= tightAfter
		}
	case *syntax.IntLit:
		if hasSign := n.End-n.First > 1; hasSign {
			f.roles[n.First] |= tightAfter
		}
	}
}

func (f *roleFinder) typeArguments(open, closer syntax.TokenIndex) {
	f.roles[open] |= tightBefore | tightAfter
	f.roles[closer] |= tightBefore
}
