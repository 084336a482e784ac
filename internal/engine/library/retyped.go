package library

import "slices"

// DropRetypedShared forgets each shared value that no longer has the type which
// the game gives it, so that it starts afresh. It returns their names.
func (rt *Runtime) DropRetypedShared() (dropped []string) {
	reads, writes := rt.sharedUses()
	rt.shared = slices.DeleteFunc(rt.shared, func(v namedValue) bool {
		var retyped bool
		if declared := rt.Content().Manifest.Shared[v.name].Type; declared != "" {
			retyped = declared != v.Type
		} else {
			// An int may be read as a fix, and be written to one.
			retyped = noneFits(reads[v.name], v.Type, v.Type == "int", "fix") || noneFits(writes[v.name], v.Type, v.Type == "fix", "int")
		}
		if retyped {
			dropped = append(dropped, v.name)
		}
		return retyped
	})
	return dropped
}

// noneFits reports whether there are uses, and none has the type held or, if it converts, another.
func noneFits(uses []string, held string, converts bool, other string) bool {
	return len(uses) > 0 && !slices.Contains(uses, held) && (!converts || !slices.Contains(uses, other))
}

// sharedUses returns the types as which scripts read and write each name that they write out.
func (rt *Runtime) sharedUses() (reads, writes map[string][]string) {
	reads, writes = map[string][]string{}, map[string][]string{}
	typeOf := map[string]string{}
	for name, getter := range sharedGetters {
		typeOf[getter] = name
	}
	for _, script := range rt.catalog.Scripts {
		for _, call := range script.LibraryCalls {
			isWrite := allFunctions()[call.Name].introduces == aSharedValue
			read := typeOf[call.Name]
			if call.Name == sharedOrName {
				read = sharedType(call.Args[1].Info().Type)
			}
			if !isWrite && read == "" {
				continue
			}
			if name, isWritten := literal(call.Args[0]); isWritten && isWrite {
				writes[name] = append(writes[name], sharedType(call.Args[1].Info().Type))
			} else if isWritten {
				reads[name] = append(reads[name], read)
			}
		}
	}
	return reads, writes
}
