// Package check resolves a script's names and types and builds its [tree.Program].
//
// The work goes in passes, since declarations may stand in any order:
//
//  1. Read and parse the script and its imports, each file once.
//  2. Enter every declaration's name in the script's scope.
//  3. Finish structs, consts, globals and properties, each after those it mentions.
//  4. Resolve the signatures of functions.
//  5. Check the bodies, and then what spans them: triggers and endless loops.
//
// Libraries go through the same passes once. Each leaves a scope that is never
// changed again, and which the script's own scope stands in front of.
//
// # One error for one mistake
//
// A nil type means "unknown because of an error that has been reported".
// Whatever meets one stays silent and gives a nil type in turn. The tree is
// built regardless, and thrown away if there were errors.
//
// # Constants
//
// There is no separate pass for constants. Each operand carries its value if
// that is known, and an initialiser is an expression whose value must be. The
// same values give the warnings in running code, but never replace that code:
// folding is the optimiser's job. Only an initialiser's lists and maps have a value.
//
// # Size
//
// Go recursion follows only what the parser limits to [syntax.MaxNesting].
// Chains of operators, calls, declarations and imports are walked with loops.
// Where a short text can ask for much memory or time, a budget bounds it.
package check

import (
	"io/fs"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/spell"
)

// Files is where scripts come from.
type Files interface {
	// Read returns a decoded file of at most [syntax.MaxFileSize] bytes.
	Read(name string) (*source.File, error)
	// Resolve returns the name of the file at a path, with "/" between its parts,
	// that is relative to the folder of the file named from.
	Resolve(from, relative string) string
	// Identity is the same for all names of one file.
	Identity(name string) string
	// Neighbours lists the folder that would hold the named file, if it can.
	Neighbours(name string) []fs.DirEntry
}

// Config says what a script is checked against.
type Config struct {
	Files Files
	// Library may be nil. The standard library is always there.
	Library *Library
	// BindAssert makes "extern fn assert(x: bool);" the built-in assert.
	BindAssert bool
	// Record asks for Result.Info.
	Record bool
}

// Result is a checked script.
type Result struct {
	// Tree is nil if the script has errors.
	Tree *tree.Program
	// Inputs names the script and each file that it tried to import, found or not.
	Inputs []string
	// LibraryCalls holds the script's calls and spawns of the Library's functions and externs.
	LibraryCalls []LibraryCall
	// Info is nil unless Config.Record is set.
	Info *Info
}

// LibraryCall is a call from a script into its Library.
type LibraryCall struct {
	// Name is "create", or "entity.send" for a method.
	Name string
	At   source.Span
	// Args starts with a method's receiver. A literal or a const is a *tree.Const.
	Args []tree.Expr
}

// Script checks the named script and its imports, adding their problems to log.
// The error is that of reading the script itself.
func Script(config Config, name string, log *source.Log) (Result, error) {
	file, err := config.Files.Read(name)
	if err != nil {
		return Result{Inputs: []string{name}}, err
	}
	outer := standardLibrary()
	if config.Library != nil {
		outer = config.Library.scope
	}
	c := newChecker(newScope(outer, levelScript), log)
	c.bindAssert = config.BindAssert
	if config.Record {
		c.info = newInfo(c.scope)
	}
	inputs := c.load(config.Files, name, file)
	c.checkUnits()

	result := Result{Inputs: inputs, LibraryCalls: c.libraryCalls, Info: c.info}
	if !log.HasErrors() {
		result.Tree = c.program
	}
	return result, nil
}

// checker holds the state of one compilation.
type checker struct {
	reporter
	speller    spell.Speller
	scope      *scope
	bindAssert bool
	budgets    budgets

	// units holds the files, each after its imports, so the script comes last.
	units  []*unit
	unitOf map[*source.File]*unit
	// incomplete holds the namespaces that lack a declaration which could not be
	// read, so that an unknown name may be that one.
	incomplete namespaces
	// suppressed holds the names of declarations that did not parse.
	suppressed map[string]bool
	// unknown holds the names that have been reported as unknown.
	unknown map[unknownName]bool
	// topLevelNames holds the variables of the top-level code, once an error needs them.
	topLevelNames map[string]*syntax.Ident

	values  []*value
	structs []*declaredType
	funcs   []*function
	// unsized holds arrays that were made before their elements had a size.
	unsized []placedType
	// uncheckedKeys holds the keys of maps that were made before their structs had fields.
	uncheckedKeys []placedType
	hasEnums      bool
	memberLists   map[*declaredType]*memberList
	// sealed is set once the structs have their IDs.
	sealed bool

	// body is nil outside functions.
	body   *body
	locals locals
	// uses collects what the current function depends on, for its fingerprint.
	uses    []types.ID
	textIDs types.TextMemo[types.ID]
	// constContext is set while checking an expression that must be constant.
	constContext *constContext
	// chain holds the links of the chains being checked that are still to come.
	chain []syntax.Expr

	triggerUses  []triggerUse
	busyLoops    []busyLoop
	readingLoops []readingLoop
	variants     map[variantKey]*tree.Extern
	instances    map[instanceKey]*function
	// bound is what T, K and V stand for, while an instance of a generic function is checked.
	bound           bindings
	operatorAsserts []operatorAssert
	// bracesSearched counts the strings that seemed to lack their "f".
	bracesSearched int

	program      *tree.Program
	libraryCalls []LibraryCall
	info         *Info
}

func newChecker(own *scope, log *source.Log) *checker {
	return &checker{
		reporter:   reporter{log: log},
		scope:      own,
		budgets:    newBudgets(),
		unitOf:     map[*source.File]*unit{},
		suppressed: map[string]bool{},
		unknown:    map[unknownName]bool{},
		locals:     locals{byName: map[string]*variable{}},
		variants:   map[variantKey]*tree.Extern{},
		program:    &tree.Program{},

		instances:   map[instanceKey]*function{},
		memberLists: map[*declaredType]*memberList{},
	}
}

func (c *checker) checkUnits() {
	for _, u := range c.units {
		c.declareAll(u)
	}
	later := c.declareMembersOfNamedTypes()
	c.finishDeclarations()
	for _, f := range later {
		c.declareMember(f)
	}
	for _, f := range c.funcs {
		c.resolveSignature(f)
	}
	c.checkTopLevel(c.script().File)
	for _, f := range c.funcs {
		c.checkFunction(f)
	}
	c.matchTriggers()
	c.spreadYields()
	c.warnOfBusyLoops()
	c.hideSidesAcrossWaits()
}

func (c *checker) script() *unit { return c.units[len(c.units)-1] }
