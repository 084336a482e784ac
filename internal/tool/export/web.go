package export

import (
	"context"
	_ "embed" // for the page
	"fmt"
	"hash/crc32"
	"html"
	"strconv"
	"strings"
	"sync"

	"github.com/tapir/tapir/internal/engine/font"
	"github.com/tapir/tapir/internal/tool/bundle"
)

var (
	//go:embed web/index.html
	page string
	//go:embed web/loader.js
	loader []byte
)

// glyphs are the CJK ones, which the web player fetches when it first draws one.
var glyphs = sync.OnceValue(font.GlyphFile)

func buildWeb(ctx context.Context, game *Game, players *Players) (Files, error) {
	player, err := players.find(ctx, browser)
	if err != nil {
		return nil, err
	}
	packed, err := game.appendTo(nil)
	if err != nil {
		return nil, err
	}
	files := Files{}
	// The address changes with the content, so that no cache joins an old player to a new game.
	add := func(name string, data []byte) (url string) {
		files[name] = bundle.File{Data: data}
		return fmt.Sprintf("%s?%08x", name, crc32.ChecksumIEEE(data))
	}
	add(font.GlyphFileName, glyphs())
	icon := "data:,"
	if game.icon != nil {
		icon = add("icon.png", iconPNG(game.icon, 192))
	}
	filled := strings.NewReplacer(
		"{{title}}", html.EscapeString(game.about.Title),
		"{{icon}}", icon,
		"{{bytes}}", strconv.Itoa(len(player.program)+len(packed)),
		"{{glue}}", add(glueFile, player.glue),
		"{{loader}}", add("loader.js", loader),
		"{{player}}", add("player.wasm", player.program),
		"{{game}}", add(bundle.FileName, packed),
	).Replace(page)
	add(game.Entry(Web), []byte(filled))
	return files, nil
}
