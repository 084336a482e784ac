package library

import (
	"embed"
	"maps"
	"strings"
	"sync"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/text/source"
)

// topic is a part of the library. NAME.tapir declares and documents its
// functions, and NAME.go has the Go side of those that are extern.
type topic struct {
	name      string
	functions func() functions
}

// topics are in the order of the manual.
func topics() []topic {
	return []topic{
		{"input", inputFunctions},
		{"random", randomFunctions},
		{"entities", entityFunctions},
		{"attach", attachFunctions},
		{"messages", messageFunctions},
		{"tags", tagFunctions},
		{"collisions", collisionFunctions},
		{"bodies", bodyFunctions},
		{"queries", queryFunctions},
		{"maps", mapFunctions},
		{"shared", sharedFunctions},
		{"scene", sceneFunctions},
		{"looks", lookFunctions},
		{"text", textFunctions},
		{"camera", cameraFunctions},
		{"sound", soundFunctions},
		{"stored", storedFunctions},
		{"window", windowFunctions},
		{"tests", testFunctions},
	}
}

var allFunctions = sync.OnceValue(func() functions {
	all := functions{}
	for _, t := range topics() {
		maps.Copy(all, t.functions())
	}
	return all
})

// FileName is what messages call the library's source.
const FileName = "<engine library>"

//go:embed *.tapir
var declarationFiles embed.FS

// Source returns the declarations of all topics, with their documentation, as one file.
var Source = sync.OnceValue(func() *source.File {
	var parts []string
	for _, t := range topics() {
		text, err := declarationFiles.ReadFile(t.name + ".tapir")
		if err != nil {
			panic(err) // the files are embedded, and a test reads them
		}
		parts = append(parts, string(text))
	}
	return source.NewFile(FileName, strings.Join(parts, "\n"))
})

// Declarations returns the checked [Source]. Every script of a game can use them
// without an import, and a script's own declaration of any of the names wins.
var Declarations = sync.OnceValue(func() *compiler.Library {
	checked, err := compiler.NewLibrary(FileName, Source().Text)
	if err != nil {
		panic(err) // a test compiles the text
	}
	return checked
})
