package series

import (
	"fmt"
)

// A Reading is a series with an account of how it was taken from its file.
type Reading struct {
	Series Series `json:"series"`
	// Notes tells, in sentences, what was decided or left out on the way.
	Notes []string `json:"notes"`
	// Transforms lists the transforms that were applied.
	Transforms []string `json:"transforms,omitempty"`
	Preview    Preview  `json:"preview"`
}

// A Preview shows what a file holds and what was taken from it.
type Preview struct {
	// Sheets names a workbook's sheets, and Sheet the one taken.
	Sheets []string `json:"sheets,omitempty"`
	Sheet  string   `json:"sheet,omitempty"`
	// Layout is the layout that was found or asked for.
	Layout Layout `json:"layout,omitempty"`
	// Columns lists the table's columns that are not empty.
	Columns []Column `json:"columns"`
	// Taken holds the Number of each column taken, in the series' order.
	Taken []int `json:"taken,omitempty"`
	// RowCount is the number of rows, gaps included, and Rows the ones taken.
	RowCount int   `json:"row_count"`
	Rows     Range `json:"rows"`
	// Head holds the first rows taken as the file spells them, with a cell for
	// each of Columns.
	Head [][]string `json:"head"`
	// Suggested lists transforms to append to those already applied.
	Suggested []string `json:"suggested,omitempty"`
	// Groups lists the columns that seem to tell series apart, the likeliest
	// first. They stay listed once Options.Where or Options.By has chosen.
	Groups []Group `json:"groups,omitempty"`
}

// A Group is a column whose values tell the series of a file apart, as a site's name does.
type Group struct {
	// Column is what Options.By and a Condition take.
	Column string `json:"column"`
	// Values holds the first MaxSeries of its Count values, in the file's order.
	Values []string `json:"values"`
	Count  int      `json:"count"`
}

// A Column describes one column of a file's table.
type Column struct {
	// Number counts from 1 and is what Options.Columns takes.
	Number int    `json:"number"`
	Name   string `json:"name"`
	Role   Role   `json:"role"`
}

// A Role is what a column holds.
type Role string

// The roles of a column.
const (
	Candidate Role = "candidate" // numbers that could be the series
	Time      Role = "time"      // times or an index
	Text      Role = "text"
	Driver    Role = "input" // one of Options.Inputs
	Label     Role = "label" // numbers that name or mark rows, as a subject's does
)

// notes collects the sentences of Reading.Notes.
type notes []string

func (n *notes) addf(format string, args ...any) { *n = append(*n, fmt.Sprintf(format, args...)) }

// AllNotes gathers the notes of a file's series: once what all share, and the
// others after their series' name, of which only the first few are spelt out.
func AllNotes(readings []*Reading) []string {
	const most = 12
	counts := map[string]int{}
	for _, r := range readings {
		for _, text := range r.Notes {
			counts[text]++
		}
	}
	var shared, own notes
	for i, r := range readings {
		for _, text := range r.Notes {
			if counts[text] < len(readings) {
				own.addf("%s: %s", quote(r.Series.Name), text)
			} else if i == 0 {
				shared = append(shared, text)
			}
		}
	}
	if more := len(own) - most; more > 1 {
		own = own[:most]
		own.addf("There are %d more notes on single series; read one alone to see its own.", more)
	}
	return append(shared, own...)
}
