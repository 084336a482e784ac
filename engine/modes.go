package engine

import "github.com/tapir/tapir/vm"

// Modes tells, for the path of each script that a prefab or a scene runs, whether that is as
// the Go code that `tapir gen` wrote for it. A reload may change the answer.
func (g *Game) Modes() map[string]vm.Mode {
	modes := make(map[string]vm.Mode, len(g.catalog.Scripts))
	for _, s := range g.catalog.Scripts {
		modes[s.Path] = vm.Mode(s.Mode(g.world.Limits().Instance))
	}
	return modes
}
