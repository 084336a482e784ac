package main

import "math"

// The workloads as state machines in Go: what a game does when it has no scripts.

// crowd is a slice of entities of one workload.
type crowd[E any] interface {
	~[]E
	tick(frame int)
	fields(i int) fields
}

type plainWorld[C crowd[E], E any] struct {
	inProcess
	entities C
	frame    int
}

func newPlain(work workload) (world, error) {
	return map[string]world{
		"pickup": &plainWorld[plainPickup, coin]{},
		"chase":  &plainWorld[plainChase, chaser]{},
		"fib":    &plainWorld[plainFib, int]{},
	}[work.name], nil
}

func (w *plainWorld[C, E]) populate(entities int) error {
	w.entities = make(C, entities)
	return nil
}

func (w *plainWorld[C, E]) run(ticks int) error {
	for range ticks {
		w.entities.tick(w.frame)
		w.frame++
	}
	return nil
}

func (w *plainWorld[C, E]) mean(field string) (mean float64, err error) {
	for i := range len(w.entities) {
		mean += w.entities.fields(i)[field] / float64(len(w.entities))
	}
	return mean, nil
}

// afterTicks returns the fields of a single entity.
func afterTicks[C crowd[E], E any](ticks int) fields {
	one := make(C, 1)
	for frame := range ticks {
		one.tick(frame)
	}
	return one.fields(0)
}

type coin struct {
	y       float64
	age     int
	visible bool
}

type plainPickup []coin

func (coins plainPickup) tick(frame int) {
	for i := range coins {
		c := &coins[i]
		c.visible = isVisible(c.age)
		c.age++
		c.y += math.Sin(float64(frame)*0.02*(2*math.Pi)) * 0.5
	}
}

func (coins plainPickup) fields(i int) fields {
	return fields{"y": coins[i].y, "visible": number(coins[i].visible)}
}

func isVisible(age int) bool { return age < 300 || age/8%2 == 0 }

// dice holds its seed less 7, so that the zero value is ready.
type dice int32

func (d *dice) roll(limit int32) int32 {
	seed := ((int32(*d)+7)*75 + 74) % 65537
	*d = dice(seed - 7)
	return seed % limit
}

type chaser struct {
	x, y, vx, vy, goalX, goalY float64
	dice                       dice
	laps                       int32
}

func (c *chaser) newGoal() { c.goalX, c.goalY = float64(c.dice.roll(320)), float64(c.dice.roll(180)) }

type plainChase []chaser

func (chasers plainChase) tick(frame int) {
	for i := range chasers {
		c := &chasers[i]
		if frame == 0 {
			c.newGoal()
		}
		dx, dy := c.goalX-c.x, c.goalY-c.y
		squared := dx*dx + dy*dy
		if squared < 16 {
			c.newGoal()
			c.laps++
			continue
		}
		scale := 2 / math.Sqrt(squared)
		c.vx, c.vy = c.vx+(dx*scale-c.vx)*0.25, c.vy+(dy*scale-c.vy)*0.25
		c.x, c.y = c.x+c.vx, c.y+c.vy
	}
}

func (chasers plainChase) fields(i int) fields {
	return fields{"x": chasers[i].x, "y": chasers[i].y, "laps": float64(chasers[i].laps)}
}

type plainFib []int

func (results plainFib) tick(int) {
	for i := range results {
		results[i] = fibonacci(15)
	}
}

func (results plainFib) fields(i int) fields { return fields{"result": float64(results[i])} }

func fibonacci(n int) int {
	if n < 2 {
		return n
	}
	return fibonacci(n-1) + fibonacci(n-2)
}
