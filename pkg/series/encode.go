package series

import (
	"encoding/json"
	"math"
	"strings"
)

type jsonSeries struct {
	Columns    []string     `json:"columns"`
	Values     [][]*float64 `json:"values"`
	Name       string       `json:"name,omitempty"`
	Times      *Times       `json:"times,omitempty"`
	Inputs     []Input      `json:"inputs,omitempty"`
	Transforms []string     `json:"transforms,omitempty"`
}

// MarshalJSON writes {"columns": […], "values": [[…]]} with null for a gap.
func (s Series) MarshalJSON() ([]byte, error) {
	out := jsonSeries{Columns: s.Columns, Name: s.Name, Times: s.Times, Inputs: s.Inputs, Transforms: s.Transforms}
	for _, column := range s.Values {
		values := make([]*float64, len(column))
		for r := range column {
			if !math.IsNaN(column[r]) {
				values[r] = &column[r]
			}
		}
		out.Values = append(out.Values, values)
	}
	return json.Marshal(out)
}

// UnmarshalJSON reads what MarshalJSON writes.
func (s *Series) UnmarshalJSON(data []byte) error {
	var in jsonSeries
	if err := json.Unmarshal(data, &in); err != nil {
		return err
	}
	read := Series{Columns: in.Columns, Name: in.Name, Times: in.Times, Inputs: in.Inputs, Transforms: in.Transforms}
	for _, column := range in.Values {
		values := make([]float64, len(column))
		for r, v := range column {
			values[r] = math.NaN()
			if v != nil {
				values[r] = *v
			}
		}
		read.Values = append(read.Values, values)
	}
	if err := read.Validate(); err != nil {
		return err
	}
	*s = read
	return nil
}

// ownJSONAsTable returns, as CSV, a series that MarshalJSON wrote with its times or inputs.
func ownJSONAsTable(text string) (table string, ok bool) {
	if !strings.HasPrefix(text, "{") || !strings.Contains(text, `"columns"`) || !strings.Contains(text, `"times"`) && !strings.Contains(text, `"inputs"`) {
		return "", false
	}
	var s Series
	var out strings.Builder
	if json.Unmarshal([]byte(text), &s) != nil || s.Rows() == 0 {
		return "", false
	}
	_, err := WriteTable(&out, s)
	return out.String(), err == nil
}
