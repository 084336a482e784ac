package syntax

import "slices"

// Inspect calls visit for each declaration, then each statement, and for all the
// nodes inside them, parents first. It skips the inside of a node for which visit
// returns false. It does not recurse, so it is safe on chains of any length.
func (f *File) Inspect(visit func(Node) bool) {
	var stack nodeStack
	pushAll(&stack, f.Decls)
	pushAll(&stack, f.Stmts)
	slices.Reverse(stack)
	for len(stack) > 0 {
		top := len(stack) - 1
		node := stack[top]
		if stack = stack[:top]; visit(node) {
			stack.pushChildren(node)
			slices.Reverse(stack[top:])
		}
	}
}

type nodeStack []Node

// push skips the parts that are absent.
func (s *nodeStack) push(nodes ...Node) {
	for _, node := range nodes {
		if node != nil && node != (*Ident)(nil) && node != (*Block)(nil) && node != (*NamedType)(nil) {
			*s = append(*s, node)
		}
	}
}

func pushAll[N Node](s *nodeStack, nodes []N) {
	for _, node := range nodes {
		*s = append(*s, node)
	}
}

func (s *nodeStack) pushChildren(node Node) {
	switch n := node.(type) {
	case Expr:
		s.pushOperands(n)
	case Stmt:
		s.pushStmtParts(n)
	case *ValueDecl:
		s.push(n.Name, n.Type, n.Value)
	case *StructDecl:
		s.push(n.Name)
		pushAll(s, n.Fields)
	case *EnumDecl:
		s.push(n.Name)
		pushAll(s, n.Members)
	case *MatchArm:
		for _, pattern := range n.Patterns {
			s.push(pattern.X, pattern.To)
		}
		s.push(n.Body, n.Value)
	case *Field:
		s.push(n.Name, n.Type)
	case *FuncDecl:
		s.push(n.Receiver, n.Left, n.Name, n.Right)
		pushAll(s, n.Params)
		pushAll(s, n.Results)
		s.push(n.Body)
	case *BadDecl:
		s.push(n.Name)
	case *NamedType:
		s.push(n.Name, n.Key, n.Arg)
	case *ArrayType:
		s.push(n.Elem, n.Len)
	}
}

func (s *nodeStack) pushStmtParts(node Stmt) {
	switch n := node.(type) {
	case *Block:
		pushAll(s, n.Stmts)
	case *VarStmt:
		for _, v := range n.Vars {
			s.push(v.Name, v.Type)
		}
		pushAll(s, n.Values)
	case *AssignStmt:
		pushAll(s, n.Targets)
		pushAll(s, n.Values)
	case *ExprStmt:
		s.push(n.X)
	case *IfStmt:
		for _, arm := range n.Arms {
			s.push(arm.Cond, arm.Body)
		}
		s.push(n.Else)
	case *LoopStmt:
		s.push(n.Cond, n.Body)
	case *ForStmt:
		s.push(n.Key, n.Name, n.X, n.To, n.Body)
	case *MatchStmt:
		s.pushMatch(&n.Match)
	case *ReturnStmt:
		pushAll(s, n.Values)
	case *WaitStmt:
		s.push(n.Ticks)
	case *TriggerStmt:
		s.push(n.Name)
		pushAll(s, n.Args)
	case *SayStmt:
		pushAll(s, n.Args)
	case *BadStmt:
		pushAll(s, n.Declares)
	}
}

func (s *nodeStack) pushMatch(m *Match) {
	s.push(m.X)
	pushAll(s, m.Arms)
	pushAll(s, m.Unfinished)
}

func (s *nodeStack) pushOperands(node Expr) {
	switch n := node.(type) {
	case *ArrayLit:
		pushAll(s, n.Elems)
	case *RepeatLit:
		s.push(n.X, n.Len)
	case *Paren:
		s.push(n.X)
	case *Unary:
		s.push(n.X)
	case *Binary:
		s.push(n.X, n.Y)
	case *Call:
		s.push(n.Fun)
		for i, arg := range n.Args {
			if n.Names != nil {
				s.push(n.Names[i])
			}
			s.push(arg)
		}
	case *MatchExpr:
		s.pushMatch(&n.Match)
	case *FStringLit:
		for _, hole := range n.Holes {
			s.push(hole.X)
		}
	case *MakeCollection:
		s.push(n.Type)
		pushAll(s, n.Args)
	case *Selector:
		s.push(n.X, n.Name)
	case *Index:
		s.push(n.X, n.Index)
	case *SpawnCall:
		s.push(n.X)
	case *SpawnBlock:
		s.push(n.Body)
	case *MakeChannel:
		s.push(n.Elem)
		pushAll(s, n.Args)
	case *BadExpr:
		pushAll(s, n.Parts)
	}
}
