package series_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/series"
)

func mustRead(t *testing.T, file string, opts series.Options) []series.Series {
	t.Helper()
	readings, err := series.ReadAll([]byte(file), opts)
	if err != nil {
		t.Fatalf("%q: %v", file, err)
	}
	var all []series.Series
	for _, reading := range readings {
		all = append(all, reading.Series)
	}
	return all
}

// showDesign words all that a model gets of each series.
func showDesign(all []series.Series) string {
	var texts []string
	for _, s := range all {
		text := strings.TrimSpace(s.Name + " " + show(s))
		if s.Times != nil {
			text += strings.TrimRight(fmt.Sprintf(" at %.6g %s", s.Times.Values, s.Times.Unit), " ")
		}
		for _, input := range s.Inputs {
			text += fmt.Sprintf(" with %s %v", input.Name, input.Values)
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, "; ")
}

var designs = []struct {
	file string
	opts series.Options
	want string
}{
	{"age,n\n1,5\n1.5,7\n1.5,6\n4,1\n", series.Options{Time: "age"}, "n: 5 7 6 1 at [1 1.5 1.5 4]"},
	{"age,n\n4,1\n1,5\n2,7\n", series.Options{Time: "age"}, "n: 5 7 1 at [1 2 4]"},
	{"Time (h),n\n1,5\n2,7\n4,6\n", series.Options{Time: "hours"}, "n: 5 7 6 at [1 2 4] hour"},
	{"a,b,n\n9,1,5\n3,2,7\n4,4,6\n", series.Options{Time: "day", TimeColumn: "b", Want: []string{"n"}}, "n: 5 7 6 at [1 2 4]"},
	{"date,n\n2021-01-04,5\n2021-01-11,7\n2021-02-01,6\n", series.Options{Time: "day"}, "n: 5 7 6 at [0 7 28] day"},
	{"date,n\n2021-01-04,5\n2021-01-11,7\n2021-02-01,6\n", series.Options{Time: "week"}, "n: 5 7 6 at [0 1 4] week"},
	{"date,n\n2021-01,5\n2021-02,7\n2021-04,6\n", series.Options{Time: "day"}, "n: 5 7 6 at [0 31 90] day"},
	{"date,n\n2021-01,5\n2021-02,7\n2021-07,6\n", series.Options{Time: "year"}, "n: 5 7 6 at [0 0.0833333 0.5] year"},
	{"date,n\n2021-01-03,5\n2021-02-27,7\n2021-04-10,6\n", series.Options{Time: "t"}, "n: 5 7 6 at [0 55 97] day"},
	{"year,month,day,n\n2021,1,30,5\n2021,1,31,7\n2021,2,2,6\n", series.Options{Time: "day"}, "n: 5 7 6 at [0 1 3] day"},
	{"date,day,n\n2021-01-30,10,5\n2021-01-31,11,7\n2021-02-02,13,6\n", series.Options{Time: "day"}, "n: 5 7 6 at [10 11 13] day"},
	{"time,n\n0:30,5\n1:00,7\n14:00,6\n", series.Options{Time: "hours"}, "n: 5 7 6 at [0.5 1 14] hour"},
	{"year,x,n\n2001,0.1,5\n2002,0.2,7\n2004,0.4,6\n2005,0.5,\n", series.Options{Inputs: []string{"x"}, Want: []string{"y"}},
		"n: 5 7 NA 6 NA at [2001 2002 2003 2004 2005] year with x [0.1 0.2 0.2 0.4 0.5]"},
	{"year,n\n2001,5\n2002,7\n", series.Options{Inputs: []string{"year"}}, "n: 5 7 at [2001 2002] year with year [2001 2002]"},
	{"mm,n\n3,5\n0,7\n", series.Options{Inputs: []string{"rain"}, InputColumns: []string{"mm"}}, "n: 5 7 with rain [3 0]"},
	{"date,u,n\n2021-01,1,5\n2021-02,2,7\n2021-03,3,6\n2021-04,4,1\n", series.Options{Inputs: []string{"u"}, Rows: series.Range{From: 2}, Transforms: []string{"diff"}},
		"n: -1 -5 at [0 1] month with u [3 4]"},
	{"ID,TIME,AMT,DV,MDV\n1,0,100,.,1\n1,0,.,0.1,0\n1,2,.,5,0\n2,0,50,.,1\n2,3,.,7,0\n", series.Options{By: "ID", Time: "time", Inputs: []string{"amt"}, Want: []string{"conc"}},
		"1 DV: NA 0.1 5 at [0 0 2] with amt [100 0 0]; 2 DV: NA 7 at [0 3] with amt [50 0]"},
	{"rat,day,n\n1,8,5\n2,8,7\n3,15,6\n", series.Options{By: "rat", Time: "day"}, "1 n: 5 at [8] day; 2 n: 7 at [8] day; 3 n: 6 at [15] day"},
	{"site,year,n\nA,2001,5\nA,2002,7\nA,2003,6\nB,2001,1\nB,2003,2\nC,2001,NA\n", series.Options{By: "site"}, "A n: 5 7 6 at [2001 2002 2003] year; B n: 1 NA 2 at [2001 2002 2003] year"},
	{"site,sex,n\nA,f,5\nA,m,1\nA,f,7\n", series.Options{By: "site,sex"}, "A, f n: 5 7; A, m n: 1"},
	{"place,2001,2002\nA,5,7\nB,1,2\n", series.Options{By: "place"}, "A A: 5 7 at [2001 2002] year; B B: 1 2 at [2001 2002] year"},
	{"day,dose\n1,5\n3,0\n", series.Options{Time: "day", Inputs: []string{"dose"}, Want: []string{"y"}, DesignOnly: true}, "y: NA NA at [1 3] day with dose [5 0]"},
}

func TestTimesAndInputsOfModels(t *testing.T) {
	for _, c := range designs {
		if got := showDesign(mustRead(t, c.file, c.opts)); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.file, got, c.want)
		}
	}
}

