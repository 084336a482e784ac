package script_test

import (
	"errors"
	"fmt"
	"io/fs"
	"log"
	"testing/fstest"

	"github.com/tapir/tapir/script"
	"github.com/tapir/tapir/script/diag"
)

func ExampleCompile() {
	files := fstest.MapFS{
		"bat.tapir":       {Data: []byte("import lib/hurt;\nglobal drift = 0.001;")},
		"lib/hurt.tapir":  {Data: []byte("event fn on_hit() { trigger Squeak; }")},
		"lib/other.tapir": {Data: []byte("never read")},
	}
	program, warnings, err := script.Compile(files, "bat.tapir", nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(program.Name(), program.Handles("on_hit"))
	fmt.Println(warnings[0].Severity, "on line", warnings[0].Range.Start.Line)

	_, _, err = script.Compile(files, "owl.tapir", nil)
	fmt.Println(errors.Is(err, fs.ErrNotExist))
	// Output:
	// bat.tapir true
	// warning on line 2
	// true
}

func ExampleCompileText_mistakes() {
	_, _, err := script.CompileText("bat.tapir", "global speed = 2;\nsay sped;", nil)
	if mistakes, ok := errors.AsType[diag.List](err); ok {
		for _, mistake := range mistakes {
			fmt.Printf("%s:%d: %s\n", mistake.File, mistake.Range.Start.Line, mistake.Help)
		}
	}
	// Output: bat.tapir:2: did you mean `speed`?
}

func ExampleFormat() {
	formatted, err := script.Format("bat.tapir", []byte("loop{\r\nsay 1+2 ;\r\nwait;}"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(formatted))
	// Output:
	// loop {
	//     say 1 + 2;
	//     wait;
	// }
}
