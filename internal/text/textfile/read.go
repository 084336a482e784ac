package textfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// The reasons, beside the system's own, for which a file is not read.
var (
	ErrTooLarge   = errors.New("the file is too large")
	ErrNotRegular = errors.New("not a regular file")
)

// Read returns the decoded text of a regular file of at most limit bytes. Its
// error is an *fs.PathError.
func Read(fsys fs.FS, name string, limit int64) (string, error) {
	data, err := ReadBytes(fsys, name, limit)
	return Decode(data), err
}

// ReadPath is Read for a path of the operating system.
func ReadPath(path string, limit int64) (string, error) { return Read(OS, path, limit) }

// OS opens paths of the operating system, absolute or not, for this package's
// functions. It does not keep to fs.FS's rules for names.
var OS fs.StatFS = osFS{}

type osFS struct{}

func (osFS) Open(path string) (fs.File, error)     { return os.Open(path) }
func (osFS) Stat(path string) (fs.FileInfo, error) { return os.Stat(path) }

// ReadBytes is Read without the decoding.
func ReadBytes(fsys fs.FS, name string, limit int64) ([]byte, error) {
	data, err := readRegular(fsys, name, limit)
	if err != nil {
		return nil, pathError("read", name, err)
	}
	return data, nil
}

func readRegular(fsys fs.FS, name string, limit int64) ([]byte, error) {
	// Opening a pipe would block, so look first.
	info, err := fs.Stat(fsys, name)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("a folder, %w", ErrNotRegular)
	case !info.Mode().IsRegular():
		return nil, ErrNotRegular
	case info.Size() > limit:
		return nil, tooLarge(limit)
	}
	file, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return ReadAll(file, limit)
}

// ReadAll reads r to its end, or fails with ErrTooLarge after limit bytes.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit {
		return nil, tooLarge(limit)
	}
	return data, nil
}

func tooLarge(limit int64) error {
	const mebibyte = 1 << 20
	if limit%mebibyte == 0 {
		return fmt.Errorf("%w: the limit is %d MiB", ErrTooLarge, limit/mebibyte)
	}
	return fmt.Errorf("%w: the limit is %d bytes", ErrTooLarge, limit)
}

// pathError names the path that the caller gave, once.
func pathError(op, path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return &fs.PathError{Op: op, Path: path, Err: err}
}
