package main

import (
	"os/exec"
	"strings"
	"testing"
)

func TestEveryPeerPlaysTheSameGame(t *testing.T) {
	rows := []*row{
		{name: "plain Go", trial: trial{plainGo, 1000, 300, 1}, measure: trial.run},
		{name: "Tapir", trial: trial{tapirInterpreted, 1000, 300, 1}, measure: trial.run},
		{name: "Tapir", trial: trial{tapirInterpreted, 1000, 300, 2}, measure: trial.run},
	}
	if _, err := exec.LookPath("luajit"); err == nil {
		rows = append(rows, &row{name: "LuaJIT", trial: trial{"", 1000, 300, 1}, measure: inLuaJIT})
	}
	for _, r := range rows {
		measured, err := r.measure(r.trial)
		if err != nil || measured.Kills == 0 {
			t.Fatalf("%s kills %v: %v", r.name, measured.Kills, err)
		}
		r.rounds = []result{measured}
	}
	var out strings.Builder
	if err := report(&out, rows, false); err != nil {
		t.Fatal(err)
	}
	rows[2].rounds[0].Hash++
	if report(&out, rows, false) == nil {
		t.Error("another hash passes")
	}
}
