package debugadapter

import (
	"errors"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/google/go-dap"

	"github.com/tapir/tapir/internal/tool/fileuri"
)

// files translates between the scripts' names and the client's. It is safe for concurrent use.
type files struct {
	usesURIs bool

	lock sync.Mutex
	// root is the game's folder. A Go program does not tell its own, so without the client's word it is a guess.
	root        string
	rootIsKnown bool
	// spellings holds the client's own path for each file in which it has set breakpoints.
	spellings map[string]string
	// references holds the names of files that are not on the disk, from reference 1 on.
	references []string
}

// pathOf returns an absolute path for one of the client's, which may be a URI.
func (f *files) pathOf(given string) string {
	if given == "" {
		return ""
	}
	given, _ = fileuri.Path(given)
	if absolute, err := filepath.Abs(given); err == nil {
		return absolute
	}
	return given
}

func (f *files) setRoot(folder string) {
	f.lock.Lock()
	defer f.lock.Unlock()
	f.root, f.rootIsKnown = folder, true
}

func (f *files) onDisk(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(f.root, filepath.FromSlash(name))
}

// matcher returns a key for one of the client's files, and a test for the scripts' name of it.
func (f *files) matcher(s dap.Source) (key string, is func(name string) bool, err error) {
	f.lock.Lock()
	defer f.lock.Unlock()
	if s.SourceReference > 0 && s.SourceReference <= len(f.references) {
		known := f.references[s.SourceReference-1]
		return known, func(name string) bool { return name == known }, nil
	}
	if s.Path == "" {
		return "", nil, errors.New("the source has no path")
	}
	key = f.pathOf(s.Path)
	return key, func(name string) bool { return f.matches(name, key, s.Path) }, nil
}

func (f *files) matches(name, wanted, spelling string) bool {
	f.lock.Lock()
	defer f.lock.Unlock()
	if root, endsAlike := strings.CutSuffix(filepath.ToSlash(wanted), "/"+name); endsAlike && !f.rootIsKnown && !filepath.IsAbs(name) {
		f.root = filepath.FromSlash(root + "/")
	}
	if own := f.onDisk(name); own != wanted && !sameFile(own, wanted) {
		return false
	}
	if f.spellings == nil {
		f.spellings = map[string]string{}
	}
	if _, isURI := fileuri.Path(spelling); isURI || filepath.IsAbs(spelling) {
		f.spellings[name] = spelling
	}
	return true
}

// sameFile sees through links, and through case where the system ignores it.
func sameFile(a, b string) bool {
	if !strings.EqualFold(filepath.Base(a), filepath.Base(b)) && !isLink(a) && !isLink(b) {
		return false
	}
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

func isLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&os.ModeSymlink != 0
}

// source describes a script's file. One that is in a zip or in a Go program must be asked for.
func (f *files) source(name string) *dap.Source {
	f.lock.Lock()
	defer f.lock.Unlock()
	s := &dap.Source{Name: path.Base(filepath.ToSlash(name)), Path: f.spellings[name]}
	if s.Path != "" {
		return s
	}
	own := f.pathOf(f.onDisk(name))
	if info, err := os.Stat(own); err == nil && info.Mode().IsRegular() {
		if s.Path = own; f.usesURIs {
			s.Path = fileuri.Of(filepath.ToSlash(own))
		}
		return s
	}
	if !slices.Contains(f.references, name) {
		f.references = append(f.references, name)
	}
	s.Name, s.SourceReference = name, 1+slices.Index(f.references, name)
	return s
}

func (s *session) source(args dap.SourceArguments) (body, error) {
	asked := dap.Source{SourceReference: args.SourceReference}
	if args.Source != nil && args.SourceReference == 0 {
		asked = *args.Source
	}
	if _, is, err := s.files.matcher(asked); err == nil {
		if text, found := s.debugger.Text(is); found {
			return dap.SourceResponseBody{Content: text}, nil
		}
	}
	return nil, errors.New("there is no such source")
}

// line and column take numbers that count from 1 to the client's.
func (c clientInfo) line(n int) int { return n - fromZero(c.LinesStartAt1) }

func (c clientInfo) column(n int) int { return n - fromZero(c.ColumnsStartAt1) }

func fromZero(startsAt1 bool) int {
	if startsAt1 {
		return 0
	}
	return 1
}
