// Command demo is the demo game in one file. All of its rules are the scripts
// under assets/. Run `demo --help` for its flags.
package main

import (
	"os"

	"github.com/tapir/tapir/assets"
	"github.com/tapir/tapir/internal/tool/cli"
)

func main() {
	os.Exit(cli.Demo(assets.FS(), os.Args[1:], os.Stdout, os.Stderr))
}
