package syntax

// Func = [ "event" ] "fn" Head Params [ Results ] Block | ( "extern" | "builtin" ) "fn" Head Params [ Results ] ";" .
func (p *parser) funcDecl(modifier Kind, doc string) Decl {
	d := &FuncDecl{Modifier: modifier}
	if modifier != KwFn {
		p.fnAfterModifier(d)
	}
	if p.funcHead(d); d.Name == nil {
		if p.tok == LParen {
			p.bodyWithoutBrace()
		}
		return p.badDecl(p.methodNameOnLine())
	}
	p.params(d)
	p.results(d)
	d.Broken = p.recovering || p.tok != LBrace && p.tok != Semicolon && !p.startsLine(p.at)
	if d.Modifier == KwExtern || d.Modifier == KwBuiltin {
		p.noBody(d)
	} else {
		p.funcBody(d)
	}
	d.decl = decl{p.from(p.statement), doc}
	return d
}

// methodNameOnLine finds the name in Go's "func (p Point) name(".
func (p *parser) methodNameOnLine() *Ident {
	for i := p.statement + 2; i < min(p.at-1, p.statement+maxLookahead); i++ {
		if p.token(i-1).Kind == RParen && p.token(i).Kind == Name && p.token(i+1).Kind == LParen {
			return &Ident{expr{Place{p.file, i, i + 1}}, p.file.TokenText(i)}
		}
	}
	return nil
}

func (p *parser) fnAfterModifier(d *FuncDecl) {
	modifier := d.Modifier
	if modifier == KwBuiltin && p.tok == LParen {
		p.errorf(p.from(p.statement).Span(), "`builtin` declarations belong to the standard library").
			Helpf("write `extern fn` for a function that the host provides")
		p.skip(p.findOnLine(KwFn, 0))
		d.Modifier = KwExtern
	}
	switch {
	case p.got(KwFn):
	case p.tok == KwEvent || p.tok == KwExtern:
		p.errorf(p.here(), "a function can't be both `%s` and `%s`", modifier, p.tok)
		p.next()
		p.got(KwFn)
	case p.tok == Name && p.peek(1) == Name:
		p.errorf(p.here(), "expected `fn`, found `%s`", quote(p.text())).Helpf("write `%s fn`", modifier).Replace("fn")
		p.next()
	default:
		p.errorf(p.afterLast(), "expected `fn` after `%s`", modifier).Helpf("write `%s fn name()`", modifier).Replace(" fn")
	}
}

// Head = Name | NamedType "." Name | Type Operator Type .
func (p *parser) funcHead(d *FuncDecl) {
	switch after := p.peek(1); {
	case p.tok == LParen:
		p.expected("the name of a function").
			Helpf("write `fn name()`, or `fn Type.name(self)` for a method")
	case p.tok == Name && after == Less && p.peek(3) == Greater && p.peek(4) == LParen:
		d.Name = p.ident()
		p.failf(p.here(), "a function can't have type parameters").Helpf("write one function for each type")
	case p.tok == LBracket || startsType(p.tok) && (after == Dot || after == Colon && (p.peek(2) == Colon || p.peek(3) == LParen) || OrOr <= after && after <= Assign):
		p.memberHead(d)
	default:
		d.Name = p.name("the name of a function")
	}
}

func (p *parser) memberHead(d *FuncDecl) {
	var left Type
	if p.tok == LBracket || p.peek(1) == Less && p.afterTypeArgument(1) > 0 {
		left = p.typ()
	} else {
		left = p.plainType()
	}
	named, isNamed := left.(*NamedType)
	switch {
	case p.recovering:
	case (p.tok == Dot || p.tok == Colon) && !isNamed:
		p.failf(left.Span(), "only a named type can have methods").Helpf("put the array in a struct, or write a plain function")
	case p.tok == Dot || p.tok == Colon:
		if p.tok == Colon {
			p.errorf(p.here(), "a `.` goes between a type and its method").Helpf("write `fn %s.name(self)`", quote(named.Name.Name))
		}
		p.next()
		p.got(Colon)
		d.Receiver, d.Name = named, p.name("the name of a method")
	case p.tok.isOverloadable():
		d.Left, d.Op = left, p.tok
		d.Name = p.ident()
		d.Right = p.typ()
	default:
		p.failf(p.here(), "`%s` can't be overloaded", quote(p.text())).
			Helpf("the operators that can are `+ - * / %% // %%%% == != < <= > >=`")
	}
}

