package syntax

import "strings"

func startsDecl(k Kind) bool {
	switch k {
	case KwImport, KwProperty, KwGlobal, KwConst, KwStruct, KwFn, KwEvent, KwExtern, KwBuiltin:
		return true
	}
	return false
}

// Decl = Import | Value | Struct | Enum | Func .
//
// It adds the declaration to the file. One that was meant as a statement is returned.
func (p *parser) declaration(doc string) Stmt {
	if p.depth > 0 {
		if s := p.declarationInBlock(); s != nil {
			return s
		}
	}
	keyword := p.tok
	p.next()
	p.declare(keyword, doc)
	return nil
}

// declare reads what follows a declaration's first word.
func (p *parser) declare(keyword Kind, doc string) {
	var d Decl
	switch keyword {
	case KwImport:
		d = p.importDecl(doc)
	case KwProperty, KwGlobal, KwConst:
		d = p.valueDecl(keyword, doc)
	case KwStruct:
		d = p.structDecl(doc)
	default:
		d = p.funcDecl(keyword, doc)
	}
	p.file.Decls = append(p.file.Decls, d)
}

func (p *parser) declarationInBlock() Stmt {
	problem := p.errorf(p.here(), "`%s` can only stand at the top level of a file", p.tok).
		Helpf("move this declaration out of the block")
	switch {
	case p.tok == KwConst:
		problem.Helpf("move it out of the block, or write `var` for a local").Replace("var")
		return p.varStmt()
	case p.tok == KwGlobal && p.peek(2) != Colon && p.peek(2) != Assign:
		problem.Helpf("remove this line: every function can use every global")
		return p.badStmt()
	}
	return nil
}

func (p *parser) badDecl(name *Ident) Decl {
	return &BadDecl{decl{Place: p.from(p.statement)}, name}
}

// Import = "import" Path ";" .
func (p *parser) importDecl(doc string) Decl {
	d := &ImportDecl{PathAt: p.from(p.at)}
	if p.tok == Path {
		d.Path = p.importPath()
		p.next()
		d.PathAt.End = p.at
	} else {
		p.expected("the path of a file").Helpf("write `import lib/motion;` for the file lib/motion.tapir")
	}
	p.semicolon()
	d.decl = decl{p.from(p.statement), doc}
	return d
}

