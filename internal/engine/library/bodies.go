package library

import (
	"errors"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/systems/spatial"
)

// The events that only a body gets. For any other entity these names are the script's own.
const (
	blockedEvent = "on_blocked"
	crushedEvent = "on_crushed"
)

var errStalled = errors.New("this body covers too many tiles and solids, so its movement was cut short")

func bodyFunctions() functions {
	return functions{
		"on_floor":      feels(func(b *components.BodyData) bool { return b.OnFloor }),
		"on_ceiling":    feels(func(b *components.BodyData) bool { return b.OnCeiling }),
		"on_left_wall":  feels(func(b *components.BodyData) bool { return b.OnLeftWall }),
		"on_right_wall": feels(func(b *components.BodyData) bool { return b.OnRightWall }),
		"drop_through":  does0(dropThrough),
	}
}

// ownBody returns nil if the caller is no body. One script may serve a walking and a flying prefab.
func ownBody(c call) *components.BodyData {
	if bodies := store.Values[components.BodyData](c.Table(), components.Body); bodies != nil {
		return &bodies[c.Row]
	}
	return nil
}

func feels(side func(*components.BodyData) bool) function {
	return returns0(func(c call) (bool, error) {
		body := ownBody(c)
		return body != nil && side(body), nil
	})
}

func dropThrough(c call) error {
	if body := ownBody(c); body != nil {
		body.Drop = true
	}
	return nil
}

// isBodyHandler reports whether a handler has the name and parameters of one of a body's events.
func isBodyHandler(handler *bytecode.Func) bool {
	switch params := handler.Params.Fields; handler.Name {
	case blockedEvent:
		return len(params) == 0 || len(params) == 1 && params[0].Type.Name == "int2" && params[0].Type.Words == 2
	case crushedEvent:
		return len(params) == 0
	}
	return false
}

func (rt *Runtime) bodyHandler(t *store.Table, name string) *systems.Event {
	if template := rt.world.Templates.Of(t); template != nil && !rt.collider.sceneEnds {
		if handler := template.Script.Event(name); handler != nil && isBodyHandler(handler.Func) {
			return handler
		}
	}
	return nil
}

// normals has that of the solid which stops each side of a body.
var normals = [...]struct {
	side spatial.Sides
	x, y int32
}{{spatial.Left, 1, 0}, {spatial.Right, -1, 0}, {spatial.Top, 0, 1}, {spatial.Bottom, 0, -1}}

// tellBodies comes after the touches, since a body meets all that is on its way before what stops it.
func (rt *Runtime) tellBodies() {
	for i := range rt.movement.Bodies {
		table := &rt.movement.Bodies[i]
		blocked, crushed := rt.bodyHandler(table.Table, blockedEvent), rt.bodyHandler(table.Table, crushedEvent)
		inbox := rt.world.InboxOf(table.Table)
		for row, e := range table.Table.Entities {
			outcome := rt.movement.Outcome(table, row)
			if outcome.Stalled {
				rt.report(e, errStalled)
			}
			if outcome.Crushed && crushed != nil {
				rt.collider.send(&inbox, table.Table, row, crushed, 0, 0)
			}
			for j := 0; j < len(normals) && blocked != nil; j++ {
				if normal := normals[j]; outcome.Blocked&normal.side != 0 {
					rt.collider.send(&inbox, table.Table, row, blocked, normal.x, normal.y)
				}
			}
		}
	}
}

// checkBodies warns where a script and its prefabs disagree on whether it runs a body.
func (c *nameChecker) checkBodies(script *compiler.Result) {
	isUsed, isBody := false, false
	for _, prefab := range c.game.Templates {
		if prefab.Script.Name == script.Program.Files[0].Name {
			isUsed, isBody = true, isBody || prefab.IsBody()
		}
	}
	for _, handler := range script.Program.Events {
		if isBody && (handler.Name == blockedEvent || handler.Name == crushedEvent) && !isBodyHandler(handler) && c.isNew(handler.At) {
			help := map[string]string{blockedEvent: "give it the one parameter `normal: int2`, or none", crushedEvent: "it takes no parameters"}
			c.log.Warnf(handler.At, "`%s` will not hear of solids", handler.Name).Helpf("%s", help[handler.Name])
		}
	}
	if !isUsed || isBody {
		return
	}
	forBodies := bodyFunctions()
	for _, call := range script.LibraryCalls {
		if _, needsBody := forBodies[call.Name]; needsBody && call.At.File == script.Program.Files[0] && c.isNew(call.At) {
			c.log.Warnf(call.At, "`%s` is for bodies, and no prefab with this script is one", call.Name).Helpf("add `body = true` to its [collider]")
		}
	}
}
