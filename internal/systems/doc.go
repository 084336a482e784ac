// Package systems runs scripts on entities, and has a file for each step of the
// tick: events.go, scripts.go, triggers.go, movement.go, collisions.go, spawn.go,
// despawn.go and animation.go. It knows no game folder. Package engine calls the
// steps in order, and the public package systems shows the whole tick.
//
// # Tables
//
// Each [Template] has a label, a component with no data, so all the entities of a
// table come from one template and run one script. The script's properties are
// therefore bound to columns once for each table, and ticking an entity needs
// only its row.
//
// # Determinism on many cores
//
// The rows of a table are cut into chunks of a fixed size, and workers take
// chunks in entity order. Within its free allowance of steps and memory an
// entity touches nothing but its own row. To get more, its chunk must first wait
// until all earlier chunks are done, so the shared budgets are drawn on in entity
// order whatever the number of workers. Chunks of scripts that call a serial
// extern run afterwards, on the calling goroutine. Output is read chunk by chunk.
//
// # Idleness
//
// An instance is not touched while none of its tasks can run. Its schedule says
// when it is next due and how far it has been brought; whatever looks at an
// instance between ticks must first let it catch up.
package systems
