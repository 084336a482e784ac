package syntax

// level is how tightly a binary operator binds.
type level uint8

const (
	notAnOperator level = iota
	thenLevel
	orLevel
	andLevel
	comparisonLevel
	bitOrLevel
	bitAndLevel
	shiftLevel
	sumLevel
	productLevel
)

var levels = [kindCount]level{
	KwThen: thenLevel, OrOr: orLevel, AndAnd: andLevel,
	Eq: comparisonLevel, NotEq: comparisonLevel, Less: comparisonLevel,
	LessEq: comparisonLevel, Greater: comparisonLevel, GreaterEq: comparisonLevel,
	Pipe: bitOrLevel, Amp: bitAndLevel, Shl: shiftLevel, Shr: shiftLevel,
	Plus: sumLevel, Minus: sumLevel,
	Star: productLevel, Slash: productLevel, Percent: productLevel,
	SlashSlash: productLevel, PercentPercent: productLevel,
}

func (p *parser) badExpr(first TokenIndex, parts ...Expr) Expr {
	return &BadExpr{expr{p.from(first)}, parts}
}

// ExprList = Expr { "," Expr } [ "," ] .
func (p *parser) exprList() []Expr { return p.exprListFrom(p.expr()) }

func (p *parser) exprListFrom(first Expr) []Expr {
	list := []Expr{first}
	for !p.recovering && !p.endsArm() && p.got(Comma) && p.tok != Semicolon && p.tok != Assign {
		list = append(list, p.expr())
	}
	return list
}

// Expr = Unary { Operator Unary } .
func (p *parser) expr() Expr { return p.binaryFrom(p.unary(), thenLevel) }

// binaryFrom extends x with the operators that bind at least as tightly as lowest.
func (p *parser) binaryFrom(x Expr, lowest level) Expr {
	first, previous := x.Extent().First, notAnOperator
	for !p.recovering {
		op, width := p.operator()
		level := levels[op]
		if level < lowest {
			break
		}
		if width > 1 || op != p.tok {
			p.reportOperator(op, width)
		}
		chained := level == previous && p.refuseChain(level)
		opAt := p.at
		p.skip(width)
		y := p.binaryFrom(p.unary(), level+1)
		if chained {
			x = p.badExpr(first, x, y)
		} else {
			x = &Binary{expr{p.from(first)}, op, opAt, x, y}
		}
		previous = level
	}
	return x
}

func (p *parser) refuseChain(at level) bool {
	switch at {
	case comparisonLevel:
		p.errorf(p.here(), "comparisons do not chain").Helpf("join them with `&&`, as in `a < b && b < c`, or add brackets")
	case thenLevel:
		p.errorf(p.here(), "`then` does not chain").Helpf("add brackets: `(a then b) then c`")
	default:
		return false
	}
	return true
}

// Unary = ( "-" | "!" | "~" | "await" | "hold" ) Unary | Postfix .
func (p *parser) unary() Expr {
	first, op := p.at, p.tok
	switch {
	case p.recovering:
		return p.badExpr(first)
	case op == Minus && p.peek(1) == Int && isMinIntMagnitude(p.peekText(1)) && p.peek(2) != Dot:
		p.skip(2)
		return &IntLit{expr{p.from(first)}, minInt}
	case op == Minus || op == Bang || op == Tilde || op == KwAwait:
	case p.isWord("hold") && isWordOperand(p.peek(1)):
		op = KwAwait
	case p.isWord("not") && isWordOperand(p.peek(1)):
		p.errorf(p.here(), "there is no `not`").Helpf("write `!`, as in `!done` or `!(a == b)`")
		return p.badExpr(first, p.prefixed(comparisonLevel))
	default:
		return p.postfix(p.operand())
	}
	x := p.prefixed(productLevel + 1)
	return &Unary{expr{p.from(first)}, op, x}
}

// prefixed reads the operand of the current token.
func (p *parser) prefixed(lowest level) Expr {
	wasInHead := p.nest()
	defer p.unnest(wasInHead)
	p.inHead = wasInHead
	p.next()
	return p.binaryFrom(p.unary(), lowest)
}

