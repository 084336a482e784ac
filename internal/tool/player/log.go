package player

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"time"
)

const (
	logName, oldLogName = "log.txt", "log.old.txt"
	// maxLogBytes bounds what one run adds, and the size at which a run starts a new log.
	maxLogBytes = 1 << 20
)

// logFile is where an exported game's faults go, and a crash's stack too.
type logFile struct {
	file    *os.File
	written int
}

func openLog(folder string) (*logFile, error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	path := filepath.Join(folder, logName)
	if info, err := os.Stat(path); err == nil && info.Size() > maxLogBytes {
		_ = os.Rename(path, filepath.Join(folder, oldLogName)) // or else it grows for one more run
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644)
	if err != nil {
		return nil, err
	}
	_ = debug.SetCrashOutput(file, debug.CrashOptions{}) // a crash still goes to standard error
	return &logFile{file: file}, nil
}

func (l *logFile) Write(text []byte) (int, error) {
	if len(text) == 0 || l.written > maxLogBytes {
		return len(text), nil
	}
	if l.written == 0 {
		fmt.Fprintln(l.file, "==", time.Now().Format(time.DateTime))
	}
	l.written += len(text)
	return l.file.Write(text)
}

func (l *logFile) close() { _ = l.file.Close() } // nothing is buffered

// bothWriters is io.MultiWriter, except that a full disk or a missing console does not silence the other.
type bothWriters [2]io.Writer

func (b bothWriters) Write(text []byte) (int, error) {
	for _, w := range b {
		_, _ = w.Write(text)
	}
	return len(text), nil
}
