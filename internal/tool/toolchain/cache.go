package toolchain

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

const (
	// maxCacheBytes is where the programs that were used longest ago start to go.
	maxCacheBytes = 256 << 20
	// patience is how long a build may take without a word.
	patience = 5 * time.Second
)

// Build returns the path of a program for this machine that holds some generated code. It is
// built only if the cache has none from the same code and source. version is as for [FindSource].
func Build(ctx context.Context, version string, main Main, generated []byte, progress io.Writer) (string, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return "", Unavailable(errors.New("there is no `go` on the PATH"))
	}
	source, err := FindSource(ctx, version)
	if err != nil {
		return "", Unavailable(err)
	}
	cache, err := cacheFolder()
	if err != nil {
		return "", err
	}
	key := sha256.New()
	fmt.Fprintln(key, runtime.Version(), runtime.GOOS, runtime.GOARCH, main, len(generated), string(generated))
	if err := hashSource(key, os.DirFS(source)); err != nil {
		return "", fmt.Errorf("can't read the source of Tapir in %s: %w", source, err)
	}
	program := filepath.Join(cache, fmt.Sprintf("%s-%x", main.folder, key.Sum(nil)[:16]))
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	if now := time.Now(); os.Chtimes(program, now, now) == nil {
		return program, nil
	}
	trim(cache)
	return program, compile(ctx, program, source, main, generated, progress)
}

func cacheFolder() (string, error) {
	folder := os.Getenv("TAPIR_CACHE")
	if folder == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return "", fmt.Errorf("--native has nowhere to keep its programs, so set TAPIR_CACHE to a folder: %w", err)
		}
		folder = filepath.Join(base, "tapir")
	}
	folder, err := filepath.Abs(filepath.Join(folder, "native"))
	if err == nil {
		err = os.MkdirAll(folder, 0o700)
	}
	if err != nil {
		return "", fmt.Errorf("--native has nowhere to keep its programs, so set TAPIR_CACHE to a folder: %w", err)
	}
	return folder, nil
}

// hashSource covers the module's code and requirements, and the scripts' libraries.
func hashSource(hash io.Writer, source fs.FS) error {
	return fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, err error) error {
		switch base := path.Base(name); {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && (base == "testdata" || base[0] == '.'):
			return fs.SkipDir
		case !entry.Type().IsRegular() || strings.HasSuffix(base, "_test.go"):
			return nil
		case name == "go.mod", path.Ext(name) == ".go", path.Ext(name) == ".tapir" && strings.HasPrefix(name, "internal/"):
			text, err := fs.ReadFile(source, name)
			fmt.Fprintln(hash, name, len(text))
			_, _ = hash.Write(text) // a hash never fails
			return err
		default:
			return nil
		}
	})
}

// compile gives the program its name only once it is whole, so commands that run at the same time may share the cache.
func compile(ctx context.Context, program, source string, main Main, generated []byte, progress io.Writer) error {
	scratch, err := os.MkdirTemp(filepath.Dir(program), "building-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // trim gets it later
	if err := WriteModule(scratch, source, main, generated); err != nil {
		return err
	}
	built, done := filepath.Join(scratch, "program"), make(chan error, 1)
	command := Command(ctx, scratch, runtime.GOOS, runtime.GOARCH, "build", "-mod=mod", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", built, ".")
	go func() {
		output, err := command.CombinedOutput()
		if err != nil {
			err = fmt.Errorf("building the scripts with Go failed: %w\n%s", err, strings.TrimSpace(string(output)))
		}
		done <- err
	}()
	select {
	case err = <-done:
	case <-time.After(patience):
		fmt.Fprintln(progress, "Building the scripts with Go. The first time, that takes a minute or two.")
		err = <-done
	}
	if err != nil {
		return err
	}
	if err := os.Rename(built, program); err != nil {
		if _, statErr := os.Stat(program); statErr != nil { // Windows will not replace one that another command built, and is running
			return err
		}
	}
	return nil
}

// trim keeps the cache small. What it can't remove is left for another time.
func trim(cache string) {
	entries, _ := os.ReadDir(cache)
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return cmp.Compare(b.ModTime().UnixNano(), a.ModTime().UnixNano()) })
	var total int64
	for _, file := range files {
		if total += file.Size(); file.IsDir() && time.Since(file.ModTime()) > 24*time.Hour || !file.IsDir() && total > maxCacheBytes {
			_ = os.RemoveAll(filepath.Join(cache, file.Name()))
		}
	}
}
