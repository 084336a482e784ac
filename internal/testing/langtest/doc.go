// Package langtest holds the tests of the language as a whole, from source text
// to what the host sees.
//
// Each file at the top of an archive in testdata is a script that carries its
// expectations in comments, as "#: FRAME VERB TEXT" with frame 0 left out:
//
//	says TEXT          with all other such marks, the said lines, in order
//	fires Name(args)   likewise for triggers
//	faults KIND        a fault on this line, and there are no others
//	leaves N           the number of tasks after the frame
//	error PATTERN      the compiler reports just these, on this line
//	warning PATTERN
//
// Further marks steer the run:
//
//	gets name(args)    sends an event
//	becomes CODE       replaces this line and reloads, before the frame
//	returns VALUES     results for the extern declared on this line
//	limit NAME N       lowers the limit on steps, instance_steps or memory
//	frames N           ends the run early
//
// Every script runs optimised, plain, saved and loaded into the other of the two
// at every frame, and with the skipping and copying that the engine does.
//
// The other tests write random programs from fixed seeds, together with a plain
// model of what each must do. To try more of them, or one again:
//
//	go test ./internal/testing/langtest -programs 5000
//	go test ./internal/testing/langtest -programs 1 -seed 1234
//
// A few of the scripts and programs are also compiled to Go, in one build, and run beside the
// interpreter under ever different limits. For all of the scripts, and more programs:
//
//	go test ./internal/testing/langtest -run Native -native 100
package langtest
