package library

import (
	"cmp"
	"errors"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/systems/spatial"
)

// A pile of n colliders has n² pairs, so both the search and its results are bounded.
const (
	effortInTick      = 1 << 24
	leastEffort       = 16
	contactsInTick    = 1 << 17 // beyond it, each listener still gets one
	contactsPerEntity = 256     // for each listener
	// These bound the memory of what is found and not yet told. Waking other cores pays only for many jobs.
	jobsAlone, jobsForEachHelper, mostJobs = 4, 60, 256
)

var errPile = errors.New("too many colliders overlap here, so some collision events were left out")

// collider turns collisions into events. All cores search, a chunk of entities
// at a time, and then one tells the entities, in order.
type collider struct {
	rt    *Runtime
	grids systems.Collisions
	team  systems.Team
	// jobs has this round's, and beyond its length spare ones.
	jobs     []*collisionJob
	touchers []*systems.Toucher
	// groups has the colliders that each listener of a table asks about.
	groups []*systems.ColliderGroup
	effort int

	next  []contact
	room  int
	piled ecs.Entity
	// warned is the last table of whose backlog the log was told.
	warned *store.Table
	// sceneEnds is whether the tick is known to end in another scene.
	sceneEnds bool
}

// collisionJob is some entities, and those of their handlers that it searches for.
type collisionJob struct {
	systems.ColliderRows
	listeners []listener
	groups    []*systems.ColliderGroup
	// hits goes entity by entity.
	hits []hit
	// cutShort is the last entity for which the search gave up, or nobody.
	cutShort ecs.Entity
	_        [64]byte // keeps two workers off one cache line
}

type hit struct {
	other ecs.Entity
	at    spatial.Moment
	row   int32
	// listener is a place in the job's.
	listener uint8
	// isNews is whether the handler starts, and lasts whether it is a contact from now on.
	isNews, lasts bool
}

func (c *collider) run() {
	rt, queries := c.rt, 0
	for _, table := range rt.world.Store.Tables {
		if colliders, found := systems.CollidersOf(table); found {
			queries += table.Len() * len(rt.listenersOn(&colliders))
		}
	}
	c.next, c.groups, c.room, c.piled = c.next[:0], c.groups[:0], contactsInTick, nobody
	if queries > 0 {
		c.effort = max(leastEffort, effortInTick/queries)
		c.grids.Movement, c.grids.Only = &rt.movement, rt.heardTags
		c.grids.Cores, c.grids.Arena = rt.world.Cores(), &rt.arena
		c.grids.Update(rt.world.Store)
		for _, table := range rt.world.Store.Tables {
			if colliders, found := systems.CollidersOf(table); found {
				c.plan(&colliders, rt.listenersOn(&colliders))
			}
		}
		c.finishJobs()
	}
	if rt.world.Paused {
		c.keepFrozen()
	}
	slices.SortFunc(c.next, compareContacts)
	rt.contacts, c.next = slices.Compact(c.next), rt.contacts
	if c.piled != nobody {
		rt.report(c.piled, errPile)
	}
}

func (rt *Runtime) listenersOn(c *systems.Colliders) []listener {
	if template := rt.world.Templates.Of(c.Table); template != nil && rt.world.Runs(c.Table) {
		return rt.listeners[template.Script]
	}
	return nil
}

// plan takes a table's handlers one by one, but those of swept colliders all at once, to put what they meet in order.
func (c *collider) plan(table *systems.Colliders, listeners []listener) {
	first := len(c.groups)
	for i := range listeners {
		c.groups = append(c.groups, c.grids.Prepare(listeners[i].tag, table.ColliderKind))
	}
	groups := c.groups[first:]
	if table.Swept && len(listeners) > 0 {
		c.addJobs(table, listeners, groups)
		return
	}
	for i, group := range groups {
		if group != nil {
			c.grids.PrepareCrowd(group, table.Table, c.effort)
			c.addJobs(table, listeners[i:i+1], groups[i:i+1])
		}
	}
}

func (c *collider) addJobs(table *systems.Colliders, listeners []listener, groups []*systems.ColliderGroup) {
	for rows := range table.Chunks {
		if len(c.jobs) == cap(c.jobs) {
			c.jobs = append(c.jobs, nil)
		} else {
			c.jobs = c.jobs[:len(c.jobs)+1]
		}
		job := &c.jobs[len(c.jobs)-1]
		if *job == nil {
			*job = new(collisionJob)
		}
		**job = collisionJob{ColliderRows: rows, listeners: listeners, groups: groups, hits: (*job).hits[:0]}
		if len(c.jobs) >= min(jobsAlone+jobsForEachHelper*(c.rt.world.Cores()-1), mostJobs) {
			c.finishJobs()
		}
	}
}

