package tilemap

import (
	"encoding/hex"
	"fmt"
	"image"
	"image/color"
	"math"
	"strconv"
	"strings"

	"github.com/tapir/tapir/internal/text/source"
)

// The limits of one map.
const (
	// MaxLayers counts groups too, and MaxDepth is how deep groups or values may nest.
	MaxLayers = 1024
	MaxDepth  = 32
	// MaxSide is the most cells from one edge to the other, and MaxTileSide the most pixels of a cell or tile.
	MaxSide     = 1 << 16
	MaxTileSide = 1 << 14
	// MaxReach is how many pixels from 0, 0 anything may lie.
	MaxReach = 1 << 22
)

// Quota is a kind of thing of which all the maps of one Loader may have only so many.
type Quota uint8

// The quotas.
const (
	// CellQuota counts the cells that are read, and those of each Chunk that is made.
	CellQuota Quota = iota
	TileQuota
	StampQuota
	// PartQuota counts objects, their points, fields, and all else that a file lists.
	PartQuota
	quotas
)

var limits = [quotas]struct {
	most int64
	what string
}{
	CellQuota:  {256_000_000, "cells"},
	TileQuota:  {2_000_000, "tiles in tilesets"},
	StampQuota: {4_000_000, "tiles that are placed one by one"},
	PartQuota:  {2_000_000, "objects, properties and other parts"},
}

// Files is where a Loader finds what maps name. Paths are from its root.
type Files interface {
	// Resolve returns the path that a file means by one that is written in it.
	Resolve(holder, written string) (string, error)
	Text(path string) (*source.File, error)
	// Picture returns an image that starts at 0, 0.
	Picture(PictureFile) (image.Image, error)
	// Find returns why there is no file of some path, or nil.
	Find(path string) error
}

// Loader is what the readers of maps share: the files, the log and the limits.
// A method that finds a mistake logs it and gives a harmless stand-in.
type Loader struct {
	Files Files
	Log   *source.Log

	used [quotas]int64
	// errors and warnings count those since the last Begin.
	errors, warnings int
}

// The most that are logged for one map.
const maxErrors, maxWarnings = 10, 100

// Begin starts on another map.
func (l *Loader) Begin() { l.errors, l.warnings = 0, 0 }

// Failed reports whether there has been an error since Begin.
func (l *Loader) Failed() bool { return l.errors > 0 }

// Errorf logs an error, unless the map has many already.
func (l *Loader) Errorf(at source.Span, format string, args ...any) *source.Problem {
	return l.Report(source.Errorf(at, format, args...))
}

// Warnf logs a warning, unless the map has many already.
func (l *Loader) Warnf(at source.Span, format string, args ...any) *source.Problem {
	if l.warnings++; l.warnings > maxWarnings {
		return new(source.Problem)
	}
	return l.Log.Warnf(Head(at), format, args...)
}

// Report is Errorf for an error that has been made already.
func (l *Loader) Report(problem *source.Problem) *source.Problem {
	if l.errors++; l.errors <= maxErrors {
		problem.At = Head(problem.At)
		l.Log.Problems = append(l.Log.Problems, problem)
	}
	return problem
}

// Head returns the start of a span that may be very long.
func Head(at source.Span) source.Span {
	const most = 80
	if at.File == nil {
		return at
	}
	line, _, _ := strings.Cut(at.File.Text[at.Start:min(at.End, at.Start+most)], "\n")
	at.End = at.Start + source.Offset(len(strings.ToValidUTF8(line, "")))
	return at
}

// Take reports whether there is room for some more things, before memory is taken for them.
func (l *Loader) Take(q Quota, count int64, at source.Span) bool {
	limit := limits[q]
	if count > limit.most-l.used[q] {
		if !l.Failed() {
			l.Errorf(at, "the game's maps have too many %s: the limit is %d million", limit.what, limit.most/1_000_000)
		}
		return false
	}
	l.used[q] += count
	return true
}

