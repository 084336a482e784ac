package export

import (
	"bytes"
	"context"
	"net"
	"net/http"
	"strings"
	"sync"
	"time"
)

// Server serves a web export from memory, and makes it anew whenever its page is loaded.
type Server struct {
	// Export makes the files. Its error is shown in place of the page.
	Export func(context.Context) (Files, error)
	// OnlyLocal refuses requests by any name but this machine's, since a
	// stranger's site can point its own name at the loopback address.
	OnlyLocal bool

	lock  sync.Mutex
	files Files
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if s.OnlyLocal && !isLocal(r.Host) {
		http.Error(w, "This game is served only as localhost.", http.StatusForbidden)
		return
	}
	name := strings.TrimPrefix(r.URL.Path, "/")
	if name == "" {
		name = "index.html"
	}
	w.Header().Set("Cache-Control", "no-cache")
	files, err := s.current(r.Context(), name == "index.html")
	if file, found := files[name]; err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
	} else if found {
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(file.Data))
	} else {
		http.NotFound(w, r)
	}
}

func (s *Server) current(ctx context.Context, anew bool) (files Files, err error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if anew || s.files == nil {
		s.files, err = s.Export(ctx)
	}
	return s.files, err
}

func isLocal(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.EqualFold(host, "localhost") || net.ParseIP(strings.Trim(host, "[]")).IsLoopback()
}
