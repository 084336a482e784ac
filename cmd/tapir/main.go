// Command tapir checks, runs, formats and tests Tapir scripts, and makes and
// plays game folders. Run `tapir --help` for the list of commands.
package main

import (
	"os"

	"github.com/tapir/tapir/internal/tool/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
