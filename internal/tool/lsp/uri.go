package lsp

import "github.com/tapir/tapir/internal/tool/fileuri"

// pathOf returns the one name by which the server knows a file, however its URI
// is spelt. For a buffer with no file it is the URI itself, which is not absolute.
func pathOf(uri documentURI) string {
	path, _ := fileuri.Path(string(uri))
	return path
}

// fileURI is for an absolute path with "/" between its parts.
func fileURI(slashed string) documentURI { return documentURI(fileuri.Of(slashed)) }