// TestSeriesSurviveCSVAndJSON writes every sample and reads it back.
func TestSeriesSurviveCSVAndJSON(t *testing.T) {
	check := func(file string, opts series.Options) {
		all := mustRead(t, file, opts)
		var table bytes.Buffer
		back, err := series.WriteTable(&table, all...)
		if err != nil {
			t.Fatal(err)
		}
		back.Time, back.Inputs = opts.Time, opts.Inputs
		for i, s := range mustRead(t, table.String(), back) {
			if want := all[i]; fmt.Sprint(s.Values, s.Inputs) != fmt.Sprint(want.Values, want.Inputs) || span(s) != span(want) ||
				opts.Time != "" && !slices.Equal(s.Times.Values, want.Times.Values) {
				t.Errorf("%q\nwent through %q\nand became %s, %s", file, table.String(), showDesign([]series.Series{s}), span(s))
			}
			var decoded series.Series
			encoded, err := json.Marshal(s)
			if err != nil || json.Unmarshal(encoded, &decoded) != nil || !reflect.DeepEqual(decoded.Times, s.Times) || showDesign([]series.Series{decoded}) != showDesign([]series.Series{s}) {
				t.Errorf("%q does not survive as %s: %v", file, encoded, err)
			}
		}
	}
	for _, c := range designs {
		if !c.opts.DesignOnly {
			check(c.file, c.opts)
		}
	}
	for _, f := range slices.Concat(timeTables, headedTables, shapedTables) {
		check(f.file, f.opts)
	}
	for _, s := range timeSamples {
		check(s.file, none)
	}
}

func TestOwnJSONKeepsItsTimes(t *testing.T) {
	encoded, err := json.Marshal(mustRead(t, "d,n\n2021Q4,5\n2022Q1,7\n2022Q3,6\n", none)[0])
	if err != nil {
		t.Fatal(err)
	}
	checkPublished(t, []published{{"JSON", string(encoded), none, "n: 5 7 NA 6", "2021-Q4 to 2022-Q3", ""}})
}

func TestWrongJSONIsRefused(t *testing.T) {
	for _, rest := range []string{
		`"times": {"values": [1]}`, `"times": {"values": [2, 1]}`, `"times": {"values": [0, 1], "labels": ["a"]}`,
		`"times": {"values": [0, 1], "origin": "soon", "unit": "day"}`, `"times": {"values": [0, 1], "origin": "2021-01-01"}`,
		`"inputs": [{"name": "u", "values": [1]}]`,
	} {
		if err := json.Unmarshal([]byte(`{"columns": ["n"], "values": [[5, 7]], `+rest+`}`), new(series.Series)); err == nil {
			t.Errorf("%s was accepted", rest)
		}
	}
}

