//go:build !unix

package cli

import (
	"errors"
	"os/exec"
)

func replaceProcess(*exec.Cmd) error { return errors.ErrUnsupported }
