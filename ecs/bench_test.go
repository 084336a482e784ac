package ecs_test

import (
	"testing"

	"github.com/tapir/tapir/ecs"
)

// BenchmarkEach gives each query the same work, over 10,000 entities that have four components.
func BenchmarkEach(b *testing.B) {
	var k [4]*ecs.ComponentType[int32]
	for i := range k {
		k[i] = ecs.NewNamedComponentType[int32](string(rune('A' + i)))
	}
	w := ecs.NewWorld()
	for range 10_000 {
		w.Create(k[0], k[1], k[2], k[3])
	}
	run := func(name string, query func()) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				query()
			}
		})
	}
	run("2", func() { ecs.Each2(w, k[0], k[1], func(_ ecs.Entity, a, b *int32) { *a += *b }) })
	run("3", func() { ecs.Each3(w, k[0], k[1], k[2], func(_ ecs.Entity, a, _, c *int32) { *a += *c }) })
	run("4", func() { ecs.Each4(w, k[0], k[1], k[2], k[3], func(_ ecs.Entity, a, _, _, d *int32) { *a += *d }) })
	run("2 and Get", func() { ecs.Each2(w, k[0], k[1], func(e ecs.Entity, a, _ *int32) { *a += *k[2].Get(w, e) }) })
}
