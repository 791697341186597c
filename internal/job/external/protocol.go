package external

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/dire-go/dire/pkg/model"
)

// An exchange is one batch, as a request and its answers.
type exchange struct {
	model     *model.Model
	constants []float64
	batch     *model.Batch
}

// names lists the parameters, and then the constants.
func names(m *model.Model) []string {
	names := m.ParameterNames()
	for _, c := range m.Constants {
		names = append(names, c.Name)
	}
	return names
}

// request is a CSV table with a line for each run, and then an empty line.
// A model that needs a design has that sent first, which makes version 2 of the protocol.
func (e exchange) request() []byte {
	var text []byte
	if e.model.NeedsDesign() {
		text = fmt.Appendf(text, "protocol 2\n%s\n", e.designTable())
	}
	text = append(text, "seed,rows,"+strings.Join(names(e.model), ",")...)
	for l := range model.Lanes {
		// 31 bits suit every language's seed.
		text = fmt.Appendf(text, "\n%d,%d", e.batch.Random.Lane(l).Uint64()>>33, e.batch.Rows)
		for i := range e.batch.Theta {
			text = strconv.AppendFloat(append(text, ','), float64(e.batch.Theta[i][l]), 'g', -1, 32)
		}
		for _, c := range e.constants {
			text = strconv.AppendFloat(append(text, ','), c, 'g', -1, 64)
		}
	}
	return append(text, "\n\n"...)
}

// designTable has a line for each row: its time, its inputs, and its values if they are given.
func (e exchange) designTable() []byte {
	m, d := e.model, e.batch.Design
	var header []string
	var columns [][]float64
	if m.Time != "" {
		header, columns = append(header, "t"), append(columns, d.Times)
	}
	if len(m.Inputs) > 0 {
		header, columns = append(header, m.Inputs...), append(columns, d.Inputs...)
	}
	if m.Given > 0 {
		header, columns = append(header, m.Columns...), append(columns, d.Given...)
	}
	records := [][]string{header}
	for row := range e.batch.Rows {
		record := slices.Repeat([]string{"NaN"}, len(columns))
		for c, column := range columns {
			if row < len(column) {
				record[c] = strconv.FormatFloat(column[row], 'g', -1, 64)
			}
		}
		records = append(records, record)
	}
	var table bytes.Buffer
	_ = csv.NewWriter(&table).WriteAll(records) // a buffer takes all
	return table.Bytes()
}

func (e exchange) readAnswers(r *bufio.Reader) error {
	const bytesForValue = 400 // the longest number that %f prints
	var line []byte
	for l := 0; l < model.Lanes; {
		part, more, err := r.ReadLine()
		if err != nil {
			return io.EOF
		}
		if line = append(line, part...); len(line) > bytesForValue*(len(e.batch.Values)+10) {
			return errors.New("wrote a line that is far too long: end each run's answer with a line break")
		}
		if more || len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		if err := e.readAnswer(string(line), l); err != nil {
			return err
		}
		l, line = l+1, line[:0]
	}
	// Answers to no run would be taken for those of the next batch.
	if extra, _ := r.Peek(r.Buffered()); len(bytes.TrimSpace(extra)) > 0 {
		return fmt.Errorf("wrote more than %d lines for as many runs: write each series on one line", model.Lanes)
	}
	return nil
}

// readAnswer reads one run's series, column after column.
func (e exchange) readAnswer(line string, lane int) error {
	b, columns := e.batch, len(e.model.Columns)
	fields := strings.FieldsFunc(line, func(r rune) bool { return r == ',' || r == ' ' || r == '\t' || r == '\r' })
	if len(fields) == 1 && fields[0] == "fail" {
		b.Failed[lane] = true
		return nil
	}
	for i, field := range fields {
		value, err := strconv.ParseFloat(field, 32)
		if field == "NA" || errors.Is(err, strconv.ErrRange) {
			b.Failed[lane] = true
		} else if err != nil {
			return fmt.Errorf("wrote %.60q, where %.30q is no number: write only numbers or \"fail\", and send messages to standard error", line, field)
		}
		if i < len(b.Values) {
			b.Values[i%b.Rows*columns+i/b.Rows][lane] = float32(value)
		}
	}
	if len(fields) != len(b.Values) {
		return fmt.Errorf("wrote %d values on a line, not %d: write a run's %d rows of %s on one line", len(fields), len(b.Values), b.Rows, strings.Join(e.model.Columns, ", then of "))
	}
	return nil
}
