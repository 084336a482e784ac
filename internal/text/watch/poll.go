package watch

import (
	"io/fs"
	"maps"
	"time"
)

const (
	pollInterval = 200 * time.Millisecond
	// pollShare keeps polling a large folder to a twentieth of one core.
	pollShare = 20
)

// snapshot has the state of each file that matters. That of a folder is zero.
type snapshot map[string]fileState

type fileState struct{ size, modified int64 }

func (w *Watcher) snapshot() snapshot {
	s := snapshot{}
	w.walk(func(path string, info fs.FileInfo) {
		if s[path] = (fileState{}); !info.IsDir() {
			s[path] = fileState{info.Size(), info.ModTime().UnixNano()}
		}
	})
	return s
}

// poll runs until the watcher is closed. It reports a change once two looks in a row agree.
func (w *Watcher) poll(seen snapshot) {
	for pause, changing := pollInterval, false; ; {
		select {
		case <-w.stop:
			return
		case <-time.After(pause):
		}
		began := time.Now()
		now := w.snapshot()
		pause = max(pollInterval, pollShare*time.Since(began))
		switch {
		case !maps.Equal(now, seen):
			seen, changing, pause = now, true, settle
		case changing:
			changing = false
			w.changed.Store(true)
		}
	}
}
