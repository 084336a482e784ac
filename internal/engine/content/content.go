// Package content reads a game folder and its mods: the manifest, prefabs,
// scenes, sprites and sounds. It compiles no script and imports no Ebitengine.
//
// Loading has two steps. First each layer, the game and then every mod, is
// indexed, and the indexes are laid over one another into one [Files]. Only
// indexed files can be opened, by their exact names, which is what keeps a mod
// inside its folder and makes letter case matter on every system. Then the
// files are parsed and every name is looked up, so that a loaded [Game] has no
// dangling reference. If that fails, mods are added one by one to find those at
// fault. Nothing depends on the order of a map or a directory.
package content

import (
	"cmp"
	"image"
	"image/color"

	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/script/diag"
	"github.com/tapir/tapir/vm/fix"
)

// Game is a loaded game folder with its mods. Once loaded, only [Game.Use] changes it.
type Game struct {
	// Files holds the game's files with those of its mods laid over them.
	Files    *Files
	Manifest Manifest
	// Prefabs, Scenes, Sprites and Sounds go by name: the path inside their
	// folder, without the extension. One with an accent is there in both of
	// Unicode's spellings.
	Prefabs map[string]*Prefab
	Scenes  map[string]*Scene
	Sprites map[string]*Sprite
	Sounds  map[string]*Sound
	// Fonts go by name in the same way.
	Fonts map[string]*font.Font
	// Templates holds all that an entity can be made from, in a fixed order:
	// each prefab, then each scene entry that changes its prefab or has none.
	Templates []*Prefab
	// Mods are those loaded, in the order in which they apply.
	Mods []*Mod
	// Skipped are the mods left out, by name.
	Skipped []SkippedMod
	// Warnings are what is doubtful in the files, scripts aside.
	Warnings diag.List

	// assets goes by folder.
	assets map[string]*assetSet
	// hasFallbacks is set if an asset that is read on use has replaced one that is always read.
	hasFallbacks bool
	// mapImages holds the pictures of maps, for the next load.
	mapImages map[digest]image.Image
	// prefabAdditions has the paths of the files that are laid over a prefab.
	prefabAdditions map[string]bool
}

// Ref is a name as a file gives it. The zero Ref names nothing.
type Ref struct {
	Name string
	At   source.Span
}

// Manifest is game.toml, with the actions and shared values that mods add.
type Manifest struct {
	Title         string
	Width, Height int32
	Background    color.NRGBA
	// Scene is the first scene, if there is one.
	Scene   Ref
	Seed    uint64
	Actions []Action
	// Shared holds the first values of those that scripts share.
	Shared map[string]Shared
	// ID names the folder of the player's files. If it is empty, the title does.
	ID string
	// Icon is nil if the game has none.
	Icon image.Image
	// Tools keeps the developer's keys and overlays in an exported game.
	Tools bool
}

// Shared is the first value of one that scripts share.
type Shared struct {
	// Type is "int", "fix", "bool", "fix2", "entity" or "string", which alone has Text.
	Type  string
	Words [2]int32
	Text  string
}

// Action is something that the player can do, with the controls that do it.
type Action struct {
	Name string
	// Controls are among [Controls].
	Controls []string
}

// Prefab describes a kind of entity.
type Prefab struct {
	// Name is unique among a game's templates. That of a scene entry is made
	// from its file and its place there, as in "scenes/title.toml#bat#2".
	Name string
	// Base is the prefab that a scene entry changes, or nil.
	Base *Prefab
	// At is the start of the description.
	At source.Span
	// Script is a path in Files, such as "scripts/coin.tapir".
	Script Ref
	// Properties are first values, to be set in order.
	Properties []Property
	// LongText is the whole of a text that is too long for its component, or "".
	LongText string
	Tags     []Ref

	// values holds the first values of components: see [Component.Of]. Copies of the prefab share the map.
	values map[description]any
	origin string
	traits []Trait
}

// Origin is the name to show to people: the prefab's, or the scene's file for an entry that has none.
func (p *Prefab) Origin() string { return cmp.Or(p.origin, p.Name) }

// Property is a named value. For a prefab, the name may be a path such as "position.x".
type Property struct {
	Name  string
	At    source.Span
	Value Value
	// FromMap marks a field of a map's object, which may be meant for something else.
	FromMap bool

	// within is the table in which it was written, or nil.
	within *Property
}

// Scene is a set of entities to start with.
type Scene struct {
	Name       string
	Background color.NRGBA
	Placements []Placement
	Ground

	entities int32
}

// Placement puts Count entities in a scene. Each stands at a random point of
// the box that has its top left at At and is Area large.
type Placement struct {
	Prefab   *Prefab
	At, Area fix.Vec
	// Placed is false if the scene gives no position, leaving it to the prefab's properties.
	Placed bool
	Count  int32
	// Live placements, the cells of grids and the objects of maps, show their edits
	// in a running game: entities come, go and move with them.
	Live bool
	// ID, if not empty, is the same for this placement in every version of its scene.
	ID string
}

// Sprite is a picture cut into frames of one size, counted along its rows.
type Sprite struct {
	Name      string
	Image     image.Image
	FrameSize image.Point
	Frames    int32

	animations map[string]*Animation
	digest     digest
}

// Frame returns the part of the image that a frame takes.
func (s *Sprite) Frame(index int32) image.Rectangle {
	columns := s.Image.Bounds().Dx() / s.FrameSize.X
	corner := image.Pt(int(index)%columns*s.FrameSize.X, int(index)/columns*s.FrameSize.Y)
	return image.Rectangle{Min: corner, Max: corner.Add(s.FrameSize)}
}

// Mod is a loaded mod.
type Mod struct {
	// Name is the one in its manifest, or else that of its folder or archive.
	Name string
	// Path is where it is, such as "mods/night.zip".
	Path                                string
	Title, Version, Author, Description string
	Depends                             []Ref

	actions, shared *Value
	layer           *layer
	isZip           bool
	// strays are the shown paths of files that were packed beside the mod's folder.
	strays []string
}

// SkippedMod tells why a mod was left out.
type SkippedMod struct {
	Name string
	Err  error

	path string
	// isDuplicate marks a mod that is left out only because another has its name.
	isDuplicate bool
}