// Path = { ( "." | ".." | Part ) "/" } Part .
func (p *parser) importPath() string {
	if path, ok := cleanPath(p.text()); ok {
		return path
	}
	bare := strings.TrimSuffix(strings.Trim(p.text(), "\"'“”<>()"), ".tapir")
	bare = strings.NewReplacer("::", "/", "../", "../", "./", "./", ".", "/").Replace(strings.ReplaceAll(bare, `\`, "/"))
	problem := p.errorf(p.here(), "an import names a file by its path, with `/`, no quotes and no extension")
	path, ok := cleanPath(bare)
	if ok {
		problem.Helpf("write `import %s;`", quote(path)).Replace(path)
	} else {
		problem.Helpf("write `import lib/motion;` for lib/motion.tapir, relative to this file; it brings in all the file's names")
	}
	return path
}

func cleanPath(text string) (path string, ok bool) {
	parts := strings.Split(text, "/")
	for i, part := range parts {
		part = strings.TrimFunc(part, isSpace)
		isFolderStep := (part == "." || part == "..") && i < len(parts)-1
		if !isFolderStep && (part == "" || strings.ContainsFunc(part, func(r rune) bool { return !isNamePart(r) && r != '-' })) {
			return "", false
		}
		parts[i] = part
	}
	return strings.Join(parts, "/"), true
}

// Value = "property" Name ":" Type ";" | ( "global" | "const" ) Name [ ":" Type ] [ "=" Expr ] ";" .
func (p *parser) valueDecl(keyword Kind, doc string) Decl {
	d := &ValueDecl{Keyword: keyword}
	if p.tok == KwVar {
		p.errorf(p.here(), "a %s is declared without `var`", d.Keyword).Helpf("remove `var`").Replace("")
		p.next()
	}
	if d.Name, d.Type = p.typedName("the name of a " + d.Keyword.String()); d.Name == nil {
		return p.badDecl(nil)
	}
	if !p.recovering && p.got(Assign) {
		d.Value = p.expr()
	}
	complete := p.checkValueDecl(d)
	switch p.semicolon(); {
	case p.recovering && d.Value != nil && d.Keyword != KwProperty:
		d.Value = p.badExpr(d.Value.Extent().First, d.Value)
	case (p.recovering || !complete) && (d.Type == nil || d.Keyword == KwConst):
		return p.badDecl(d.Name)
	case d.Keyword == KwProperty:
		d.Value = nil
	}
	d.decl = decl{p.from(p.statement), doc}
	return d
}

func (p *parser) checkValueDecl(d *ValueDecl) (complete bool) {
	name := quote(d.Name.Name)
	switch {
	case p.tok == Comma:
		p.failf(p.here(), "`%s` declares one name", d.Keyword).Helpf("give each name a declaration of its own")
	case d.Keyword == KwProperty && d.Value != nil:
		p.errorf(d.Value.Span(), "a property can't have an initialiser: its value comes from the host").
			Helpf("write `property %s: type;` and assign to it, or make it a `global`", name)
	case d.Keyword == KwProperty && d.Type == nil:
		p.errorf(d.Name.Span(), "property `%s` needs a type", name).Helpf("write, for example, `property %s: int;`", name)
	case d.Keyword == KwConst && d.Value == nil:
		p.errorf(d.Name.Span(), "const `%s` needs a value", name).Helpf("write, for example, `const %s = 0;`", name)
	default:
		return true
	}
	return false
}

// TypedName = Name [ ":" Type ] .
func (p *parser) typedName(what string) (*Ident, Type) {
	if p.tok.isTypeKeyword() && p.peek(1) == Name && !p.startsLine(p.at+1) {
		typ := p.plainType()
		fixed := p.text() + ": " + typ.Name.Name
		at := Place{p.file, typ.First, p.at + 1}.Span()
		p.errorf(at, "the type goes after the name").Helpf("write `%s`", quote(fixed)).Replace(fixed)
		return p.ident(), typ
	}
	name := p.name(what)
	switch {
	case name == nil:
		return nil, nil
	case p.tok == Colon && p.touches(1, Assign):
		p.errorf(p.ahead(2), "there is no `:=`").Helpf("write `=`").Replace("=")
		p.next()
	case p.got(Colon):
		return name, p.typ()
	case startsType(p.tok) && !p.startsLine(p.at):
		p.errorf(p.here(), "a `:` goes between a name and its type").
			Helpf("the name comes first, as in `speed: fix`").ReplaceAt(p.afterLast(), ":")
		if typ := p.typ(); p.token(name.End).Kind != Name {
			return name, typ
		}
		// Of two plain names, either may be the type.
		p.recovering = true
		return name, &BadType{typeExpr{p.from(name.End)}}
	}
	return name, nil
}

// Struct = "struct" Name "{" [ Field { "," Field } [ "," ] ] "}" .
func (p *parser) structDecl(doc string) Decl {
	d := &StructDecl{Name: p.name("the name of a struct")}
	if d.Name == nil {
		return p.badDecl(nil)
	}
	if open := p.at; p.got(LBrace) {
		p.fields(d, open)
	} else {
		p.expected("`{`").Helpf("write the fields in braces: `struct %s { x: int, y: int }`", quote(d.Name.Name))
		d.Broken = true
	}
	d.decl = decl{p.from(p.statement), doc}
	return d
}

func (p *parser) fields(d *StructDecl, open TokenIndex) {
	for !p.got(RBrace) {
		if p.tok == EOF || p.missingClosers > 0 && p.outdented() && p.peek(1) != Colon {
			p.reportUnclosed(open)
			return
		}
		if p.stopIfTooManyErrors(); startsDecl(p.tok) && p.peek(1) != Colon {
			p.failf(p.here(), "a struct holds only fields").
				Helpf("declare a method after it: `fn %s.name(self) { }`", quote(d.Name.Name))
		}
		if field := p.field("a field", true); field != nil {
			d.Fields = append(d.Fields, field)
		}
		if p.fieldSeparator(); p.recovering {
			d.Broken = true
			p.skipField()
		}
	}
}

func (p *parser) fieldSeparator() {
	const help = "fields are separated by `,`"
	switch {
	case p.recovering || p.got(Comma) || p.tok == RBrace || p.tok == EOF || p.missingClosers > 0 && p.outdented():
	case p.tok == Semicolon:
		p.errorf(p.here(), "expected `,`, found `;`").Helpf(help).Replace(",")
		p.next()
	case p.tok == Name && p.peek(1) == Colon || p.startsLine(p.at):
		p.errorf(p.afterLast(), "missing `,`").Helpf(help).Replace(",")
	default:
		p.expected("`,` or `}`")
	}
}

func (p *parser) skipField() {
	p.recovering = false
	for depth, first := 0, p.at; p.tok != EOF; p.next() {
		switch {
		case p.tok == LBrace || p.tok == LParen:
			depth++
		case depth > 0 && (p.tok == RBrace || p.tok == RParen):
			depth--
		case p.tok == RBrace || depth == 0 && p.at > first && (p.peek(-1) == Comma || p.startsLine(p.at)) && p.tok != Comma:
			return
		}
	}
}

// Field = Name ":" Type .
func (p *parser) field(what string, needsType bool) *Field {
	first, doc := p.at, p.doc()
	name, typ := p.typedName("the name of " + what)
	if name == nil {
		return nil
	}
	if typ == nil && needsType {
		p.errorf(name.Span(), "`%s` needs a type, as %s always does", quote(name.Name), what).
			Helpf("write, for example, `%s: int`", quote(name.Name))
		typ = &BadType{typeExpr{p.from(p.at)}}
	}
	if p.tok == Assign {
		p.failf(p.here(), "%s can't have a default value", what).Helpf("remove it and pass the value each time")
	}
	return &Field{p.from(first), doc, name, typ}
}
