package library

import (
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/systems/spatial"
)

// Whoever first asks about a tag sorts the entities, and other cores that ask must wait.
// So what the last tick asked about is made ready ahead, which changes no answer.

func (c *worldIndex) forgetTags() {
	c.counted.reset()
	c.wasAsked, c.likely = c.asked.Swap(false), c.likely[:0]
	for _, group := range c.groups {
		if group.searched.Swap(false) {
			c.likely = append(c.likely, group.tag)
		}
	}
}

// anticipate counts the tags on all cores, unless a serial extern could change them before the first question.
func (c *worldIndex) anticipate(w *systems.World) {
	if !c.wasAsked || w.HasSerialScripts() {
		c.likely = c.likely[:0]
		return
	}
	c.counted.do(func() {
		c.tagRuns = systems.PerRun(c.tagRuns, len(c.pass.Runs))
		c.pass.Run(c.findTagRuns)
		c.gather()
	})
}

// locateAhead begins with the largest group: a small one keeps nobody waiting for long.
func (c *worldIndex) locateAhead() {
	c.likely = slices.DeleteFunc(c.likely, func(tag components.Tag) bool { return c.byTag.Get(tag) == nil })
	slices.SortFunc(c.likely, func(a, b components.Tag) int { return len(c.byTag.Get(b).members) - len(c.byTag.Get(a).members) })
	for _, tag := range c.likely {
		c.locate(c.byTag.Get(tag))
	}
}

// group returns the entities with a tag, or nil if there are none.
func (c *worldIndex) group(tag components.Tag) *tagged {
	raise(&c.asked)
	c.counted.do(c.count)
	return c.byTag.Get(tag)
}

func (c *worldIndex) members(tag components.Tag) []ecs.Entity {
	if group := c.group(tag); group != nil {
		return group.members
	}
	return nil
}

func (c *worldIndex) count() {
	c.tagRuns = systems.PerRun(c.tagRuns, len(c.pass.Runs))
	for run, rows := range c.pass.Runs {
		c.findTagRunsIn(run, rows)
	}
	c.gather()
}

func (c *worldIndex) findTagRunsIn(run int, rows systems.Rows) {
	for tag, tagged := range rows.TagRuns {
		c.tagRuns[run] = append(c.tagRuns[run], tagRun{tag, tagged})
	}
}

func (c *worldIndex) gather() {
	c.byTag.Reset()
	c.groups = c.groups[:0]
	for _, runs := range c.tagRuns {
		for _, each := range runs {
			group, stale := c.byTag.Fill(each.tag)
			if stale {
				group.tag, group.rows, group.despawned = each.tag, 0, false
				group.located.reset()
				group.shaped.reset()
				c.groups = append(c.groups, group)
			}
			group.rows += each.End - each.Start
		}
	}
	for _, group := range c.groups {
		group.members, group.points.Arena = spatial.Take(c.arena, group.members, group.rows)[:0], c.arena
	}
	for run, rows := range c.pass.Runs {
		for _, each := range c.tagRuns[run] {
			group, _ := c.byTag.Fill(each.tag)
			group.members = appendAlive(group.members, rows.Table.Entities[each.Start:each.End])
		}
	}
}

func appendAlive(to []ecs.Entity, entities []store.Entity) []ecs.Entity {
	for _, e := range entities {
		if e.Generation != 0 {
			to = append(to, e)
		}
	}
	return to
}

// points returns the positions of the entities with a tag, or nil if there are none.
func (c *worldIndex) points(tag components.Tag) *spatial.Points {
	group := c.group(tag)
	if group == nil {
		return nil
	}
	raise(&group.searched)
	c.locate(group)
	return &group.points
}

func (c *worldIndex) locate(group *tagged) {
	group.located.do(func() {
		group.points.Reserve(len(group.members))
		for _, e := range group.members {
			if at, known := c.position(e); known {
				group.points.Add(at, e.Index)
			}
		}
		group.points.Build()
	})
}