// Postfix = Operand { Args | "." Name | "[" Expr "]" } .
func (p *parser) postfix(x Expr) Expr {
	first := x.Extent().First
	for !p.recovering {
		switch open := p.at; p.tok {
		case LParen:
			args, names, mixed := p.args()
			x = &Call{expr{p.from(first)}, x, args, names, open, p.recovering || mixed}
		case Dot:
			name := p.memberName()
			x = &Selector{expr{p.from(first)}, x, name}
		case LBracket:
			index := p.index()
			x = &Index{expr{p.from(first)}, x, index, open}
		case Plus, Minus:
			if p.isStep() {
				p.reportStep(x)
			}
			return x
		default:
			return x
		}
	}
	return x
}

func (p *parser) memberName() *Ident {
	p.next()
	if p.tok == Name || p.standsForName() {
		return p.ident()
	}
	problem := p.expected("the name of a field or method")
	if p.tok == Int {
		problem.Helpf("fields have names; an array's elements are read as `a[0]`")
	}
	return &Ident{expr: expr{p.from(p.at)}}
}

// Args = "(" [ Arg { "," Arg } [ "," ] ] ")" .
// Arg = [ Name ":" ] Expr .
//
// mixed is set, and names is nil, if only some have a name.
func (p *parser) args() (args []Expr, names []*Ident, mixed bool) {
	defer p.unnest(p.nest())
	p.next()
	p.list(RParen, func() {
		isNamed := p.tok == Name && (p.peek(1) == Colon && !p.touches(2, Colon) || p.peek(1) == Assign && !p.startsLine(p.at))
		if len(args) > 0 && isNamed != (names != nil) && !mixed && (isNamed || startsOperand(p.tok)) {
			mixed = true
			p.errorf(p.here(), "a call names all its values or none").Helpf("write `Wave(count: 6, gap: 20)` or `Wave(6, 20)`; only a struct takes names")
		}
		if isNamed {
			if names = append(names, p.ident()); p.tok == Assign {
				mixed = true
				p.errorf(p.here(), "a value is not named with `=`").
					Helpf("a struct's fields are named as in `Wave(count: 6)`; a function takes its values in order").Replace(":")
			}
			p.next()
		}
		args = append(args, p.expr())
	})
	if mixed || len(names) != len(args) {
		names = nil
	}
	return args, names, mixed
}

// unnamedArgs reads the Args of what is no struct.
func (p *parser) unnamedArgs() []Expr {
	args, names, _ := p.args()
	if names != nil {
		p.errorf(names[0].Span(), "only a struct takes its values by name").Helpf("pass the values in order")
	}
	return args
}

func (p *parser) index() Expr {
	defer p.unnest(p.nest())
	if p.next(); p.tok == RBracket {
		p.explainSay()
	}
	index := p.expr()
	switch {
	case p.recovering || p.got(RBracket) || p.explainSay():
	case p.tok == Comma:
		p.expected("`]`").Helpf("each index has its own brackets: `grid[y][x]`")
	case p.tok == Colon || p.tok == DotDot:
		p.failf(p.here(), "`[...]` takes one index or key, not a range").Helpf("a list or a string has `.slice(from, to)`; an array's elements are copied one by one")
	case !p.explainAfterOperand():
		p.expected("`]`")
	}
	return index
}

// Operand = Name | "self" | Literal | "(" Expr ")" | Array | FString | Spawn | Match | Channel | Collection .
func (p *parser) operand() Expr {
	switch p.tok {
	case Name:
		return p.nameOperand()
	case KwSelf:
		return p.ident()
	case Int, Fix, String, KwTrue, KwFalse:
		return p.literal()
	case FString, FStringHead:
		return p.fString()
	case LParen:
		return p.paren()
	case LBracket:
		return p.array()
	case KwSpawn:
		return p.spawn()
	}
	if p.standsForName() {
		return p.ident()
	}
	return p.missingOperand()
}