func TestTimeGoesOnBeyondTheLastRow(t *testing.T) {
	for _, c := range []struct {
		times, model, next string
		uneven             bool
	}{
		{"2021-10-31|2021-11-30|2021-12-31", "", "2022-01 2022-02 2022-03", false},
		{"2021-11|2021-12|2022-01", "day", "2022-02 2022-03 2022-04", false},
		{"2021Q1|2021Q2|2021Q3", "", "2021-Q4 2022-Q1 2022-Q2", false},
		{"2020-W50|2020-W51|2020-W52", "", "2020-W53 2021-W01 2021-W02", false},
		{"2024-02-13|2024-02-20|2024-02-27", "", "2024-03-05 2024-03-12 2024-03-19", false},
		{"2024-01-12|2024-01-16|2024-01-17|2024-01-18", "", "2024-01-19 2024-01-22 2024-01-23", false},
		{"1990|1995|2000", "", "2005 2010 2015", false},
		{"0|1|2|3.7", "", "4.7 5.7 6.7", true},
		{"1|1|2", "", "3 4 5", true},
		{"spring|summer|autumn", "", "autumn + 1 autumn + 2 autumn + 3", false},
	} {
		s := mustRead(t, "time,n\n"+strings.ReplaceAll(c.times, "|", ",5\n")+",7\n", series.Options{Time: c.model})[0]
		if got := s.TimeLabel(s.Rows()) + " " + s.TimeLabel(s.Rows()+1) + " " + s.TimeLabel(s.Rows()+2); got != c.next || s.Uneven() != c.uneven {
			t.Errorf("after %s come %s, uneven %t; want %s, %t", c.times, got, s.Uneven(), c.next, c.uneven)
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		times *series.Times
		want  string
	}{
		{&series.Times{Values: []float64{1903, 1921}}, "[{1905 1905} {1910 1910} {1915 1915} {1920 1920}]"},
		{&series.Times{Values: []float64{0, 40}, Origin: "2019-11-01", Unit: "month", Period: "month"}, "[{2 2020} {14 2021} {26 2022} {38 2023}]"},
		{&series.Times{Values: []float64{0, 100}, Origin: "2021-01-20", Unit: "day", Period: "day"}, "[{12 2021-02} {40 2021-03} {71 2021-04}]"},
		{&series.Times{Values: []float64{0, 3}, Origin: "2021-12-27", Unit: "week", Period: "week"}, "[{0 2021-W52} {1 2022-W01} {2 2022-W02} {3 2022-W03}]"},
		{&series.Times{Values: []float64{0, 14}, Origin: "2021-12-27", Unit: "week", Period: "week"}, "[{0.7142857142857143 Jan 2022} {5.142857142857143 Feb 2022} {9.142857142857142 Mar 2022} {13.571428571428571 Apr 2022}]"},
		{&series.Times{Values: []float64{0, 14}, Origin: "2021-01-01 05:00:00", Unit: "hour", Period: "minute"},
			"[{1 2021-01-01 06:00} {4 2021-01-01 09:00} {7 2021-01-01 12:00} {10 2021-01-01 15:00} {13 2021-01-01 18:00}]"},
	} {
		s := series.Series{Columns: []string{"n"}, Values: [][]float64{{5, 7}}, Times: c.times}
		if got := fmt.Sprint(s.Ticks(s.Time(0), s.Time(1), 5)); got != c.want {
			t.Errorf("%+v: got %s, want %s", c.times, got, c.want)
		}
	}
}

func TestTransformedColumnIsLabelled(t *testing.T) {
	s := mustRead(t, "Adj Close\n1\n2\n4\n", series.Options{Transforms: []string{"returns", "scale=2"}})[0]
	if s.Columns[0] != "Adj Close" || s.Label(0) != "2 × returns of Adj Close" {
		t.Errorf("the column %q is labelled %q", s.Columns[0], s.Label(0))
	}
}
