package content

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/formats/imagefile"
	"github.com/tapir/tapir/internal/formats/ldtk"
	"github.com/tapir/tapir/internal/formats/tiled"
	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
)

const (
	maxMapBytes    = 128 * mebibyte
	maxAllMapBytes = 512 * mebibyte
	// maxMapPictureSide is above maxSide, since tilesets and backdrops are often long strips.
	maxMapPictureSide = 16384
)

// mapFiles reads each map that a game's scenes name, and each picture of those, once.
type mapFiles struct {
	b        *builder
	loader   tilemap.Loader
	tiled    *tiled.Reader
	files    map[string]*mapFile
	pictures map[tilemap.PictureFile]loadedPicture
	// digests has that of each picture which makeTintable has not seen yet, and tintable what it made.
	digests  map[image.Image]digest
	tintable map[image.Image]image.Image
	// reported holds the missing pictures that have been, with whether it was as an error.
	reported map[*tilemap.Picture]bool
	// surveys goes by layer, which scenes may share.
	surveys map[*tilemap.Layer]*survey
	// prefabs goes by the name in lower case.
	prefabs           map[string]*Prefab
	bytes, solidCells int
}

// mapFile is a Tiled map, which is level 0, or an LDtk project.
type mapFile struct {
	project *ldtk.Project
	levels  map[int]*tilemap.Map
}

type loadedPicture struct {
	image image.Image
	err   error
}

func (b *builder) mapFiles() *mapFiles {
	if b.maps == nil {
		f := &mapFiles{
			b: b, files: map[string]*mapFile{}, pictures: map[tilemap.PictureFile]loadedPicture{},
			digests: map[image.Image]digest{}, tintable: map[image.Image]image.Image{},
			reported: map[*tilemap.Picture]bool{}, surveys: map[*tilemap.Layer]*survey{}, prefabs: map[string]*Prefab{},
		}
		f.loader = tilemap.Loader{Files: f, Log: b.log}
		f.tiled, b.maps, b.mapImages = tiled.NewReader(&f.loader), f, map[digest]image.Image{}
		for _, name := range slices.Backward(sortedKeys(b.Prefabs)) {
			f.prefabs[strings.ToLower(nameKey(name))] = b.Prefabs[name]
		}
	}
	return b.maps
}

// open returns the map that a scene names, or nil after reporting why there is none. level may be nil.
func (f *mapFiles) open(path string, at source.Span, level *Value) *tilemap.Map {
	file, log := f.files[path], f.b.log
	if file == nil {
		text, err := f.Text(path)
		if err != nil {
			log.Errorf(at, "can't read the map `%s`: %v", path, err)
			return nil
		}
		file = &mapFile{levels: map[int]*tilemap.Map{}}
		// LDtk can be told to save as .json too.
		if f.files[path] = file; extensionOf(path) == ".ldtk" || strings.Contains(text.Text, `"defaultLevelBgColor":`) {
			file.project = ldtk.Open(&f.loader, path, text)
		} else {
			file.levels[0] = f.tiled.Read(path, text)
		}
	}
	if file.project == nil {
		if file.levels[0] != nil && level != nil {
			log.Errorf(level.At, "only an LDtk project has levels, and %s is a map of Tiled's", f.b.Files.Shown(path))
		}
		return file.levels[0]
	}
	index := 0
	if level != nil {
		if index = file.project.Find(level.text); index < 0 {
			problem := log.Errorf(level.At, "%s has no level `%s`", f.b.Files.Shown(path), level.text)
			f.b.suggestAmong(problem, "levels", level.text, file.project.Levels())
			return nil
		}
	}
	if _, isRead := file.levels[index]; !isRead {
		file.levels[index] = file.project.Read(index)
	}
	return file.levels[index]
}

// suggestAmong offers the nearest of some names, or else lists them.
func (b *builder) suggestAmong(problem *source.Problem, what, name string, known []string) {
	const mostListed = 20
	if nearest := b.nearest(name, known); nearest != "" {
		problem.Helpf("did you mean `%s`?", nearest)
	} else if len(known) > 0 && len(known) <= mostListed {
		problem.Helpf("its %s are: %s", what, strings.Join(known, ", "))
	}
}

// Resolve implements [tilemap.Files].
func (f *mapFiles) Resolve(holder, written string) (string, error) {
	return f.b.Files.Resolve(holder, written)
}

// Find implements [tilemap.Files].
func (f *mapFiles) Find(path string) error {
	if f.b.Files.Has(path) {
		return nil
	}
	if nearest := f.b.nearest(path, f.b.Files.All()); strings.EqualFold(nearest, path) {
		return fmt.Errorf("there is no file %s, but there is %s: letter case counts", path, nearest)
	} else if nearest != "" {
		return fmt.Errorf("there is no file %s; did you mean %s?", path, nearest)
	}
	return errors.New("there is no file " + path)
}

