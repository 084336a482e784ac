package cli

import "github.com/tapir/tapir/script/diag"

func checkInGame(string) (found diag.List, inGame bool, err error) { return nil, false, nil }
