package engine

// addMaps adds the tiles that show, of the layers under the entities or of those over them.
func (g *Game) addMaps(v *View, over bool) {}
