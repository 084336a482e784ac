//go:build !js && !windows

package player

import (
	"html"
	"io"
	"os"
	"os/exec"
	"runtime"

	"golang.org/x/term"
)

// alert shows a message to someone who started the game with no terminal. The
// game's own window may be what failed, so it asks the desktop.
func alert(title, text string) {
	if term.IsTerminal(int(os.Stderr.Fd())) || isCaptured(os.Stderr) {
		return
	}
	for _, command := range dialogs(title, text) {
		if program, err := exec.LookPath(command[0]); err == nil {
			_ = exec.Command(program, command[1:]...).Run() // closing a dialog counts as failure
			return
		}
	}
}

// isCaptured reports whether a program, such as a test, reads the file and would wait for a dialog for ever.
func isCaptured(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeNamedPipe != 0 && os.Getenv("XDG_CURRENT_DESKTOP") == "" && runtime.GOOS != "darwin"
}

// dialogs lists commands that show text as it is, the best first.
func dialogs(title, text string) [][]string {
	if runtime.GOOS == "darwin" {
		return [][]string{{
			"osascript", "-e", "on run args", "-e", "display alert (item 1 of args) message (item 2 of args) as critical",
			"-e", "end run", "--", title, text,
		}}
	}
	return [][]string{
		{"zenity", "--error", "--no-markup", "--title=" + title, "--text=" + text},
		{"kdialog", "--title=" + title, "--error=<pre>" + html.EscapeString(text) + "</pre>"},
		{"xmessage", "-center", "-title", title, text},
		{"notify-send", "--urgency=critical", "--", title, html.EscapeString(text)},
	}
}

func attachConsole(stdout, stderr io.Writer) (io.Writer, io.Writer) { return stdout, stderr }
