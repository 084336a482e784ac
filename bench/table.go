package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// table is a Markdown table of numbers, whose columns also line up as plain text.
type table struct {
	title string
	rows  [][]string
}

func newTable(title string, columns ...string) *table {
	return &table{title, [][]string{append([]string{""}, columns...)}}
}

func (t *table) add(label string, numbers ...float64) {
	row := []string{label}
	for _, n := range numbers {
		row = append(row, threeFigures(n))
	}
	t.rows = append(t.rows, row)
}

// threeFigures shows decimals only as far as the third figure, and never past the third place.
func threeFigures(n float64) string {
	decimals := 0
	for limit := 100.0; n < limit && decimals < 3 && n != math.Trunc(n); limit /= 10 {
		decimals++
	}
	return strconv.FormatFloat(n, 'f', decimals, 64)
}

func (t *table) String() string {
	widths := make([]int, len(t.rows[0]))
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], len(cell))
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "\n%s:\n\n", t.title)
	for r, row := range t.rows {
		for i, cell := range row {
			fmt.Fprintf(&text, "| %*s ", widths[i], cell)
		}
		if text.WriteString("|\n"); r == 0 {
			for _, width := range widths {
				fmt.Fprintf(&text, "|%s:", strings.Repeat("-", width+1))
			}
			text.WriteString("|\n")
		}
	}
	return text.String()
}
