package main

import "image"

func addTowerDefence(files output) error {
	const game = "examples/tower-defence"
	sprites, err := readDrawings("towers")
	if err != nil {
		return err
	}
	parts, err := readDrawings("towers/parts")
	if err != nil {
		return err
	}
	sprites["logo"] = []*image.Paletted{logo("MELON PATCH", "pRRRRwlG")}
	sprites["lawn"] = []*image.Paletted{lawn()}
	sprites["ring"] = []*image.Paletted{ring(48)}
	sprites["towers"] = []*image.Paletted{towerSheet(parts)}
	files.addSounds(game+"/sounds", towerSounds())
	files.share("assets", game,
		"sprites/bat.png", "sprites/boar.png", "sprites/slime.png", "sprites/moth.png", "sprites/coin.png", "sprites/puff.png",
		"sounds/spit.wav", "sounds/pop.wav", "sounds/hurt.wav", "sounds/power.wav", "sounds/coin.wav", "sounds/wave.wav",
		"sounds/won.wav", "sounds/lost.wav", "sounds/battle.wav")
	return files.addPictures(game+"/sprites", sprites)
}

// towerSheet has a row for the fence and for each plant, with a finer pot for each level.
func towerSheet(parts album) *image.Paletted {
	var frames []*image.Paletted
	for range parts["pots"] {
		frames = append(frames, shadowed(outlined(parts["fence"][0])))
	}
	for _, plant := range parts["plants"] {
		for _, pot := range parts["pots"] {
			tower := canvas(plant.Rect.Dx(), plant.Rect.Dy()+pot.Rect.Dy())
			stamp(tower, plant, 0, 0)
			stamp(tower, pot, 0, plant.Rect.Dy())
			frames = append(frames, shadowed(outlined(tower)))
		}
	}
	return inRows(frames, len(parts["pots"]))
}

// lawn is mown in squares, which show where towers can stand, and ends in a bed for the melons.
func lawn() *image.Paletted {
	const columns, rows = 20, 9
	return painted(columns*tileSize, rows*tileSize, func(x, y int) shade {
		column, row := x/tileSize, y/tileSize
		switch {
		case x+scatter(0, y/2, 2) > (columns-2)*tileSize && row >= 2 && row < rows-2:
			return shadeOf("BBBuubuB"[(y+scatter(x/3, y/8, 2))%8])
		case scatter(x, y, 900) == 0:
			return shadeOf("wyp"[scatter(y, x, 3)])
		case scatter(x, y/2, 70) == 0:
			return shadeOf('h')
		}
		return shadeOf("lH"[(column+row)%2])
	})
}

// ring shows how far a tower reaches.
func ring(radius int) *image.Paletted {
	return painted(2*radius, 2*radius, func(x, y int) shade {
		dx, dy := 2*(x-radius)+1, 2*(y-radius)+1
		switch squared := (dx*dx + dy*dy) / 4; {
		case squared >= radius*radius:
			return blank
		case squared >= (radius-2)*(radius-2):
			return shadeOf('w')
		}
		return shadow
	})
}
