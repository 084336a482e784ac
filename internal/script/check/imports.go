package check

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/script/diag"
)

const extension = ".tapir"

// unit is one file of a script.
type unit struct {
	*syntax.File
	name string
	// rank counts the files in the order in which their declarations are taken.
	rank int
	// importer is the file that first imported this one.
	importer *unit
	// visited counts the declarations that have been searched for imports.
	visited int
	loaded  bool
	// syntaxErrors holds where the syntax errors are, in order.
	syntaxErrors []source.Offset
}

// hasSyntaxError reports whether a syntax error lies in or right after span.
func (u *unit) hasSyntaxError(span source.Span) bool {
	i, _ := slices.BinarySearch(u.syntaxErrors, span.Start)
	return i < len(u.syntaxErrors) && u.syntaxErrors[i] <= span.End
}

// chain spells the imports that lead from the script to u.
func (u *unit) chain() string {
	var names []string
	for ; u != nil; u = u.importer {
		names = append(names, u.Source.Name)
	}
	return joinShortened(len(names), " -> ", func(i int) string { return names[len(names)-1-i] })
}

func (c *checker) parse(name string, file *source.File, importer *unit) *unit {
	before := len(c.log.Problems)
	u := &unit{File: syntax.Parse(file, c.log), name: name, importer: importer}
	for _, p := range c.log.Problems[before:] {
		if p.Severity == diag.Error {
			u.syntaxErrors = append(u.syntaxErrors, p.At.Start)
		}
	}
	slices.Sort(u.syntaxErrors)
	if u.Abandoned {
		c.incomplete = allNames
	}
	c.unitOf[file] = u
	c.program.Files = append(c.program.Files, file)
	if c.info != nil {
		c.info.Files = append(c.info.Files, u.File)
	}
	return u
}

// loader follows imports.
type loader struct {
	*checker
	files Files
	// byIdentity holds nil for a file that could not be read.
	byIdentity map[string]*unit
	inputs     []string
}

// load parses the script and, depth first, all that it imports. It returns the
// names of the files that it read or tried to.
func (c *checker) load(files Files, name string, file *source.File) []string {
	current := c.parse(name, file, nil)
	l := loader{checker: c, files: files, byIdentity: map[string]*unit{}, inputs: []string{name}}
	for current != nil {
		if current.visited == len(current.Decls) {
			current.loaded, current.rank = true, len(c.units)
			c.units = append(c.units, current)
			current = current.importer
			continue
		}
		decl, isImport := current.Decls[current.visited].(*syntax.ImportDecl)
		current.visited++
		if !isImport {
			continue
		}
		if len(l.byIdentity) == 0 {
			l.byIdentity[files.Identity(name)] = current
		}
		if next := l.follow(current, decl); next != nil {
			current = next
		}
	}
	return l.inputs
}

// follow returns the file that decl imports if this is its first import.
func (l *loader) follow(from *unit, decl *syntax.ImportDecl) (first *unit) {
	if decl.Path == "" || l.gaveUp {
		l.incomplete = allNames
		return nil
	}
	name := l.files.Resolve(from.name, decl.Path+extension)
	identity := l.files.Identity(name)
	target, seen := l.byIdentity[identity]
	switch {
	case !seen:
		l.inputs = append(l.inputs, name)
		fallthrough
	case target == nil:
		target = l.read(from, decl, name)
		l.byIdentity[identity], first = target, target
	case !target.loaded:
		l.errorf(decl.PathAt.Span(), "import cycle: %s -> %s", from.chain(), target.Source.Name).
			Helpf("remove this import: a script and all that it imports already see each other's declarations")
	}
	if l.info != nil && target != nil {
		l.info.Imports[decl] = target.File
	}
	return first
}

func (l *loader) read(from *unit, decl *syntax.ImportDecl, name string) *unit {
	file, err := l.files.Read(name)
	if err != nil {
		if !foreignModules[decl.Path] {
			l.incomplete = allNames
		}
		l.reportUnreadable(decl, name, err).Notef("the chain of imports is %s -> %s", from.chain(), name)
		return nil
	}
	u := l.parse(name, file, from)
	if i := slices.IndexFunc(u.Stmts, isParsed); i >= 0 {
		p := l.errorf(u.Stmts[i].Span(), "an imported file holds declarations only, but this is a statement").
			Helpf("put the statements in a function, and call it from the script").
			Notef("the chain of imports is %s", u.chain())
		if _, isVar := u.Stmts[i].(*syntax.VarStmt); isVar {
			p.Helpf("for a variable that other files can use, write `global` in place of `var`")
		}
	}
	l.suppressLocals(u.Stmts)
	return u
}

func isParsed(s syntax.Stmt) bool {
	_, isBad := s.(*syntax.BadStmt)
	return !isBad
}

// suppressLocals silences the errors for the uses of variables that were wrongly declared in an imported file.
func (l *loader) suppressLocals(stmts []syntax.Stmt) {
	for name := range declaredNames(stmts) {
		l.suppressed[name.Name] = true
	}
}

func (l *loader) reportUnreadable(decl *syntax.ImportDecl, name string, err error) *source.Problem {
	at := decl.PathAt.Span()
	if !errors.Is(err, fs.ErrNotExist) {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		return l.errorf(at, "can't import `%s`: %v", decl.Path, err)
	}
	p := l.errorf(at, "can't import `%s`: there is no file %s", decl.Path, name)
	folder, base := path.Split(decl.Path)
	nearest := l.speller.Nearest(base, func(yield func(string) bool) {
		for _, entry := range l.files.Neighbours(name) {
			if stem, isScript := strings.CutSuffix(entry.Name(), extension); isScript && !yield(stem) {
				return
			}
		}
	})
	switch {
	case nearest != "":
		return p.Suggest(folder + nearest)
	case foreignModules[decl.Path]:
		return p.Helpf("remove the import: the standard library is there without one")
	}
	return p.Helpf("a path is relative to the file that imports it, and leaves out `%s`", extension)
}
