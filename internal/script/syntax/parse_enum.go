package syntax

// Enum = "enum" Name "{" Name { "," Name } [ "," ] "}" .
func (p *parser) enumDecl(doc string) {
	if p.depth > 0 {
		p.errorf(p.here(), "`enum` can only stand at the top level of a file").Helpf("move this declaration out of the block")
	}
	p.next()
	d := &EnumDecl{Name: p.ident()}
	if open := p.at; p.got(LBrace) {
		p.members(d, open)
	} else {
		p.expected("`{`").Helpf("write the members in braces: `enum %s { Idle, Run }`", quote(d.Name.Name))
		d.Broken = true
	}
	d.decl = decl{p.from(p.statement), doc}
	p.file.Decls = append(p.file.Decls, d)
}

func (p *parser) members(d *EnumDecl, open TokenIndex) {
	for !p.got(RBrace) {
		if p.stopIfTooManyErrors(); p.tok == EOF || p.missingClosers > 0 && p.outdented() {
			p.reportUnclosed(open)
			return
		}
		doc := p.doc()
		if name := p.name("the name of a member"); name != nil {
			d.Members = append(d.Members, &Field{Place: name.Place, Doc: doc, Name: name})
		}
		if p.memberSeparator(); p.recovering {
			d.Broken = true
			p.skipField()
		}
	}
}

func (p *parser) memberSeparator() {
	const help = "members are separated by `,`"
	switch {
	case p.recovering || p.got(Comma) || p.tok == RBrace || p.tok == EOF || p.missingClosers > 0 && p.outdented():
	case p.tok == Semicolon:
		p.errorf(p.here(), "expected `,`, found `;`").Helpf(help).Replace(",")
		p.next()
	case p.tok == Name:
		p.errorf(p.afterLast(), "missing `,`").Helpf(help).Replace(",")
	case p.tok == Assign || p.tok == LParen || p.tok == Colon:
		p.failf(p.here(), "a member is only a name, and holds no value").
			Helpf("`index()` counts the members from 0; for other values, write a method with a `match`")
	default:
		p.expected("`,` or `}`")
	}
}