// Params = "(" [ Param { "," Param } [ "," ] ] ")" .
// Param = "self" | Field | Name | "..." .
func (p *parser) params(d *FuncDecl) {
	if p.recovering {
		return
	}
	if !p.got(LParen) {
		p.expected("`(`").Helpf("a function has brackets even with no parameters: `fn %s() { }`", quote(d.Name.Name))
		return
	}
	p.list(RParen, func() {
		if d.Variadic {
			p.expected("`)`")
			return
		}
		if p.tok == Amp || p.isWord("mut") && (p.peek(1) == Name || p.peek(1) == KwSelf) {
			p.skipReferenceMarks()
		}
		if d.Variadic = p.got(Ellipsis); d.Variadic {
			return
		}
		if param := p.param(d.Left != nil); param != nil {
			d.Params = append(d.Params, param)
		}
	})
}

func (p *parser) skipReferenceMarks() {
	p.errorf(p.here(), "there is no `%s` here: a parameter is a copy, and may be assigned", p.text()).
		Helpf("remove it; to change the caller's value, return the new one")
	if p.got(Amp); p.isWord("mut") {
		p.next()
	}
}

func (p *parser) param(ofOperator bool) *Field {
	if p.tok == KwSelf {
		self := p.ident()
		if p.got(Colon) {
			typ := p.typ()
			p.errorf(typ.Span(), "`self` takes no type").Helpf("write `self` alone; its type stands before the method's name")
		}
		return &Field{Place: self.Place, Name: self}
	}
	param := p.field("a parameter", !ofOperator)
	if ofOperator && param != nil && param.Type != nil {
		p.errorf(param.Type.Span(), "an operator's parameters take no types").
			Helpf("the types stand around the operator: `fn Money + Money(a, b) -> Money`")
		param.Type = nil
	}
	return param
}

// Results = "->" ( Type | "(" [ Type { "," Type } [ "," ] ] ")" ) .
func (p *parser) results(d *FuncDecl) {
	const help = "write the result as `-> type`, and nothing if there is none"
	switch {
	case p.recovering:
		return
	case p.got(Arrow):
	case p.startsLine(p.at):
		return
	case p.tok == Colon && startsType(p.peek(1)) && !p.startsLine(p.at+1) && p.findOnLine(LBrace, 1) > 0:
		p.errorf(p.here(), "expected `->`, found `:`").Helpf(help).Replace(" ->")
		p.next()
	case p.tok == FatArrow:
		p.errorf(p.here(), "expected `->`, found `=>`").Helpf(help).Replace("->")
		p.next()
	case p.tok.isTypeKeyword() || (startsType(p.tok) || p.tok == LParen) && p.findOnLine(LBrace, 1) > 0:
		p.errorf(p.here(), "missing `->` before the result").Helpf(help).ReplaceAt(p.afterLast(), " ->")
	default:
		return
	}
	if p.got(LParen) {
		p.list(RParen, func() { d.Results = append(d.Results, p.typ()) })
		return
	}
	if d.Results = []Type{p.typ()}; p.tok == Comma {
		p.failf(p.here(), "several results go in brackets").Helpf("write, for example, `-> (int, bool)`")
	}
}

func (p *parser) noBody(d *FuncDecl) {
	if p.tok != LBrace {
		p.semicolon()
		return
	}
	p.errorf(p.here(), "an `%s` function has no body", d.Modifier).Helpf("end it with `;`, or remove `%s`", d.Modifier)
	p.block()
}

func (p *parser) funcBody(d *FuncDecl) {
	if p.tok == Semicolon && p.peek(1) != LBrace {
		p.errorf(p.here(), "`%s` has no body", quote(d.Name.Name)).
			Helpf("add one between `{` and `}`, or write `extern fn` if the host provides it")
	}
	if p.recovering && p.tok != LBrace {
		// The parameters may run over several lines.
		for p.tok != EOF && p.tok != LBrace && p.tok != RBrace && p.tok != Semicolon && p.peek(-1) != RParen && !startsItem(p.tok) {
			p.next()
		}
	}
	d.Body = p.body()
	if d.Broken {
		// Lost parameters would be unknown names.
		d.Body.Stmts = []Stmt{&BadStmt{stmt: d.Body.stmt}}
	}
}
