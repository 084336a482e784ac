package runscript

import (
	"flag"
	"fmt"
	"io"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/console"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Args returns those with which [Main] runs a script.
func Args(path string, noOptimise bool, o *Options) []string {
	args := []string{
		fmt.Sprint("-no-opt=", noOptimise), fmt.Sprint("-frames=", o.Frames), fmt.Sprint("-json=", o.JSON), "-save=" + o.Save, "-load=" + o.Load,
	}
	for name, values := range o.lists() {
		for _, value := range *values {
			args = append(args, "-"+name, value)
		}
	}
	return append(args, "--", path)
}

func (o *Options) lists() map[string]*[]string {
	return map[string]*[]string{"set": &o.Sets, "event": &o.Events, "extern": &o.Externs}
}

// Main is the whole of the program that `tapir run --native` builds. The command has already shown the script's warnings.
func Main(args []string, _ io.Reader, stdout, stderr io.Writer) int {
	if err := runArgs(args, stdout, stderr); err != nil {
		return int(console.ReportError(stderr, err))
	}
	return int(console.StatusOK)
}

func runArgs(args []string, stdout, stderr io.Writer) error {
	var o Options
	compile, flags := compiler.Options{BindAssert: true}, flag.NewFlagSet("run", flag.ContinueOnError)
	flags.BoolVar(&compile.NoOptimise, "no-opt", false, "")
	flags.Int64Var(&o.Frames, "frames", 0, "")
	flags.BoolVar(&o.JSON, "json", false, "")
	flags.StringVar(&o.Save, "save", "", "")
	flags.StringVar(&o.Load, "load", "", "")
	for name, values := range o.lists() {
		flags.Func(name, "", func(value string) error {
			*values = append(*values, value)
			return nil
		})
	}
	if err := flags.Parse(args); err != nil {
		return err
	}
	result, err := compiler.Compile(compiler.OS(), flags.Arg(0), compile)
	if err != nil {
		return console.Unreadable(flags.Arg(0), err)
	}
	if err := result.Diagnostics.Err(); err != nil {
		return err
	}
	if mode := machine.ModeOf(result.Program, false, machine.Limits{}); mode != machine.ModeNative {
		console.PrintLine(stderr, "warning: %s is %s", flags.Arg(0), mode)
	}
	return Run(result.Program, &o, stdout, stderr)
}
