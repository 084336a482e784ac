package vm_test

import (
	"fmt"
	"log"

	"github.com/tapir/tapir/script"
	"github.com/tapir/tapir/vm"
	"github.com/tapir/tapir/vm/fix"
)

const doorScript = `
property height: fix;
extern fn is_blocked() -> bool;

event fn on_pushed(speed: fix) {
    while height < 3 {
        if !is_blocked() { height += speed; }
        wait;
    }
    trigger Opened(frame());
}
`

// Door is a plain struct. Any ECS could hold it.
type Door struct {
	Name    string
	Blocked bool
	Height  fix.Fix `tapir:"height"`
	Script  *vm.Instance
}

// This drives scripts from plain structs, with no ECS and no engine.
func Example() {
	program, _, err := script.CompileText("door.tapir", doorScript, nil)
	if err != nil {
		log.Fatal(err)
	}
	host, err := vm.NewHost(program, vm.Limits{},
		vm.Extern("is_blocked", func(d *Door, _ struct{}) (bool, error) { return d.Blocked, nil }),
		vm.Trigger("Opened", func(d *Door, frame int32) { fmt.Println(d.Name, "opened in frame", frame) }),
	)
	if err != nil {
		log.Fatal(err)
	}

	doors := []Door{{Name: "gate"}, {Name: "hatch", Blocked: true}}
	for i := range doors {
		doors[i].Script = vm.NewInstance(program)
		if err := host.Send(doors[i].Script, "on_pushed", fix.One/2); err != nil {
			log.Fatal(err)
		}
	}
	for range 10 {
		for i := range doors {
			for _, fault := range host.Tick(doors[i].Script, &doors[i]) {
				log.Print(fault)
			}
		}
	}
	fmt.Println(doors[0].Height, doors[1].Height)
	// Output:
	// gate opened in frame 6
	// 3.0 0.0
}
