package content

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/tapir/tapir/internal/text/textfile"
)

// indexArchive lists the files of a zip, which it holds in memory. Package zip
// refuses an entry that unpacks to more than it declares, so the sum is a true bound.
func indexArchive(fsys fs.FS, name, shown string) (*layer, error) {
	l := newLayer(shown)
	data, err := textfile.ReadBytes(fsys, name, maxArchiveBytes)
	if err != nil {
		return nil, l.errorf("", "%v", cause(err))
	}
	// Reading the directory takes memory for each entry, so count them first.
	if bytes.Count(data, []byte("PK\x01\x02")) > 4*maxFiles {
		return nil, l.errorf("", "there are too many files: the limit is %d", maxFiles)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		if bytes.HasPrefix(data, []byte("7z\xbc\xaf")) || bytes.HasPrefix(data, []byte("Rar!")) {
			return nil, l.errorf("", "this is a 7z or RAR archive under the name of a zip: unpack it, or pack it again as a zip")
		}
		return nil, l.errorf("", "this is not a zip archive, or it is damaged")
	}
	room := uint64(maxUnpackedBytes)
	for _, file := range archive.File {
		if file.UncompressedSize64 > room {
			return nil, l.errorf("", "this archive unpacks to more than the limit of %d MiB", maxUnpackedBytes/mebibyte)
		}
		room -= file.UncompressedSize64
		if err := l.addEntry(file); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func (l *layer) addEntry(file *zip.File) error {
	const encrypted = 1
	written := strings.ReplaceAll(entryName(file), `\`, "/")
	name := path.Clean(written)
	var problem error
	switch {
	case isAbsolute(written) || slices.Contains(strings.Split(written, "/"), ".."):
		return l.errorf("", "the entry %q leads outside the archive, which is not allowed", entryName(file))
	case slices.ContainsFunc(strings.Split(name, "/"), IsIgnored):
		return nil
	case file.Mode()&fs.ModeSymlink != 0:
		return l.errorf(name, "links are not allowed in an archive")
	case !file.Mode().IsRegular() || strings.HasSuffix(written, "/"):
		return nil
	case strings.Count(name, "/") > maxFolderDepth:
		problem = fmt.Errorf("this file is over %d folders deep", maxFolderDepth)
	case file.Flags&encrypted != 0:
		problem = errors.New("this file is locked with a password")
	case l.has(name):
		problem = errors.New("the archive holds this file twice")
	}
	switch {
	case problem != nil && isRequired(name):
		return l.errorf(name, "%v", problem)
	case problem != nil:
		l.optional[name] = failing(problem)
	case isRequired(name):
		return l.add(name, entryOpener(file))
	default:
		l.optional[name] = entryOpener(file)
	}
	return nil
}

// entryName returns a name as UTF-8. Windows writes names in a DOS code page, and
// some of its tools add the real name in Info-ZIP's Unicode path field. Others
// write UTF-8 without saying so, so only what is not UTF-8 is taken for CP437.
func entryName(file *zip.File) string {
	const fieldHeader, unicodePath, pathAt = 4, 0x7075, 5
	for rest := file.Extra; len(rest) >= fieldHeader; {
		id, size := binary.LittleEndian.Uint16(rest), int(binary.LittleEndian.Uint16(rest[2:]))
		if rest = rest[fieldHeader:]; size > len(rest) {
			break
		}
		// The sum tells whether a tool that knew nothing of the field has renamed the entry.
		if field := rest[:size]; id == unicodePath && size > pathAt && field[0] == 1 && utf8.Valid(field[pathAt:]) &&
			binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(file.Name)) {
			return string(field[pathAt:])
		}
		rest = rest[size:]
	}
	if utf8.ValidString(file.Name) {
		return file.Name
	}
	name, _ := charmap.CodePage437.NewDecoder().String(file.Name) // every byte has a meaning
	return name
}

// otherMethods names the ways to compress that archivers offer and package zip lacks.
var otherMethods = map[uint16]string{9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "Zstandard", 95: "XZ", 98: "PPMd"}

func entryOpener(file *zip.File) opener {
	return func() (fs.File, error) {
		content, err := file.Open()
		if errors.Is(err, zip.ErrAlgorithm) {
			method := cmp.Or(otherMethods[file.Method], fmt.Sprint("method ", file.Method))
			return nil, fmt.Errorf("this file is compressed with %s, which can't be read: unpack the zip into a folder, or pack it again with Deflate", method)
		}
		if err != nil {
			return nil, err
		}
		return archivedFile{content, file.FileInfo()}, nil
	}
}

type archivedFile struct {
	io.ReadCloser
	info fs.FileInfo
}

func (f archivedFile) Stat() (fs.FileInfo, error) { return f.info, nil }
