package library

import (
	"maps"
	"slices"

	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/internal/engine/content"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/spell"
	"github.com/tapir/tapir/script/diag"
)

// nameKind is what a name given to the library stands for.
type nameKind struct {
	noun string
	// inGame, if set, lists the names that a game's files give.
	inGame func(*content.Game) []string
	// assets, if set, is the folder of these names, some of whose files are read only once they are used.
	assets *content.AssetKind
	// normalize, if set, turns a name into the form in which it is listed.
	normalize func(string) string
	// sameAs, if set, is the kind of every name but "", which stands for none.
	sameAs *nameKind
	// missing, if set, logs a name that nothing gives, in place of the usual error.
	missing func(log *source.Log, at source.Span, name string, hasNearest bool) *source.Problem
}

var (
	aPrefab = &nameKind{noun: "prefab", inGame: func(g *content.Game) []string { return keysOf(g.Prefabs) }}
	aScene  = &nameKind{noun: "scene", inGame: func(g *content.Game) []string { return keysOf(g.Scenes) }}
	aSound  = &nameKind{noun: "sound", assets: content.SoundAssets, inGame: func(g *content.Game) []string { return keysOf(g.Sounds) }}
	aSprite = &nameKind{noun: "sprite", assets: content.SpriteAssets, inGame: func(g *content.Game) []string { return append(keysOf(g.Sprites), "") }}

	anAction = &nameKind{noun: "action", inGame: func(g *content.Game) (names []string) {
		for _, action := range g.Manifest.Actions {
			names = append(names, action.Name)
		}
		return names
	}}

	anAnimation = &nameKind{noun: "animation", inGame: func(g *content.Game) (names []string) {
		for _, sheet := range g.Sprites {
			names = append(names, sheet.AnimationNames()...)
		}
		return names
	}}

	// An event may be there for mods to handle, so it is an error only if it looks misspelt.
	anEvent = &nameKind{noun: "event", missing: func(log *source.Log, at source.Span, name string, hasNearest bool) *source.Problem {
		if hasNearest {
			return log.Errorf(at, "no script handles the event `%s`", name)
		}
		return log.Warnf(at, "no script handles the event `%s`", name)
	}}

	// A tag or a shared value may come from Go code, so these get warnings.
	aTag = &nameKind{
		noun: "tag",
		inGame: func(g *content.Game) (names []string) {
			for _, prefab := range g.Templates {
				for _, tag := range prefab.Tags {
					names = append(names, tag.Name)
				}
			}
			return names
		},
		missing: func(log *source.Log, at source.Span, name string, _ bool) *source.Problem {
			return log.Warnf(at, "nothing has the tag `%s`", name)
		},
	}
	aSharedValue = &nameKind{
		noun:   "shared value",
		inGame: func(g *content.Game) []string { return keysOf(g.Manifest.Shared) },
		missing: func(log *source.Log, at source.Span, name string, _ bool) *source.Problem {
			return log.Warnf(at, "nothing sets the shared value `%s`", name).Helpf("give it a first value under [shared] in game.toml")
		},
	}
)

type nameChecker struct {
	game     *content.Game
	known    map[*nameKind]map[string]bool
	handlers map[string][]*bytecode.Func
	// seen keeps a file that several scripts import from being reported for each.
	seen    map[spot]bool
	log     source.Log
	speller spell.Speller
}

type spot struct {
	file       string
	start, end source.Offset
}

// CheckCatalog applies [CheckNames] to a catalog, and adds to its warnings or fails.
func CheckCatalog(catalog *catalog.Catalog) error {
	scripts := make([]*compiler.Result, len(catalog.Scripts))
	for i, script := range catalog.Scripts {
		scripts[i] = script.Result
	}
	catalog.Warnings = slices.Concat(catalog.Content.Warnings, catalog.Warnings, checkNames(catalog.Content, scripts, catalog.Set.Fields))
	return catalog.Warnings.Err()
}

// CheckNames looks up the names that compiled scripts write out in calls of the
// library, and checks the arguments of its variadic functions.
func CheckNames(game *content.Game, scripts []*compiler.Result) diag.List {
	return checkNames(game, scripts, nil)
}

// checkNames also knows the properties that are fields of a Go program's components.
func checkNames(game *content.Game, scripts []*compiler.Result, fields map[string]*systems.Property) diag.List {
	c := nameChecker{game: game, known: map[*nameKind]map[string]bool{}, handlers: map[string][]*bytecode.Func{}, seen: map[spot]bool{}}
	for name, field := range fields {
		c.learnProperty(name, field.Type)
	}
	for _, script := range scripts {
		c.learnScript(script)
	}
	for _, script := range scripts {
		for _, call := range script.LibraryCalls {
			c.checkCall(call)
		}
		c.checkListeners(script.Program)
		c.checkBodies(script)
		c.checkSlotHandlers(script.Program)
	}
	return c.log.List()
}

