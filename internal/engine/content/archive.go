package content

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/text/textfile"
)

// indexArchive lists the files of a zip, which it holds in memory. Package zip
// refuses an entry that unpacks to more than it declares, so the sum is a true bound.
func indexArchive(fsys fs.FS, name, shown string) (*layer, error) {
	l := &layer{shown: shown, files: map[string]opener{}}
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
	written := strings.ReplaceAll(file.Name, `\`, "/")
	name := path.Clean(written)
	switch {
	case isAbsolute(written) || slices.Contains(strings.Split(written, "/"), ".."):
		return l.errorf("", "the entry %q leads outside the archive, which is not allowed", file.Name)
	case slices.ContainsFunc(strings.Split(name, "/"), IsLitter):
		return nil
	case file.Mode()&fs.ModeSymlink != 0:
		return l.errorf(name, "links are not allowed in an archive")
	case !file.Mode().IsRegular() || !Matters(name):
		return nil
	case !fs.ValidPath(name) || strings.Count(name, "/") > maxFolderDepth:
		return l.errorf("", "the name %q is not UTF-8, or is over %d folders deep", file.Name, maxFolderDepth)
	case file.Flags&encrypted != 0:
		return l.errorf(name, "this file is locked with a password")
	case l.files[name] != nil:
		return l.errorf(name, "the archive holds this file twice")
	}
	return l.add(name, func() (fs.File, error) {
		content, err := file.Open()
		if err != nil {
			return nil, err
		}
		return archivedFile{content, file.FileInfo()}, nil
	})
}

type archivedFile struct {
	io.ReadCloser
	info fs.FileInfo
}

func (f archivedFile) Stat() (fs.FileInfo, error) { return f.info, nil }