func (f *mapFiles) read(path string, limit int64) ([]byte, error) {
	if err := f.Find(path); err != nil {
		return nil, err
	}
	data, err := textfile.ReadBytes(f.b.Files, path, limit)
	if f.bytes += len(data); f.bytes > maxAllMapBytes {
		return nil, fmt.Errorf("with this file, the game's maps pass their limit of %d MiB", maxAllMapBytes/mebibyte)
	}
	return data, cause(err)
}

// Text implements [tilemap.Files].
func (f *mapFiles) Text(path string) (*source.File, error) {
	data, err := f.read(path, maxMapBytes)
	return source.NewFile(f.b.Files.Shown(path), textfile.Decode(data)), err
}

// Picture implements [tilemap.Files].
func (f *mapFiles) Picture(file tilemap.PictureFile) (image.Image, error) {
	loaded, found := f.pictures[file]
	if !found {
		loaded.image, loaded.err = f.decode(file)
		f.pictures[file] = loaded
	}
	return loaded.image, loaded.err
}

func (f *mapFiles) decode(file tilemap.PictureFile) (image.Image, error) {
	data := []byte(file.Data)
	if file.Path != "" {
		var err error
		if data, err = f.read(file.Path, maxMediaBytes); err != nil {
			return nil, err
		}
	}
	still, err := imagefile.Open(data)
	if err != nil {
		return nil, err
	}
	key := sha256.Sum256(append(data, file.Key.R, file.Key.G, file.Key.B, file.Key.A))
	decoded, err := f.b.takeImage(key, still.Size, maxMapPictureSide, func() (image.Image, error) {
		decoded, err := still.Decode()
		if err == nil && file.Key.A != 0 {
			decoded = imagefile.WithoutColor(decoded, file.Key)
		}
		if err == nil {
			decoded = pagedIfLarge(decoded)
		}
		return decoded, err
	})
	if err == nil {
		f.b.mapImages[key], f.digests[decoded] = decoded, key
	}
	return decoded, err
}

// makeTintable adds a picture over white to f.tintable, if that differs and the limit allows, and returns that map.
func (f *mapFiles) makeTintable(picture image.Image) map[image.Image]image.Image {
	key, isNew := f.digests[picture]
	delete(f.digests, picture)
	if isNew && imagefile.IsPartlyClear(picture) {
		key = sha256.Sum256(key[:])
		overWhite := func() (image.Image, error) { return pagedIfLarge(imagefile.OverWhite(picture)), nil }
		if made, err := f.b.takeImage(key, picture.Bounds().Size(), maxMapPictureSide, overWhite); err == nil {
			f.b.mapImages[key], f.tintable[picture] = made, made
		}
	}
	return f.tintable
}

// report tells of a picture that could not be read: as an error if something that shows needs it.
func (f *mapFiles) report(p *tilemap.Picture, needed bool) {
	if p == nil || p.Err == nil {
		return
	}
	if asError, isReported := f.reported[p]; asError || isReported && !needed {
		return
	}
	if f.reported[p] = needed; needed {
		f.b.log.Errorf(p.At, "can't read the picture `%s`: %v", p.Name, p.Err)
	} else {
		f.loader.Warnf(p.At, "can't read the picture `%s`: %v", p.Name, p.Err).Notef("no tile that shows is from it")
	}
}

// prefab returns the one that an object's class names, or nil.
func (f *mapFiles) prefab(class string) *Prefab {
	return cmp.Or(f.b.Prefabs[class], f.prefabs[strings.ToLower(nameKey(class))])
}

// Paged is a picture that is too large for one texture.
type Paged struct {
	image.Image
	// Pages are parts of it, in its own coordinates, that together cover it.
	Pages []image.Image
}

func pagedIfLarge(whole image.Image) image.Image {
	if size := whole.Bounds().Size(); max(size.X, size.Y) <= maxSide {
		return whole
	}
	pixels := image.NewRGBA(whole.Bounds())
	draw.Draw(pixels, pixels.Rect, whole, image.Point{}, draw.Src)
	paged := &Paged{Image: pixels}
	for y := 0; y < pixels.Rect.Max.Y; y += maxSide {
		for x := 0; x < pixels.Rect.Max.X; x += maxSide {
			paged.Pages = append(paged.Pages, pixels.SubImage(image.Rect(x, y, x+maxSide, y+maxSide)))
		}
	}
	return paged
}
