package toolchain

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Main is the work of a program's main function.
type Main struct{ folder, call string }

// The programs that generated code can be built into.
var (
	// RunMain is `tapir run` alone, which links in a fraction of the time that the whole command takes.
	RunMain     = Main{"runscript", "runscript.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)"}
	CommandMain = Main{"cli", "cli.NativeMain(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)"}
	PlayerMain  = Main{"player", "player.Main(os.Args[1:], os.Stdout, os.Stderr)"}
)

// WriteModule makes a folder a module that holds a program and a generated file of package main.
// Its path lies within this module's, so it may import internal packages, and it has the same
// requirements, so it needs nothing that the source does not.
func WriteModule(folder, source string, main Main, generated []byte) error {
	source, absErr := filepath.Abs(source)
	requirements, modErr := os.ReadFile(filepath.Join(source, "go.mod"))
	sums, sumErr := os.ReadFile(filepath.Join(source, "go.sum"))
	if err := errors.Join(absErr, modErr, sumErr); err != nil {
		return fmt.Errorf("can't read the source of Tapir: %w", err)
	}
	goMod := strings.Replace(string(requirements), module, module+"/native-build", 1) +
		fmt.Sprintf("\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", module, source)
	mainGo := fmt.Sprintf("package main\n\nimport (\n\t\"os\"\n\n\t%q\n)\n\nfunc main() { os.Exit(%s) }\n", module+"/internal/tool/"+main.folder, main.call)
	var errs []error
	for name, text := range map[string][]byte{"go.mod": []byte(goMod), "go.sum": sums, "main.go": []byte(mainGo), "scripts.go": generated} {
		errs = append(errs, os.WriteFile(filepath.Join(folder, name), text, 0o600))
	}
	return errors.Join(errs...)
}

// Unavailable explains that --native can't be used here.
func Unavailable(reason error) error {
	return fmt.Errorf("--native needs Go and the source of Tapir: %w\n"+
		"Install Go, from https://go.dev/dl, and set TAPIR_SOURCE to a checkout of Tapir. Or leave out --native: only the speed differs", reason)
}