// Put sets a cell of a grid that is being read.
func (l *Loader) Put(cells *Cells, cell image.Point, value Cell, at source.Span) {
	if value == 0 {
		return
	}
	place, index := ChunkOf(cell)
	chunk := cells.Chunks[place]
	if chunk == nil {
		if !l.Take(CellQuota, 2*int64(len(chunk)), at) {
			return
		}
		chunk = new(Chunk)
		cells.Chunks[place] = chunk
	}
	chunk[index] = value
}

// Open returns a text file that another names, with its path, or nil.
func (l *Loader) Open(what, holder, written string, at source.Span) (*source.File, string) {
	name, err := l.Files.Resolve(holder, written)
	var file *source.File
	if err == nil {
		file, err = l.Files.Text(name)
	}
	if err != nil {
		l.Errorf(at, "can't read the %s `%s`: %v", what, written, err)
		return nil, ""
	}
	return file, name
}

// Picture returns a picture that a file names. Whether a missing one matters is for the map's user to say.
func (l *Loader) Picture(holder, written string, key color.NRGBA, at source.Span) *Picture {
	picture := &Picture{Name: written, At: Head(at)}
	var name string
	if name, picture.Err = l.Files.Resolve(holder, written); picture.Err == nil {
		picture.Image, picture.Err = l.Files.Picture(PictureFile{Path: name, Key: key})
	}
	return picture
}

// Number reads a number of at most MaxReach either way. An empty text gives otherwise.
func (l *Loader) Number(name, text string, otherwise float64, at source.Span) float64 {
	if text == "" {
		return otherwise
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(n) || math.Abs(n) > MaxReach {
		l.Errorf(at, "`%s` is `%.40s`: expected a number from -%d to %[3]d", name, text, MaxReach)
		return otherwise
	}
	return n
}

// Whole reads a whole number in a range. An empty text gives 0, if that is in the range.
func (l *Loader) Whole(name, text string, least, most int, at source.Span) int {
	n, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	switch {
	case text == "" && least <= 0:
		return 0
	case text == "":
		l.Errorf(at, "`%s` is missing", name)
	case err != nil || !(n >= float64(least) && n <= float64(most)):
		l.Errorf(at, "`%s` is `%.40s`: expected a whole number from %d to %d", name, text, least, most)
	default:
		return int(n)
	}
	return max(least, 0)
}

// Color reads "#rrggbb" or "#aarrggbb", with or without the mark. An empty text gives otherwise.
func (l *Loader) Color(name, text string, otherwise color.NRGBA, at source.Span) color.NRGBA {
	switch parts, err := hex.DecodeString(strings.TrimPrefix(text, "#")); {
	case text == "":
	case err == nil && len(parts) == 3:
		return color.NRGBA{R: parts[0], G: parts[1], B: parts[2], A: 0xff}
	case err == nil && len(parts) == 4:
		return color.NRGBA{R: parts[1], G: parts[2], B: parts[3], A: parts[0]}
	default:
		l.Errorf(at, "`%s` is `%.40s`: expected a colour such as #ff8800", name, text)
	}
	return otherwise
}

// Alpha converts an opacity from 0 to 1.
func Alpha(opacity float64) uint8 { return uint8(float64(min(max(opacity, 0), 1)*0xff) + 0.5) }

// CheckSize sees that a grid keeps to the limits.
func (l *Loader) CheckSize(g *Grid, at source.Span) {
	size, box := g.Range.Size(), g.Bounds()
	switch {
	case size.X > MaxSide || size.Y > MaxSide:
		l.Errorf(at, "this is %s tiles: the limit is %d a side", by(size), MaxSide)
	case box.Reach() > MaxReach:
		l.Errorf(at, "this reaches too far from 0, 0: the limit is %d pixels", MaxReach)
	}
}

func by(size image.Point) string { return fmt.Sprintf("%d by %d", size.X, size.Y) }
