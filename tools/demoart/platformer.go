package main

import (
	"errors"
	"image"
)

const (
	tileSize      = 16
	sceneryWidth  = 320
	sceneryHeight = 16 * tileSize // as high as the maps
)

func addPlatformer(files output) error {
	const game, starter = "examples/platformer", "internal/tool/cli/starter-platformer"
	sprites, err := readDrawings("platformer")
	if err != nil {
		return err
	}
	parts, err := readDrawings("platformer/parts")
	if err != nil {
		return err
	}
	sprites["logo"] = []*image.Paletted{logo("MANGO TRAIL", "wyyyooRr")}
	cloud := parts["cloud"][0]
	err = errors.Join(files.addPictures(game+"/sprites", sprites), files.addPictures(game+"/maps", album{
		"tiles":     {tileset(parts["plants"])},
		"things":    thumbnails(sprites, "hero", "mango", "beetle", "hedgehog", "wasp", "piranha", "spring", "sign", "flag", "door", "lift", "crumbler", "golden_mango"),
		"day_sky":   {clouded(sky("AAACCaa"), cloud)},
		"day_far":   {hills(160, 150, 46, "aq")},
		"day_near":  {hills(40, 186, 16, "Hh")},
		"cave_sky":  {sky("kkknngg")},
		"cave_far":  {hills(32, 170, 70, "fn")},
		"cave_near": {hills(64, 200, 30, "gk")},
		"dusk_sky":  {sky("vzzoPPy")},
		"dusk_far":  {hills(160, 160, 56, "oz")},
		"dusk_near": {hills(40, 190, 18, "Vv")},
	}))
	files.addSounds(game+"/sounds", platformerSounds())
	files.share("assets", game, "sprites/puff.png", "sprites/spark.png", "sounds/coin.wav", "sounds/hurt.wav", "sounds/pop.wav", "sounds/power.wav", "sounds/won.wav")
	files.share(game, starter, "maps/tiles.png", "sprites/hero.png", "sprites/mango.png", "sprites/beetle.png", "sounds/jump.wav", "sounds/coin.wav", "sounds/hurt.wav")
	return err
}

// tileset has a row of earth, a row of rock, and a row of plants and water.
func tileset(plants []*image.Paletted) *image.Paletted {
	var tiles []*image.Paletted
	for _, colours := range []string{"LlhBub", "emssdk"} {
		for open := range 16 {
			tiles = append(tiles, groundTile(open, colours))
		}
	}
	tiles = append(tiles, plants...)
	for step := range 4 {
		tiles = append(tiles, waterTile(4*step))
	}
	tiles = append(tiles, painted(tileSize, tileSize, func(int, int) shade { return shadeOf('c') }))
	return inRows(tiles, 16)
}

// groundTile has an edge on each side whose bit is set in open: top, right,
// bottom and left, from the lowest. Three colours are for the turf, and three
// for the stones under it.
func groundTile(open int, colours string) *image.Paletted {
	return painted(tileSize, tileSize, func(x, y int) shade {
		depth := [4]int{y, tileSize - 1 - x, tileSize - 1 - y, x}
		for side := range depth {
			if open>>side&1 == 0 {
				depth[side] = tileSize
			}
		}
		across, down := min(depth[1], depth[3]), min(depth[0], depth[2])
		turf := 4 + int("0112100122101210"[x]-'0')
		switch {
		case across+down < 2:
			return blank
		case across == 0 || down == 0 || across+down == 2:
			return ink
		case depth[0] == 1:
			return shadeOf(colours[0])
		case depth[0] < turf:
			return shadeOf(colours[1])
		case depth[0] == turf:
			return shadeOf(colours[2])
		case depth[0] == turf+1 || depth[1] == 1 || depth[2] <= 2:
			return shadeOf(colours[5])
		case depth[3] == 1:
			return shadeOf(colours[3])
		}
		for _, stone := range []image.Point{{3, 3}, {11, 8}, {5, 12}} {
			if dx, dy := x-stone.X, y-stone.Y; dx*dx+3*dy*dy <= 4 {
				return shadeOf(colours[3+2*max(dy, 0)])
			}
		}
		return shadeOf(colours[4])
	})
}

func waterTile(shift int) *image.Paletted {
	return painted(tileSize, tileSize, func(x, y int) shade {
		depth := y - 3 - int("0000011222221100"[(x+shift)%tileSize]-'0')
		if depth < 0 {
			return blank
		}
		return shadeOf("wCAAAc"[min(depth, 5)])
	})
}

// thumbnails are what Tiled shows for the objects of a map.
func thumbnails(sprites album, names ...string) []*image.Paletted {
	var tiles []*image.Paletted
	for _, name := range names {
		tile, frame := canvas(tileSize, tileSize), sprites[name][0]
		stamp(tile, frame, (tileSize-frame.Rect.Dx())/2, (tileSize-frame.Rect.Dy())/2)
		tiles = append(tiles, tile)
	}
	return tiles
}

// sky has bands of colour from the top down, each dithered into the next.
func sky(colours string) *image.Paletted {
	const band = 26
	return painted(sceneryWidth, sceneryHeight, func(x, y int) shade {
		return shadeOf(colours[min((y+dither(x, y)/2)/band, len(colours)-1)])
	})
}

func clouded(sky, cloud *image.Paletted) *image.Paletted {
	for _, at := range []image.Point{{10, 96}, {70, 40}, {128, 112}, {146, 117}, {200, 70}, {262, 104}} {
		stamp(sky, cloud, at.X, at.Y)
	}
	return sky
}

// hills overlap in a row that joins up with itself. The two colours are their
// lit rim and their body.
func hills(width, foot, height int, colours string) *image.Paletted {
	spacing := width / 2
	return painted(sceneryWidth, sceneryHeight, func(x, y int) shade {
		top := foot
		for hill := x / spacing; hill <= x/spacing+1; hill++ {
			peak := height/2 + scatter(hill%(sceneryWidth/spacing), width, height/2)
			dx := x - hill*spacing
			top = min(top, foot-peak+peak*dx*dx*3/(2*spacing*spacing))
		}
		switch {
		case y < top:
			return blank
		case (y-top)*3 < dither(x, y)+2:
			return shadeOf(colours[0])
		}
		return shadeOf(colours[1])
	})
}
