package player

import (
	"io"
	"os"
	"strings"

	"golang.org/x/sys/windows"
)

// alert shows a message box. The text is on the console too, if there is one.
func alert(title, text string) {
	wide := func(s string) *uint16 { return windows.StringToUTF16Ptr(strings.ReplaceAll(s, "\x00", "")) }
	_, _ = windows.MessageBox(0, wide(text), wide(title), windows.MB_OK|windows.MB_ICONERROR) // there is nowhere else to tell
}

// attachConsole lets a program that opens no console print on the one that it was started from.
func attachConsole(stdout, stderr io.Writer) (io.Writer, io.Writer) {
	const parentProcess = uintptr(^uint32(0))
	isClosed := func(w io.Writer) bool {
		file, isFile := w.(*os.File)
		if !isFile {
			return false
		}
		_, err := file.Stat()
		return err != nil
	}
	outClosed, errClosed := isClosed(stdout), isClosed(stderr)
	if !outClosed && !errClosed {
		return stdout, stderr
	}
	if attached, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("AttachConsole").Call(parentProcess); attached == 0 {
		return stdout, stderr
	}
	console, err := os.OpenFile("CONOUT$", os.O_RDWR, 0)
	if err == nil && outClosed {
		stdout = console
	}
	if err == nil && errClosed {
		stderr = console
	}
	return stdout, stderr
}
