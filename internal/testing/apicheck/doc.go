// Package apicheck has only tests. They hold the public packages to api.txt, at
// the top of the module, and all packages to the one order of imports and to
// the platforms that games are exported for.
package apicheck
