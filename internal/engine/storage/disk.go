package storage

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/tapir/tapir/internal/text/textfile"
)

// Disk is a flat set of files. Two goroutines may use it, each on its own file.
type Disk interface {
	// List returns the size of each file.
	List() (map[string]int64, error)
	// Read fails with fs.ErrNotExist if there is no such file.
	Read(file string, limit int64) ([]byte, error)
	// Write leaves either the old file or the new one, whole.
	Write(file string, data []byte) error
	// Remove succeeds if there is no such file.
	Remove(file string) error
	Rename(from, to string) error
	// Shown returns what messages call a file.
	Shown(file string) string
}

// Folder is a Disk at a path, which is made at the first write.
type Folder string

// Shown implements [Disk].
func (f Folder) Shown(file string) string { return filepath.Join(string(f), file) }

// List implements [Disk]. It clears away what a write that was killed has left.
func (f Folder) List() (map[string]int64, error) {
	entries, err := os.ReadDir(string(f))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	sizes := map[string]int64{}
	for _, entry := range entries {
		info, err := os.Stat(f.Shown(entry.Name()))
		if err != nil {
			continue
		}
		if isLeftover, _ := filepath.Match(".tapir-*.tmp", entry.Name()); isLeftover && time.Since(info.ModTime()) > time.Hour {
			_ = f.Remove(entry.Name()) // it only takes up room
		} else {
			sizes[entry.Name()] = info.Size()
		}
	}
	return sizes, err
}

// Read implements [Disk].
func (f Folder) Read(file string, limit int64) ([]byte, error) {
	path := f.Shown(file)
	if _, err := os.Stat(path); err != nil {
		return nil, err
	}
	return textfile.ReadBytes(textfile.OS, path, limit)
}

// Write implements [Disk].
func (f Folder) Write(file string, data []byte) error {
	if err := os.MkdirAll(string(f), 0o700); err != nil {
		return err
	}
	return textfile.WriteAtomic(f.Shown(file), data)
}

// Remove implements [Disk].
func (f Folder) Remove(file string) error {
	if err := os.Remove(f.Shown(file)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Rename implements [Disk].
func (f Folder) Rename(from, to string) error { return os.Rename(f.Shown(from), f.Shown(to)) }

// Memory is a Disk that ends with the process. A [Storage] uses it on one goroutine only.
type Memory map[string][]byte

// Shown implements [Disk].
func (Memory) Shown(file string) string { return file }

// List implements [Disk].
func (m Memory) List() (map[string]int64, error) {
	sizes := map[string]int64{}
	for file, data := range m {
		sizes[file] = int64(len(data))
	}
	return sizes, nil
}

// Read implements [Disk].
func (m Memory) Read(file string, _ int64) ([]byte, error) {
	if data, found := m[file]; found {
		return data, nil
	}
	return nil, fs.ErrNotExist
}

// Write implements [Disk].
func (m Memory) Write(file string, data []byte) error {
	m[file] = data
	return nil
}

// Remove implements [Disk].
func (m Memory) Remove(file string) error {
	delete(m, file)
	return nil
}

// Rename implements [Disk].
func (m Memory) Rename(from, to string) error {
	m[to] = m[from]
	return m.Remove(from)
}

// Unusable is the Disk of a player who has no place for files. Every use fails, and says why.
type Unusable struct{ Err error }

// Shown implements [Disk].
func (Unusable) Shown(file string) string { return file }

// List implements [Disk].
func (u Unusable) List() (map[string]int64, error) { return nil, u.Err }

// Read implements [Disk].
func (u Unusable) Read(string, int64) ([]byte, error) { return nil, u.Err }

// Write implements [Disk].
func (u Unusable) Write(string, []byte) error { return u.Err }

// Remove implements [Disk].
func (u Unusable) Remove(string) error { return u.Err }

// Rename implements [Disk].
func (u Unusable) Rename(_, _ string) error { return u.Err }
