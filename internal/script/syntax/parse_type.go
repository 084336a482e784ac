package syntax

// maxTypeLookahead leaves room for a type that is nested to the limit.
const maxTypeLookahead = 8 * MaxNesting

func startsType(k Kind) bool { return k == Name || k == LBracket || k.isTypeKeyword() }

// Type = Name [ "<" Type [ "," Type ] ">" ] | "[" Type ";" Expr "]" .
func (p *parser) typ() Type {
	first := p.at
	var typ Type
	switch {
	case p.recovering:
	case p.tok == LBracket:
		typ = p.arrayType()
	case startsType(p.tok):
		typ = p.namedType()
	case p.tok == Amp || p.tok == Star:
		p.failf(p.here(), "there are no references or pointers: every value is copied").Helpf("remove the `%s`", p.tok)
	case p.tok == LParen:
		p.failf(p.here(), "there are no tuple types").Helpf("declare a struct; only a function's results may be `(int, bool)`")
	default:
		p.expected("a type").Helpf("a type is `int`, `fix`, `bool`, `string`, `task`, a struct, an enum, `list<int>`, `map<string, int>`, or an array such as `[int; 4]`")
	}
	if p.tok == LBracket && !p.startsLine(p.at) {
		p.badArrayType(p.here())
	}
	if p.recovering {
		return &BadType{typeExpr{p.from(first)}}
	}
	return typ
}

func (p *parser) plainType() *NamedType {
	name := p.ident()
	return &NamedType{typeExpr: typeExpr{name.Place}, Name: name}
}

func (p *parser) namedType() *NamedType {
	typ := p.plainType()
	if p.tok == Less {
		typ.Key, typ.Arg = p.typeArguments(typ.Name.Name == "map")
		typ.End = p.at
	}
	return typ
}

func (p *parser) typeArguments(mayHaveKey bool) (key, arg Type) {
	defer p.unnest(p.nest())
	p.next()
	if arg = p.typ(); mayHaveKey && !p.recovering && p.got(Comma) {
		key, arg = arg, p.typ()
	}
	if p.splitGreater(); !p.recovering {
		p.want(Greater)
	}
	return key, arg
}

func (p *parser) arrayType() Type {
	defer p.unnest(p.nest())
	first := p.at
	p.next()
	typ := &ArrayType{}
	if startsType(p.tok) {
		typ.Elem = p.typ()
	}
	if p.recovering || typ.Elem == nil || !p.got(Semicolon) {
		p.badArrayType(p.file.TokenSpan(first))
		return nil
	}
	if typ.Len = p.expr(); !p.recovering {
		p.want(RBracket)
	}
	typ.Place = p.from(first)
	return typ
}

// afterTypeArgument returns how far ahead the token after "<T>" is, if the
// tokens from the "<" at open can be that, and otherwise 0.
func (p *parser) afterTypeArgument(open TokenIndex) TokenIndex {
	angles, brackets := 0, 0
	keys := 0 // the maps that still lack their comma
	for n := open; n < maxTypeLookahead; n++ {
		switch kind := p.peek(n); {
		case kind == EOF || kind == LBrace || kind == RBrace:
			return 0
		case kind == LBracket && (brackets > 0 || (p.peek(n-1) == Less || p.peek(n-1) == Comma) && startsType(p.peek(n+1))):
			brackets++
		case kind == RBracket && brackets > 0:
			brackets--
		case brackets > 0:
		case kind == Less:
			if angles++; p.peekText(n-1) == "map" {
				keys++
			}
		case kind == Comma && keys > 0:
			keys--
		case kind == Greater || kind == Shr:
			if angles -= len(kind.String()); angles == 0 {
				return n + 1
			} else if angles < 0 {
				return 0
			}
		case kind == LBracket || !startsType(kind):
			return 0
		}
	}
	// No comparison is this long, and reading it as a type finds the limit that it passes.
	return maxTypeLookahead
}