// Channel = "channel" "<" Type ">" Args .
func (p *parser) nameOperand() Expr {
	first := p.at
	if p.isWord("channel") && p.peek(1) == Less && p.startsChannel() {
		p.next()
		made := &MakeChannel{}
		if _, made.Elem = p.typeArguments(false); p.tok == LParen && !p.recovering {
			made.Args = p.unnamedArgs()
		} else {
			p.expected("`(`").Helpf("write `channel<int>()`, or `channel<int>(8)` for one of 8 values")
		}
		if made.Place = p.from(first); p.recovering {
			return p.badExpr(first, made.Args...)
		}
		return made
	}
	if p.startsCollection() {
		return p.collection()
	}
	if p.startsMatch() {
		return p.matchExpr()
	}
	if p.explainName() {
		return p.badExpr(first)
	}
	return p.ident()
}

// startsChannel tells "channel<T>(" from a comparison with a variable named channel.
func (p *parser) startsChannel() bool {
	after := p.afterTypeArgument(1)
	return p.peek(2).isTypeKeyword() || after == maxTypeLookahead || after > 0 && p.peek(after) == LParen
}

// startsCollection tells "list<T>(" and "map<K, V>()" from comparisons, such as "map < a, b > (c)".
func (p *parser) startsCollection() bool {
	if p.peek(1) != Less || !p.isWord("list") && !p.isWord("map") {
		return false
	}
	after := p.afterTypeArgument(1)
	switch {
	case p.peek(2).isTypeKeyword():
		return true
	case after == 0 || after == maxTypeLookahead:
		return false
	}
	return !startsOperand(p.peek(after)) || p.peek(after) == LParen && (p.isWord("list") || p.peek(after+1) == RParen)
}

// Collection = ( "list" "<" Type ">" | "map" "<" Type "," Type ">" ) "(" ")" .
func (p *parser) collection() Expr {
	first := p.at
	made := &MakeCollection{Type: p.namedType()}
	if p.tok == LParen && !p.recovering {
		made.Args = p.unnamedArgs()
	} else {
		p.expected("`(`").Helpf("write `%s()` for an empty one", quote(made.Type.Span().Text()))
	}
	if made.Place = p.from(first); p.recovering {
		return p.badExpr(first, made.Args...)
	}
	return made
}

func (p *parser) paren() Expr {
	first, wasInHead := p.at, p.inHead
	defer p.unnest(p.nest())
	p.next()
	x := p.expr()
	switch {
	case p.recovering:
	case p.got(RParen):
		return &Paren{expr{p.from(first)}, x}
	case p.tok == Comma:
		p.failf(p.here(), "there are no tuples").
			Helpf("write several values without brackets, as in `return a, b;`, or build a struct such as `fix2(x, y)`")
	case p.tok == Assign && wasInHead:
		p.failf(p.here(), "`=` assigns; it can't stand in a condition").Helpf("write `==` to compare").Replace("==")
	case !p.explainAfterOperand():
		p.expected("`)`")
	}
	return p.badExpr(first, x)
}

// Array = "[" [ Expr { "," Expr } [ "," ] ] "]" | "[" Expr ";" Expr "]" .
func (p *parser) array() Expr {
	first := p.at
	defer p.unnest(p.nest())
	p.next()
	var elems []Expr
	var length Expr
	p.list(RBracket, func() {
		elems = append(elems, p.expr())
		if len(elems) == 1 && !p.recovering && p.tok == Semicolon && startsOperand(p.peek(1)) && !p.peek(2).IsAssignment() {
			p.next()
			if length = p.expr(); p.tok == Comma {
				p.expected("`]`")
			}
		}
	})
	switch {
	case p.recovering:
		return p.badExpr(first, elems...)
	case length != nil:
		return &RepeatLit{expr{p.from(first)}, elems[0], length}
	}
	return &ArrayLit{expr{p.from(first)}, elems}
}

// Spawn = "spawn" ( Block | Postfix ) .
func (p *parser) spawn() Expr {
	first := p.at
	if p.next(); p.tok == LBrace {
		body := p.block()
		return &SpawnBlock{expr{p.from(first)}, body}
	}
	if p.tok == KwSpawn {
		defer p.unnest(p.nest())
	}
	if !startsOperand(p.tok) {
		p.expected("a function call or a block").Helpf("write `spawn patrol();` or `spawn { ... }`")
	}
	x := p.unary()
	return &SpawnCall{expr{p.from(first)}, x}
}
