package library

import (
	_ "embed" // for the declarations
	"sync"

	"github.com/tapir/tapir/internal/text/source"
)

// FileName is what messages call the library's source.
const FileName = "<engine library>"

//go:embed library.tapir
var text string

var file = sync.OnceValue(func() *source.File { return source.NewFile(FileName, text) })

// Source returns the library's declarations, with their documentation.
func Source() *source.File { return file() }
