package main

import (
	"errors"
	"os"

	"github.com/tapir/tapir/attach"
)

func (g *game) startScripts(folder string) (err error) {
	g.scripts, err = attach.Load(os.DirFS(folder),
		func(e *enemy) *attach.Script { return &e.script },
		func(*enemy) bool { return true }, // these enemies never die
		attach.Component(func(e *enemy) *enemy { return e }),
		attach.Extern("player", func(*enemy, struct{}) (point, error) { return g.Player, nil }),
		attach.Trigger("Bite", func(*enemy, struct{}) { g.Bites++ }))
	if err != nil {
		return err
	}
	return errors.Join(g.scripts.Watch(folder), g.eachEnemy(func(e *enemy) error { return g.scripts.Start(e, "enemy.tapir") }))
}

func (g *game) saveScript(e *enemy) (err error) {
	e.SavedScript, err = g.scripts.Save(e)
	return err
}

func (g *game) loadScript(e *enemy) error {
	_, err := g.scripts.Load(e, e.SavedScript)
	return err
}
