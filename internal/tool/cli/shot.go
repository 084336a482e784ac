package cli

import (
	"bytes"
	"errors"
	"fmt"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/tapir/tapir/internal/tool/console"

	"github.com/spf13/cobra"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/text/textfile"
)

func newShotCommand() *cobra.Command {
	p := play{}
	var out string
	cmd := &cobra.Command{
		Use:   "shot DIR --out FILE.png",
		Short: "Save a picture of a game's screen, with no window",
		Long: `Run a game for some ticks with no input, and save the screen as a PNG file at the
game's own size. It needs no display or GPU. If the last tick enters a scene, the
picture is the first that a window would show of it, a tick later.

If a task faulted, the picture is still written, and the exit status is 3.`,
		Example: `  tapir shot mygame --out title.png
  tapir shot mygame --scene boss --frames 300 --out boss.png`,
		Args: exactlyOne("a game folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !strings.EqualFold(filepath.Ext(out), ".png") {
				return usageError(cmd, "--out must name a .png file")
			}
			if err := checkPlayable(args[0]); err != nil {
				return err
			}
			p.Folder, p.Files = args[0], os.DirFS(args[0])
			return p.shoot(cmd, out)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&out, "out", "", "write the picture to `FILE`")
	flags.StringVar(&p.scene, "scene", "", "start in the scene `NAME`")
	flags.Uint32Var(&p.frames, "frames", 1, "take the picture after `N` ticks")
	flags.Uint64Var(&p.seed, "seed", 0, "set the random numbers from `N`, in place of the game's own seed")
	return cmd
}

func (p *play) shoot(cmd *cobra.Command, out string) error {
	if err := checkWritable(out); err != nil {
		return err
	}
	p.Headless, p.Frames, p.Stdout = true, &p.frames, io.Discard
	if err := p.run(cmd); err != nil && !errors.Is(err, console.StatusFaulted) {
		return err
	}
	// A window never shows a scene before its scripts have run.
	const mostSceneChanges = 30
	for extra := 0; extra < mostSceneChanges && p.frames > 0 && !p.Game().SceneStarted(); extra++ {
		p.Game().Step()
	}
	view := engine.View{KeepMP3: true}
	p.Game().View(&view)
	var file bytes.Buffer
	err := png.Encode(&file, view.Picture())
	if err == nil {
		err = textfile.WriteAtomic(out, file.Bytes())
	}
	switch {
	case err != nil:
		return fmt.Errorf("can't write %s: %w", out, console.WithoutPath(err))
	case p.Faulted():
		return console.StatusFaulted
	}
	return nil
}
