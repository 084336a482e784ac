package library

import (
	"maps"
	"slices"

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

// kind is what a name given to the library stands for.
type kind string

const (
	unchecked   kind = ""
	anAction    kind = "action"
	aPrefab     kind = "prefab"
	aScene      kind = "scene"
	aSprite     kind = "sprite"
	aSound      kind = "sound"
	anAnimation kind = "animation"
	anEvent     kind = "event"
	aTag        kind = "tag"
	aValue      kind = "shared value"
)

// named tells what the arguments of the library's functions name, a method's receiver first.
var named = map[string][]kind{
	"held": {anAction}, "pressed": {anAction}, "released": {anAction}, "strength": {anAction},
	"press": {anAction}, "release": {anAction}, "tap": {anAction},
	"axis": {anAction, anAction}, "direction": {anAction, anAction, anAction, anAction},
	"create": {aPrefab}, "launch": {aPrefab}, "change_scene": {aScene}, "set_sprite": {aSprite}, "animate": {anAnimation},
	"play_sound": {aSound}, "play_sound_at_volume": {aSound}, "play_music": {aSound},
	"entity.send": {unchecked, anEvent}, "broadcast": {aTag, anEvent},
	"entity.has_tag": {unchecked, aTag}, "remove_tag": {aTag}, "count": {aTag}, "despawn_all": {aTag},
	"nearest": {aTag}, "nearest_within": {aTag},
	"shared": {aValue}, "shared_fix": {aValue}, "shared_bool": {aValue}, "shared_fix2": {aValue}, "shared_entity": {aValue},
}

// introducing tells which functions bring the name in their first argument into being.
var introducing = map[string]kind{"add_tag": aTag, "set_shared": aValue, "add_shared": aValue}

type nameChecker struct {
	known    map[kind]map[string]bool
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
func CheckCatalog(catalog *systems.Catalog) error {
	scripts := make([]*compiler.Result, len(catalog.Scripts))
	for i, script := range catalog.Scripts {
		scripts[i] = script.Result
	}
	catalog.Warnings = append(catalog.Warnings, CheckNames(catalog.Content, scripts)...)
	return catalog.Warnings.Err()
}

// CheckNames looks up the names that compiled scripts write out in calls of the
// library. A missing file or action is an error. A tag or shared value may come
// from Go code and an event may be there for mods to handle, so those get warnings.
func CheckNames(game *content.Game, scripts []*compiler.Result) diag.List {
	c := nameChecker{known: map[kind]map[string]bool{}, handlers: map[string][]*bytecode.Func{}, seen: map[spot]bool{}}
	c.learnGame(game)
	for _, script := range scripts {
		c.learnScript(script)
	}
	for _, script := range scripts {
		for _, call := range script.LibraryCalls {
			c.checkCall(call)
		}
		c.checkListeners(script.Program)
	}
	return c.log.List()
}

func (c *nameChecker) learn(k kind, names ...string) {
	if c.known[k] == nil {
		c.known[k] = map[string]bool{}
	}
	for _, name := range names {
		c.known[k][name] = true
	}
}

func keysOf[T any](m map[string]T) []string { return slices.Collect(maps.Keys(m)) }

func (c *nameChecker) learnGame(game *content.Game) {
	c.learn(aPrefab, keysOf(game.Prefabs)...)
	c.learn(aScene, keysOf(game.Scenes)...)
	c.learn(aSound, keysOf(game.Sounds)...)
	c.learn(aSprite, append(keysOf(game.Sprites), "")...)
	c.learn(aValue, keysOf(game.Manifest.Shared)...)
	for _, action := range game.Manifest.Actions {
		c.learn(anAction, action.Name)
	}
	for _, sheet := range game.Sprites {
		c.learn(anAnimation, sheet.AnimationNames()...)
	}
	for _, prefab := range game.Templates {
		for _, tag := range prefab.Tags {
			c.learn(aTag, tag.Name)
		}
	}
}

func (c *nameChecker) learnScript(script *compiler.Result) {
	for _, handler := range script.Program.Events {
		c.learn(anEvent, handler.Name)
		c.handlers[handler.Name] = append(c.handlers[handler.Name], handler)
	}
	for _, call := range script.LibraryCalls {
		if k := introducing[call.Name]; k != unchecked {
			if name, isWritten := literal(call.Args[0]); isWritten {
				c.learn(k, name)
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
	if accepts := externs()[call.Name].accepts; accepts != nil {
		if wrong := accepts(argumentTypes(call)); wrong != nil && c.isNew(call.At) {
			wrong.Report(&c.log, call.At)
			return
		}
	}
	for i, k := range named[call.Name] {
		if k == unchecked {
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

func (c *nameChecker) lookUp(k kind, name string, at source.Span) {
	if c.known[k][name] {
		return
	}
	nearest := c.speller.Nearest(name, maps.Keys(c.known[k]))
	var problem *source.Problem
	switch {
	case k == anEvent && nearest == "":
		problem = c.log.Warnf(at, "no script handles the event `%s`", name)
	case k == anEvent:
		problem = c.log.Errorf(at, "no script handles the event `%s`", name)
	case k == aTag:
		problem = c.log.Warnf(at, "nothing has the tag `%s`", name)
	case k == aValue:
		problem = c.log.Warnf(at, "nothing sets the shared value `%s`", name).Helpf("give it a first value under [shared] in game.toml")
	default:
		problem = c.log.Errorf(at, "there is no %s `%s`", k, name)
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
		case c.known[aTag][tag]:
			c.log.Warnf(handler.At, "`%s` will not hear of collisions", handler.Name).Helpf("give it the one parameter `other: entity`, or none")
		}
	}
}
