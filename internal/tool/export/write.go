package export

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/text/textfile"
)

// recordFile, in an output folder, tells which of its files came from an export.
const recordFile = ".tapir-export"

// record holds the digests that each such file may have: two, while it is being replaced.
type record map[string][]string

func digestOf(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// Write puts files in a folder. It replaces or removes only files that an earlier
// Write left there and nobody has changed, and writes nothing if any other is in the way.
func Write(folder string, files Files) error {
	written, err := readRecord(folder)
	if err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		written[name] = append(written[name], digestOf(files[name].Data))
		if err := written.checkFree(folder, name); err != nil {
			return err
		}
	}
	// The record goes first, so that an export which is cut short can be repeated.
	if err := written.save(folder); err != nil {
		return err
	}
	for _, name := range names {
		if err := writeFile(filepath.Join(folder, name), files[name].Data, files[name].Executable); err != nil {
			return err
		}
		written[name] = written[name][len(written[name])-1:]
	}
	written.removeStale(folder, files)
	return written.save(folder)
}

func readRecord(folder string) (record, error) {
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("can't export to %s: it is not a folder", folder)
	}
	written, file := record{}, filepath.Join(folder, recordFile)
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return written, nil
	} else if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(data, &written); err != nil || written == nil {
		return nil, fmt.Errorf("%s is damaged, so what was exported there is unknown: choose another folder", file)
	}
	maps.DeleteFunc(written, func(name string, _ []string) bool { return !filepath.IsLocal(name) })
	return written, nil
}

func (r record) save(folder string) error {
	data, err := json.MarshalIndent(r, "", "\t")
	if err != nil {
		return err
	}
	return writeFile(filepath.Join(folder, recordFile), data, false)
}

// checkFree fails unless a name is unused, or holds what an export wrote. No link is followed.
func (r record) checkFree(folder, name string) error {
	place := folder
	for part := range strings.SplitSeq(name, "/") {
		place = filepath.Join(place, part)
		info, err := os.Lstat(place)
		isLast := place == filepath.Join(folder, name)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil
		case err != nil:
			return err
		case info.IsDir() && !isLast:
			continue
		case info.Mode().IsRegular() && isLast:
			if data, err := os.ReadFile(place); err != nil || slices.Contains(r[name], digestOf(data)) {
				return err
			}
		}
		break
	}
	return fmt.Errorf("%s is in the way, and is not as an export left it: move it, or choose another folder. Nothing was written", place)
}

// removeStale removes what an earlier export put in the targets' folders that this one has made anew.
func (r record) removeStale(folder string, files Files) {
	top := func(name string) string { first, _, _ := strings.Cut(name, "/"); return first }
	remade := map[string]bool{}
	for name := range files {
		remade[top(name)] = true
	}
	for name := range r {
		if _, current := files[name]; current || !remade[top(name)] {
			continue
		}
		if r.checkFree(folder, name) == nil {
			// Removing a folder fails, as it should, unless that is empty.
			for gone := name; gone != "." && os.Remove(filepath.Join(folder, gone)) == nil; {
				gone = path.Dir(gone)
			}
		}
		delete(r, name)
	}
}

func writeFile(file string, data []byte, executable bool) error {
	err := os.MkdirAll(filepath.Dir(file), 0o755)
	if err == nil {
		err = textfile.WriteAtomic(file, data)
	}
	if err == nil && executable {
		err = os.Chmod(file, 0o755)
	}
	return err
}