func (c *collider) finishJobs() {
	workers := c.rt.world.Workers(len(c.jobs))
	for len(c.touchers) < workers {
		c.touchers = append(c.touchers, new(systems.Toucher))
	}
	c.team.Run(c, len(c.jobs), workers)
	for _, job := range c.jobs {
		c.piled = cmp.Or(job.cutShort, c.piled)
		inbox := c.rt.world.InboxOf(job.Table)
		for hits := job.hits; len(hits) > 0; {
			count := 1
			for count < len(hits) && hits[count].row == hits[0].row {
				count++
			}
			c.tell(&inbox, job, hits[:count])
			hits = hits[count:]
		}
	}
	c.jobs = c.jobs[:0]
}

// Do implements [systems.Jobs].
func (c *collider) Do(worker, index int) {
	job, toucher := c.jobs[index], c.touchers[worker]
	toucher.Effort = c.effort
	if !job.Swept && !job.groups[0].Sweeps() {
		c.searchAll(toucher, job)
		return
	}
	for row := job.Start; row < job.End; row++ {
		if !job.IsOn(row) {
			continue
		}
		first := len(job.hits)
		for i, group := range job.groups {
			if group != nil {
				c.search(toucher, job, row, i)
			}
		}
		if job.Swept {
			slices.SortStableFunc(job.hits[first:], func(a, b hit) int { return cmp.Compare(a.at, b.at) })
		}
		// One more than can be told shows that some were left out.
		job.hits = job.hits[:min(len(job.hits), first+c.allowance(job)+1)]
	}
}

// allowance returns how many hits one of a job's entities may have. It only falls during a tick.
func (c *collider) allowance(job *collisionJob) int {
	return max(1, min(c.room, contactsPerEntity*len(job.listeners)))
}

// searchAll is for a job in which nothing is swept, and which so has one listener.
func (c *collider) searchAll(toucher *systems.Toucher, job *collisionJob) {
	overlaps, cutShort := toucher.AllOverlapping(job.groups[0], &job.ColliderRows, c.allowance(job)+1)
	l := &job.listeners[0]
	job.hits, job.cutShort = slices.Grow(job.hits, len(overlaps))[:len(overlaps)], cutShort
	for i, o := range overlaps {
		h := &job.hits[i]
		h.other, h.at, h.row, h.listener, h.isNews, h.lasts = o.Other, 0, o.Row, 0, true, l.once
		if l.once {
			h.isNews = !c.isKnown(contact{job.Table.Entities[o.Row], o.Other, l.tag})
		}
	}
}

func (c *collider) isKnown(met contact) bool {
	_, found := slices.BinarySearchFunc(c.rt.contacts, met, compareContacts)
	return found
}

func (c *collider) search(toucher *systems.Toucher, job *collisionJob, row, listener int) {
	e, l := job.Table.Entities[row], &job.listeners[listener]
	touches, complete := c.grids.Touching(toucher, job.groups[listener], &job.Colliders, row, l.once)
	if !complete {
		job.cutShort = e
	}
	for i := range touches {
		t := &touches[i]
		// A sweep also finds what it is leaving, which is no news to on_overlap either.
		isLeaving := !t.Stays && t.At == 0
		isKnown := (l.once || isLeaving) && c.isKnown(contact{e, t.Other, l.tag})
		job.hits = append(job.hits, hit{t.Other, t.At, int32(row), uint8(listener), !isKnown, t.Stays && (l.once || t.Swept)})
	}
}

// tell starts one entity's handlers.
func (c *collider) tell(inbox *systems.Inbox, job *collisionJob, hits []hit) {
	rt, e := c.rt, job.Table.Entities[hits[0].row]
	if allowed := c.allowance(job); len(hits) > allowed {
		hits, c.piled = hits[:allowed], e
	}
	c.room -= len(hits)
	for _, h := range hits {
		l := &job.listeners[h.listener]
		isWanted := h.isNews && (!c.sceneEnds || rt.world.ECS.Has(h.other, components.Persistent))
		if isWanted && !c.send(inbox, job.Table, int(h.row), l.Event, h.other.Index, h.other.Generation) {
			continue // with no contact, it touches again once there is room
		}
		if h.lasts {
			c.next = append(c.next, contact{e, h.other, l.tag})
		}
	}
}

// send starts a handler that takes two words or none, and reports whether there was room.
func (c *collider) send(inbox *systems.Inbox, t *store.Table, row int, handler *systems.Event, first, second int32) bool {
	if inbox.Send(row, handler, [2]int32{first, second}) {
		return true
	}
	if t != c.warned {
		c.warned = t
		c.rt.warn(t.Entities[row], "some collision events were left out, since too many handlers are still waiting")
	}
	return false
}

// keepFrozen carries over the contacts of paused entities, which would otherwise touch again on resuming.
func (c *collider) keepFrozen() {
	w := c.rt.world.ECS
	for _, old := range c.rt.contacts {
		if w.Alive(old.listener) && !w.Has(old.listener, components.RunsPaused) {
			c.next = append(c.next, old)
		}
	}
}
