package study

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/pkg/figure"
)

// A table is a study's result. Its caption says at what size it was measured.
type table struct {
	caption string
	header  []string
	rows    [][]string
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

// number gives three decimals, more for a small value, and nothing for NaN.
func number(x float64) string {
	decimals := 3
	if size := math.Abs(x); size > 0 && size < 0.1 {
		decimals = min(1-int(math.Floor(math.Log10(size))), 8)
	}
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'f', max(decimals, 3), 64)
}

func hundredths(x float64) string { return strconv.FormatFloat(x, 'f', 2, 64) }

// meanCells returns the mean and its standard error.
func meanCells(values []float64) []string {
	average, sd := stat.MeanStdDev(values, nil)
	return []string{number(average), number(stat.StdErr(sd, float64(len(values))))}
}

func (t *table) markdown() []byte {
	text := fmt.Appendf(nil, "%s\n\n| %s |\n|%s\n", t.caption, strings.Join(t.header, " | "), strings.Repeat(" --- |", len(t.header)))
	for _, row := range t.rows {
		text = fmt.Appendf(text, "| %s |\n", strings.Join(row, " | "))
	}
	return text
}

func (l *lab) writeFile(name string, data []byte) error {
	return disk.Write(filepath.Join(l.results, name), data)
}

// writeTable writes NAME.csv and NAME.md, and prints the latter.
func (l *lab) writeTable(name string, t *table) error {
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(append([][]string{t.header}, t.rows...)); err != nil {
		return err
	}
	if err := l.writeFile(name+".csv", text.Bytes()); err != nil {
		return err
	}
	if err := l.writeFile(name+".md", t.markdown()); err != nil {
		return err
	}
	_, err := fmt.Fprintf(l.Output, "%s\n", t.markdown())
	return err
}

// writeFigure writes NAME.svg.
func (l *lab) writeFigure(name string, f *figure.Figure) error {
	data, err := f.Render(figure.SVG, 0)
	if err != nil {
		return err
	}
	return l.writeFile(name+".svg", data)
}