// names returns the set of the names of a kind.
func (c *nameChecker) names(k *nameKind) map[string]bool {
	if c.known[k] == nil {
		c.known[k] = map[string]bool{}
		if k.inGame != nil {
			for _, name := range k.inGame(c.game) {
				c.known[k][name] = true
			}
		}
	}
	return c.known[k]
}

func keysOf[T any](m map[string]T) []string { return slices.Collect(maps.Keys(m)) }

func (c *nameChecker) learnScript(script *compiler.Result) {
	for _, declared := range script.Program.Properties {
		c.learnProperty(declared.Name, declared.Type)
	}
	for _, handler := range script.Program.Events {
		c.names(anEvent)[handler.Name] = true
		c.handlers[handler.Name] = append(c.handlers[handler.Name], handler)
	}
	for _, call := range script.LibraryCalls {
		if k := allFunctions()[call.Name].introduces; k != nil {
			first := slices.IndexFunc(call.Args, func(arg tree.Expr) bool { return arg.Info().Type.Kind == types.KindString })
			if name, isWritten := literal(call.Args[first]); isWritten {
				c.names(k)[name] = true
			}
		}
	}
}

func literal(arg tree.Expr) (string, bool) {
	if constant, ok := arg.(*tree.Const); ok {
		return constant.Value.Text(constant.Value.Words[0]), true
	}
	return "", false
}

func (c *nameChecker) isNew(at source.Span) bool {
	key := spot{at.File.Name, at.Start, at.End}
	defer func() { c.seen[key] = true }()
	return !c.seen[key]
}

func argumentTypes(call check.LibraryCall) (given []types.Field) {
	for _, arg := range call.Args {
		given = append(given, types.Field{Type: arg.Info().Type})
	}
	return given
}

func (c *nameChecker) checkCall(call check.LibraryCall) {
	f := allFunctions()[call.Name]
	if f.accepts != nil {
		if wrong := f.accepts(argumentTypes(call)); wrong != nil && c.isNew(call.At) {
			wrong.Report(&c.log, call.At)
			return
		}
	}
	if call.Name == sharedOrName {
		c.checkSharedOr(call)
	}
	for i, k := range f.names {
		if k == nil {
			continue
		}
		at := call.Args[i].Info().At
		if name, isWritten := literal(call.Args[i]); isWritten && c.isNew(at) {
			c.lookUp(k, name, at)
			if k == anEvent {
				c.checkArguments(name, call)
			}
		}
	}
}

func (c *nameChecker) lookUp(k *nameKind, name string, at source.Span) {
	if k.sameAs != nil {
		if name != "" {
			c.lookUp(k.sameAs, name, at)
		}
		return
	}
	if k.assets != nil {
		found, err := c.game.Use(k.assets, name)
		if err != nil {
			c.log.Errorf(at, "%v", err)
		}
		if found {
			return
		}
	}
	if c.names(k)[name] || k.normalize != nil && c.names(k)[k.normalize(name)] {
		return
	}
	nearest := c.speller.Nearest(name, maps.Keys(c.names(k)))
	var problem *source.Problem
	if k.missing != nil {
		problem = k.missing(&c.log, at, name, nearest != "")
	} else {
		problem = c.log.Errorf(at, "there is no %s `%s`", k.noun, name)
	}
	if nearest != "" {
		problem.Helpf("did you mean `%s`?", nearest)
	}
}

// checkArguments complains of an event that none of its handlers could take.
func (c *nameChecker) checkArguments(event string, call check.LibraryCall) {
	given, handlers := argumentTypes(call)[messageHead:], c.handlers[event]
	if len(handlers) > 0 && !slices.ContainsFunc(handlers, func(handler *bytecode.Func) bool { return allFit(given, handler) }) {
		c.log.Errorf(call.At, "%v", errArguments(given, handlers[0]))
	}
}

func (c *nameChecker) checkListeners(program *bytecode.Program) {
	count := 0
	for _, handler := range program.Events {
		tag, _, found := collisionTag(handler.Name)
		if !found {
			continue
		}
		if count++; count == maxListeners+1 {
			c.log.Errorf(handler.At, "this script has too many collision handlers: the limit is %d", maxListeners)
		}
		switch {
		case !c.isNew(handler.At):
		case suitsCollisions(handler.Params.Fields):
			c.lookUp(aTag, tag, handler.At)
		case c.names(aTag)[tag]:
			c.log.Warnf(handler.At, "`%s` will not hear of collisions", handler.Name).Helpf("give it the one parameter `other: entity`, or none")
		}
	}
}
