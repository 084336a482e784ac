//go:build unix

package cli

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
)

// replaceProcess makes this process the child, so that signals reach it, if the two would have the same streams.
func replaceProcess(child *exec.Cmd) error {
	if child.Stdin != os.Stdin || child.Stdout != os.Stdout || child.Stderr != os.Stderr {
		return errors.ErrUnsupported
	}
	return syscall.Exec(child.Path, child.Args, os.Environ())
}
