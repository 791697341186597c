package series_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/dire-go/dire/pkg/series"
)

// show words a series as "a: 1 2 NA | b: 3 4 5".
func show(s series.Series) string {
	var columns []string
	for c, name := range s.Columns {
		text := name + ":"
		for _, v := range s.Values[c] {
			text += strings.Replace(fmt.Sprintf(" %.10g", v), "NaN", "NA", 1)
		}
		columns = append(columns, text)
	}
	return strings.Join(columns, " | ")
}

// A sample is a file, the series that it holds, and part of a note that it must get.
type sample struct{ name, file, want, note string }

func checkSamples(t *testing.T, opts series.Options, samples []sample) {
	t.Helper()
	for _, s := range samples {
		reading, err := series.Read([]byte(s.file), opts)
		if err != nil {
			t.Errorf("%s: %v", s.name, err)
			continue
		}
		if got := show(reading.Series); got != s.want {
			t.Errorf("%s:\n got %s\nwant %s\n%q", s.name, got, s.want, reading.Notes)
		}
		if !strings.Contains(strings.Join(reading.Notes, "\n"), s.note) {
			t.Errorf("%s: no note says %q in %q", s.name, s.note, reading.Notes)
		}
	}
}

var layoutSamples = []sample{
	{"plain", "x\n1.5\n-2\n3e2\n", "x: 1.5 -2 300", ""},
	{"no header", "4\n2\n7", "col1: 4 2 7", ""},
	{"counts that rise", "y\n1\n2\n3\n4\n5\n6\n7\n8\n9\n", "y: 1 2 3 4 5 6 7 8 9", ""},
	{"constant counts", "prey,predators\n1,0\n2,0\n3,0\n4,0\n", "prey: 1 2 3 4 | predators: 0 0 0 0", ""},
	{"name with a space", "Adj Close\n1.5\n2.5\n2\n", "Adj Close: 1.5 2.5 2", ""},
	{"prose", "Counts of moths at 3 sites, from 1990 to 1992, by \"the\nlate\" Dr. X; see p. 4\n\nyear n\n1990 5\n1991 7\n1992 6\n", "n: 5 7 6", ""},
	{"stray quote in a title", "\"Moths\" survey\nyear,n\n1990,5\n1991,7\n1992,\"6\"\n", "n: 5 7 6", ""},
	{"key and value preamble", "Station,Oxford\nHeight,63\nOpened,1853\n\nyear,rain\n1990,5\n1991,7\n1992,6\n", "rain: 5 7 6", ""},
	{"small table above", "lat,lon\n52.1,13.4\n\na,b\n1,9\n5,2\n3,4\n2,2\n", "a: 1 5 3 2 | b: 9 2 4 2", ""},
	{"date above", "2024-01-05\nn\n5\n7\n6\n", "n: 5 7 6", ""},
	{"units below", "t,mass,speed\ns,kg,m/s\n0,5,1\n1,7,2\n2,6,1\n", "mass: 5 7 6 | speed: 1 2 1", ""},
	{"units above", "days,#/ml\ntime,cells\n0,5\n1,7\n2,6\n", "cells: 5 7 6", ""},
	{"dashes as units", "year,n\n,-\n1990,5\n1991,7\n1992,6\n", "n: 5 7 6", "dashes"},
	{"three header rows", "Price,Close,High\nTicker,GOOG,GOOG\nDate,,\n2024-01-02,5,6\n2024-01-03,7,8\n", "Close: 5 7 | High: 6 8", ""},
	{"header in a comment", "# made by savetxt\n# t hare\n0 5\n1 7\n2 6\n", "hare: 5 7 6", ""},
	{"names with spaces", "Year  Hare pelts  Lynx pelts\n1900  30  4\n1901  47  6\n", "Hare pelts: 30 47 | Lynx pelts: 4 6", ""},
	{"short header", "a,b\n1,5,3\n2,7,1\n3,6,2\n", "a: 5 7 6 | b: 3 1 2", ""},
	{"R row names", "\"x\"\n\"1\" 5.5\n\"2\" 7\n\"3\" 6\n", "x: 5.5 7 6", ""},
	{"R write.csv2", "\"\";\"x\"\n\"1\";5,5\n\"2\";7\n\"3\";NA\n", "x: 5.5 7 NA", ""},
	{"pandas default names", ",0,1\n0,1.5,4\n1,2.5,3\n2,0.5,9\n", "0: 1.5 2.5 0.5 | 1: 4 3 9", ""},
	{"pandas saved twice", ",Unnamed: 0,v\n0,0,5\n1,1,7\n2,2,6\n", "v: 5 7 6", ""},
	{"pandas series", "0    1.5\n1    NaN\n2    0.5\nName: x, dtype: float64\n", "col2: 1.5 NA 0.5", ""},
	{"pandas frame", "            v\ndate\n2020-01-01  5\n2020-01-02  7\n\n[2 rows x 1 columns]\n", "v: 5 7", ""},
	{"pandas hours", "   v\n2020-01-01 00:00:00  5\n2020-01-01 01:00:00  7\n2020-01-01 03:00:00  6\n", "v: 5 7 NA 6", ""},
	{"R data frame", "> d\n  year  n\n1 1990  5\n2 1991  7\n3 1992 NA\n", "n: 5 7 NA", ""},
	{"tibble", "# A tibble: 3 × 2\n   year     n\n  <dbl> <int>\n1  1990     5\n2  1991     7\n3  1992     6\n", "n: 5 7 6", ""},
	{"R vector", "> x\n [1] 5 7 6\n [4] 1 NA 3\n", "col1: 5 7 6 1 NA 3", ""},
	{"R short vector", "[1] 5 7 6\n", "col1: 5 7 6", ""},
	{"R matrix", "     [,1] [,2]\n[1,]    5    1\n[2,]    7    9\n[3,]    6    2\n", "[,1]: 5 7 6 | [,2]: 1 9 2", ""},
	{"R yearly ts", "Time Series:\nStart = 1821 \nEnd = 1825 \nFrequency = 1 \n[1]  269  321  585\n[4]  871 1475\n", "col1: 269 321 585 871 1475", ""},
	{"R quarterly ts", "     Qtr1 Qtr2 Qtr3 Qtr4\n1960              5    7\n1961    6    1    2    9\n1962    4\n", "col2: 5 7 6 1 2 9 4", ""},
	{"years by months", "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Annual\n2001,2,1,2,1,2,1,2,1,2,1,2,9,26\n2000,5,3,3,3,3,3,3,3,3,3,3,4,39\n", "col2: 5 3 3 3 3 3 3 3 3 3 3 4 2 1 2 1 2 1 2 1 2 1 2 9", ""},
	{"R ts of two series", "           m   f\nJan 1974 213  90\nFeb 1974 186  68\nApr 1974 187  82\n", "m: 213 186 NA 187 | f: 90 68 NA 82", ""},
	{"R frame that starts with a time", "  day temp\n1 346 36.3\n2 346 36.4\n3 347 36.2\n", "temp: 36.3 36.4 36.2", "repeated"},
	{"MATLAB", "x =\n\n  1.5000  2.5000  3.2000  1.1000\n", "row1: 1.5 2.5 3.2 1.1", ""},
	{"weather station", "Oxford\nLat 51.761 Lon -1.262, 63 metres above sea level\n yyyy mm tmax\n        degC\n 1853 1 8.4\n 1853 2 ---\n 1853 4 7.7 Provisional\n", "tmax: 8.4 NA NA 7.7", ""},
	{"Markdown", "| year | n |\n|---|--:|\n| 1990 | 5 |\n| 1991 | 7 |\n", "n: 5 7", ""},
	{"one row", "5, 7, 6, NA, 2\n", "row1: 5 7 6 NA 2", ""},
	{"one labelled row", "moths\t5\t7\t6\n", "moths: 5 7 6", ""},
	{"one row under a title", "Major earthquakes\n13 14 8 10 16 26 32 27\n", "row1: 13 14 8 10 16 26 32 27", ""},
	{"wrapped", "5 7 6 1\n2 9 4 4\n3 8\n", "col1: 5 7 6 1 2 9 4 4 3 8", "line by line"},
	{"wrapped with commas", "5, 7, 6, 1,\n2, 9, 4, 4,\n3\n", "col1: 5 7 6 1 2 9 4 4 3", ""},
	{"wrapped by width", "5 7 6 1 3\n20 90 40 4\n3 8 1 1 1\n70 10\n", "col1: 5 7 6 1 3 20 90 40 4 3 8 1 1 1 70 10", ""},
	{"variables as rows", "year,1900,1901,1903,1904\nhare,30,47,70,77\nlynx,4,6,9,35\n", "hare: 30 47 NA 70 77 | lynx: 4 6 NA 9 35", ""},
	{"a row named count", "year,1900,1901,1902\ncount,5,7,6\n", "count: 5 7 6", ""},
	{"rows under years", ",1900,1901,1902\nhare,30,47,70\nlynx,4,6,9\n", "hare: 30 47 70 | lynx: 4 6 9", ""},
	{"rows under dates", "name,2020-03-01,2020-02-01,2020-01-01\ncases,9,7,5\n", "cases: 5 7 9", ""},
	{"rows with two labels", "Country,Code,1990,1991,1992\nPeru,PE,5,7,6\n", "Peru: 5 7 6", ""},
	{"years as names", "day,2019,2020\n1,5,8\n2,7,3\n3,6,4\n", "2019: 5 7 6 | 2020: 8 3 4", ""},
	{"empty rows and columns", ",,,\n,year,,n\n,1990,,5\n,,,\n\n,1991,,7\n,,,\n", "n: 5 7", ""},
	{"footers", "year,n\n1990,5\n1991,7\nTotal,12\nSource: survey of 1992\n", "n: 5 7", "line 4"},
	{"total under labels", "site,n\na,5\nb,7\nTotal,12\n", "n: 5 7", "Total"},
	{"files joined", "year,n\n1990,5\n1991,7\nyear,n\n1992,6\n", "n: 5 7 6", ""},
	{"remarks", "year,n,remark\n1990,5,\"wet,\nlate\"\n1991,7,\n1992,6,12 traps lost\n", "n: 5 7 6", ""},
	{"comments after values", "5 # first\n7\n6\n", "col1: 5 7 6", ""},
	{"blank line", "x\n5\n\n7\n", "x: 5 7", "blank line"},
	{"quoted gaps", "x\n\"\"\n5\n\"\"\n7\n\"\"\n", "x: NA 5 NA 7 NA", ""},
	{"a title or a name above a gap", "Moth report\n\"\"\n5\n7\n", "Moth report: NA 5 7", "sets off a title"},
	{"a quoted gap first", "\"\"\n5\n7\n", "col1: NA 5 7", ""},
	{"a row of gaps", "a,b\n5,1\n,\n7,3\n", "a: 5 NA 7 | b: 1 NA 3", ""},
	{"separator hint", "sep=;\na;b\n5;1\n7;3\n", "a: 5 7 | b: 1 3", ""},
}

var valueSamples = []sample{
	{"gap marks", "x\nNA\n1\nNaN\nN/A\nnd\n.\n-\n#N/A\nnull\n2\n?\n", "x: NA 1 NA NA NA NA NA NA NA 2 NA", "9 gaps"},
	{"code for a gap", "x\n5\n-999\n7\n", "x: 5 NA 7", "-999"},
	{"-99 as a value", "x\n120\n-99\n-30\n", "x: 120 -99 -30", ""},
	{"decimal commas", "t;x\n1;1.234,5\n2;2,5\n3;1.000\n", "x: 1234.5 2.5 1000", ""},
	{"three decimals after a comma", "t;x\n1;1,234\n2;2,500\n", "x: 1.234 2.5", ""},
	{"one column of decimal commas", "x\n17,1\n35,4\n", "x: 17.1 35.4", ""},
	{"the same without a header", "17,1\n35\n-0,25\n", "col1: 17.1 35 -0.25", ""},
	{"aligned decimal commas", "1990 1,5\n1991 2,25\n1992 3\n", "col2: 1.5 2.25 3", ""},
	{"two columns of counts", "50,100\n61,98\n40,7\n", "col1: 50 61 40 | col2: 100 98 7", ""},
	{"the same under a title", "Two species\n50,100\n61,98\n40,7\n", "col1: 50 61 40 | col2: 100 98 7", ""},
	{"thousands commas", "t,x\n1,\"1,234\"\n2,\"12,345\"\n", "x: 1234 12345", ""},
	{"pasted thousands", "x\n948\n1,234\n", "x: 948 1234", ""},
	{"thousands spaces", "x\n948\n1 234\n12\u00a0345\n", "x: 948 1234 12345", ""},
	{"Swiss thousands", "t;x\n1;1'234.5\n2;7\n", "x: 1234.5 7", ""},
	{"spellings", "t\tx\n1\t−1.5\n2\t(2.5)\n3\t3.5-\n4\t$4.50\n5\t5%\n6\t１２\n7\t1.5D+02\n8\t+.5\n", "x: -1.5 -2.5 -3.5 4.5 5 12 150 0.5", ""},
	{"UTF-16", "\xff\xfex\x00\r\x00\n\x005\x00\r\x00\n\x007\x00", "x: 5 7", ""},
	{"UTF-16 without a mark", "\x00x\x00\n\x005\x00\n\x007", "x: 5 7", ""},
	{"Windows-1252", "ann\xe9e;li\xe8vre\r1990;5\r1991;7\r", "lièvre: 5 7", "Windows-1252"},
}

var timeSamples = []sample{
	{"time last", "n,year\n5,1990\n7,1991\n", "n: 5 7", ""},
	{"unknown word for year", "vuosi,n\n1990,5\n1991,7\n1992,6\n", "n: 5 7 6", "taken for it"},
	{"unnamed time", "0.0 5\n0.5 7\n1.0 6\n2.0 1\n2.5 3\n", "col2: 5 7 6 NA 1 3", ""},
	{"unknown word for day", "päivä,n\n0,5\n2,7\n4,6\n6,5\n8,7\n10,6\n12,5\n14,7\n16,6\n18,5\n20,7\n22,6\n", "n: 5 7 6 5 7 6 5 7 6 5 7 6", "taken for it"},
	{"weeks of a winter", "week,n\n51,5\n52,7\n1,6\n2,1\n3,2\n", "n: 5 7 6 1 2", "kept in their order"},
	{"past midnight", "at,n\n23:00,5\n00:00,7\n02:00,6\n", "n: 5 7 NA 6", ""},
	{"foreign dates", "date;n\n3 janv. 2024;5\n4 janv. 2024;7\n", "n: 5 7", ""},
	{"unknown dates", "date;n\n3 Rajab;5\n4 Rajab;7\n", "n: 5 7", "could not be read as times"},
	{"time with a unit", "Time (s),n\n0,5\n10,7\n20,6\n", "n: 5 7 6", ""},
	{"T for temperature", "day,T\n1,5\n2,7\n3,6\n", "T: 5 7 6", ""},
	{"a price index", "date,Index,volume\n2020-01,100.5,5\n2020-02,101.2,7\n2020-03,101.9,6\n", "Index: 100.5 101.2 101.9 | volume: 5 7 6", ""},
	{"years refined by weeks", "year,week,n\n2020,52,5\n2021,1,7\n2021,2,6\n", "n: 5 7 6", ""},
	{"waiting times", "time\n5\n9\n2\n7\n", "time: 5 9 2 7", ""},
	{"skipped year", "year,n\n1990,5\n1991,7\n1993,6\n", "n: 5 7 NA 6", "skips 1 time"},
	{"newest first", "year,n\n1993,6\n1991,7\n1990,5\n", "n: 5 7 NA 6", "oldest first"},
	{"out of order", "year,n\n1991,7\n1990,5\n1992,6\n", "n: 5 7 6", "sorted"},
	{"repeated", "year,n\n1990,5\n1990,7\n1991,6\n", "n: 5 7 6", "repeated"},
	{"uneven", "t,n\n0,5\n1,7\n2.5,6\n2.9,1\n", "n: 5 7 6 1", "uneven"},
	{"provisional year", "year,n\n1990,5\n1991,7\n1992*,6\n", "n: 5 7 6", ""},
	{"weekend and holiday", "date,p\n2024-01-11,5\n2024-01-12,7\n2024-01-16,6\n2024-01-17,1\n", "p: 5 7 6 1", "working days"},
	{"skipped day", "date,n\n2024-01-12,5\n2024-01-13,7\n2024-01-15,6\n", "n: 5 7 NA 6", ""},
	{"skipped week", "date,n\n2024-01-01,5\n2024-01-08,7\n2024-01-22,6\n", "n: 5 7 NA 6", ""},
	{"month ends", "d,n\n2024-01-31,5\n2024-02-29,7\n2024-04-30,6\n", "n: 5 7 NA 6", ""},
	{"months", "d,n\n2023M11,5\n2023M12,7\n2024M02,6\n", "n: 5 7 NA 6", ""},
	{"quarters", "d,n\n2023 Q3,5\n2023 Q4,7\n2024 Q2,6\n", "n: 5 7 NA 6", ""},
	{"ISO weeks", "d,n\n2020-W52,5\n2020-W53,7\n2021-W02,6\n", "n: 5 7 NA 6", ""},
	{"winters", "d,n\n1998/99,5\n1999/00,7\n2001/02,6\n", "n: 5 7 NA 6", ""},
	{"month names", "d,n\nNov-49,5\nDec-49,7\nFeb-50,6\n", "n: 5 7 NA 6", ""},
	{"dates in words", "d,n\n\"Mar 4, 2024\",6\n\"Mar 2, 2024\",7\n\"Mar 1, 2024\",5\n", "n: 5 7 NA 6", ""},
	{"day first", "d,n\n01/11/2023,5\n01/12/2023,7\n01/02/2024,6\n", "n: 5 7 NA 6", "day first"},
	{"month first", "d,n\n11/1/2023,5\n12/1/2023,7\n2/1/2024,6\n", "n: 5 7 NA 6", "month first"},
	{"year and month", "year,month,n\n2023,11,5\n2023,12,7\n2024,2,6\n", "n: 5 7 NA 6", ""},
	{"year and month name", "Year,Month,n\n2023,Nov,5\n2023,Dec,7\n2024,Feb,6\n", "n: 5 7 NA 6", ""},
	{"year and quarter", "year,quarter,n\n2023,3,5\n2023,4,7\n2024,2,6\n", "n: 5 7 NA 6", ""},
	{"decimal years", "year,n\n2023.833,5\n2023.917,7\n2024.083,6\n", "n: 5 7 NA 6", ""},
	{"compact dates", "20240228 5\n20240229 7\n20240302 6\n", "col2: 5 7 NA 6", ""},
	{"serial dates", "date,n\n45292,5\n45323,7\n45383,6\n", "n: 5 7 NA 6", ""},
	{"summer time", "d,n\n2024-03-31T00:00+01:00,5\n2024-03-31T01:00+01:00,7\n2024-03-31T03:00+02:00,6\n", "n: 5 7 6", ""},
}

var jsonSamples = []sample{
	{"list", "[5, null, NaN, \"7.5\"]", "col1: 5 NA NA 7.5", ""},
	{"columns", `{"year": [1991, 1990], "n": [7, 5], "site": "A"}`, "n: 5 7", ""},
	{"records", `[{"t": 1, "n": 5}, {"t": 2}, {"n": 6, "t": 3}]`, "n: 5 NA 6", ""},
	{"nested records", `{"data": {"rows": [{"date": "2020-01-01", "v": {"n": 5}}, {"date": "2020-01-02", "v": {"n": 7}}]}}`, "v.n: 5 7", ""},
	{"JSON Lines", "{\"n\": 5}\n{\"n\": 7}\n", "n: 5 7", ""},
	{"rows", `[[1990, 5], [1991, 7], [1992, 6]]`, "col2: 5 7 6", ""},
	{"rows with a header", `[["t", "n"], [1, 5], [2, 7]]`, "n: 5 7", ""},
	{"variables as rows", `[[5, 7, 6], [1, 9, 2]]`, "row1: 5 7 6 | row2: 1 9 2", ""},
	{"Stan", `{"N": 3, "ts": [1, 2, 3], "y_init": [30, 4], "y": [[47, 6], [70, 9], [77, 35]]}`, "y[1]: 47 70 77 | y[2]: 6 9 35", "y_init"},
	{"Stan's R dump", "N <- 3\ny <-\nc(5L, NA, 6)\n", "y: 5 NA 6", ""},
	{"pandas columns", `{"a": {"0": 5, "1": 7}, "b": {"0": 1, "1": null}}`, "a: 5 7 | b: 1 NA", ""},
	{"pandas index", `{"1704153600000": {"a": 7}, "1704067200000": {"a": 5}}`, "a: 5 7", ""},
	{"pandas split", `{"columns": ["a", "b"], "index": [0, 1], "data": [[5, 1], [7, 9]]}`, "a: 5 7 | b: 1 9", ""},
	{"dire read", `{"columns": ["a", "b"], "values": [[5, 7], [1, null]], "notes": ["x"]}`, "a: 5 7 | b: 1 NA", ""},
	{"dates as keys", `{"2020-02": 7, "2020-01": 5}`, "col2: 5 7", ""},
	{"wrapped in a list", `[{"name": "A", "y": [5, 7, 6, 1, 2]}]`, "y: 5 7 6 1 2", ""},
	{"R dput", "structure(c(269, 321), tsp = c(1821, 1822, 1), class = \"ts\")", "col1: 269 321", ""},
	{"NumPy repr", "array([ 5. ,  7.5,\n        nan], dtype=float32)", "col1: 5 7.5 NA", ""},
	{"NumPy print", "[5.  7.5\n 6. ]", "col1: 5 7.5 6", ""},
	{"comment and last comma", "// saved\n{\"\\u00e9\": [5, 7,],}", "é: 5 7", ""},
}

func TestLayouts(t *testing.T) { checkSamples(t, series.Options{}, layoutSamples) }
func TestValues(t *testing.T)  { checkSamples(t, series.Options{}, valueSamples) }
func TestTimes(t *testing.T)   { checkSamples(t, series.Options{}, timeSamples) }
func TestJSON(t *testing.T)    { checkSamples(t, series.Options{}, jsonSamples) }

func TestOptions(t *testing.T) {
	const pelts = "year,Predator,PREY,carrots\n1900,4,30,9\n1901,6.1,47.2,8\n1903,9.8,70.2,9\n"
	pair := []string{"prey", "predators"}
	for _, c := range []struct {
		opts series.Options
		sample
	}{
		{series.Options{Want: pair}, sample{"by the model's names", pelts, "PREY: 30 47.2 NA 70.2 | Predator: 4 6.1 NA 9.8", ""}},
		{series.Options{Want: pair, Columns: []string{"2", "prey"}}, sample{"swapped on request", pelts, "Predator: 4 6.1 NA 9.8 | PREY: 30 47.2 NA 70.2", "though its name says predators"}},
		{series.Options{Want: pair}, sample{"the model's names are never time", "prey,predators\n1990,3\n1991,2\n1992,1\n", "prey: 1990 1991 1992 | predators: 3 2 1", ""}},
		{series.Options{Want: []string{"x1", "x2", "x3"}}, sample{"numbered columns", "1.5 2 9\n3.5 1 4\n", "col1: 1.5 3.5 | col2: 2 1 | col3: 9 4", "file's order"}},
		{series.Options{Columns: []string{"carrots"}, Rows: series.Range{From: 2, To: 3}}, sample{"rows", pelts, "carrots: 8 NA", ""}},
		{series.Options{Rows: series.Range{To: 2}}, sample{"rows before a fault", "x\n5\n7\nlost\n6\n", "x: 5 7", ""}},
		{series.Options{Columns: []string{"3"}, Counts: true, Transforms: []string{"scale=1000"}}, sample{"thousands", pelts, "PREY: 30000 47200 NA 70200", ""}},
		{series.Options{Decimal: ","}, sample{"decimal comma", "17,1\n35,4\n", "col1: 17.1 35.4", ""}},
		{series.Options{Decimal: "."}, sample{"decimal point", "17,1\n35,4\n", "col1: 17 35 | col2: 1 4", ""}},
		{series.Options{Layout: series.Wrapped}, sample{"full block", "5 7\n6 1\n", "col1: 5 7 6 1", ""}},
		{series.Options{Layout: series.InRows}, sample{"square", "5 7\n6 1\n", "row1: 5 7 | row2: 6 1", ""}},
		{series.Options{Transforms: []string{"log", "diff"}}, sample{"log, diff", "x\n1\n2\nNA\n8\n4\n", "x: 0.6931471806 NA NA -0.6931471806", ""}},
		{series.Options{Transforms: []string{"returns"}}, sample{"returns", "x\n100\n110\n", "x: 9.53101798", ""}},
		{series.Options{Transforms: []string{"center"}}, sample{"center", "x\n1\nNA\n5\n", "x: -2 NA 2", ""}},
		{series.Options{Transforms: []string{"standardize"}}, sample{"standardize", "x\n1\n5\n3\n", "x: -1 1 0", ""}},
		{series.Options{Transforms: []string{"scale=0.5", "round"}}, sample{"round", "x\n-0.2\n5\n", "x: 0 3", ""}},
	} {
		checkSamples(t, c.opts, []sample{c.sample})
	}
}

func TestAsksRatherThanGuessing(t *testing.T) {
	for _, file := range []string{"year,lynx,hare\n1900,4,30\n1901,6,47\n", "4 30\n6 47\n5 20\n"} {
		for _, want := range [][]string{{"x"}, {"prey", "predators"}} {
			_, err := series.Read([]byte(file), series.Options{Want: want})
			var choice *series.ChoiceError
			if !errors.As(err, &choice) || len(choice.Preview.Head) < 2 || len(choice.Preview.Columns) < 2 {
				t.Errorf("%q for %v: got %#v, want a choice with a preview", file, want, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	type opts = series.Options
	for _, c := range []struct {
		file         string
		opts         opts
		says, option string
		line, column int
	}{
		{"", opts{}, "empty", "", 0, 0},
		{"year,n\n", opts{}, "no column of numbers", "", 0, 0},
		{"year\n1990\n1991\n", opts{}, "only times", "columns", 0, 0},
		{",x\n1,\n2,\n3,\n", opts{}, "only times", "columns", 0, 0},
		{"1821 1822 1823 1824\n269 321 585 871\n1825 1826\n1475 2821\n", opts{}, "alternate", "", 3, 1},
		{"t,a,b\n1,lost,lost\n2,7,1\n3,6,2\n", opts{}, `"lost"`, "rows", 2, 2},
		{"t,a\nfirst,5\n2,7\n3,6\n", opts{}, "not a time", "rows", 2, 1},
		{"<!DOCTYPE html>\n1", opts{}, "web page", "", 0, 0},
		{"\xd0\xcf\x11\xe0 1", opts{}, "old or password", "", 0, 0},
		{"x\nabout 5\n7\n6\n", opts{}, `"about 5"`, "rows", 2, 1},
		{"t,x\n1,lost\n2,7\n3,6\n", opts{}, `"lost"`, "rows", 2, 2},
		{"t,x\n1,5\n2,7\n3,lost\n", opts{}, `"lost"`, "rows", 4, 2},
		{"x\n5\nlost\n7\n6\n1\n2\n", opts{}, `"lost"`, "rows", 3, 1},
		{"x\n5\nInf\n", opts{}, "finite", "rows", 3, 1},
		{"x\n5\n1e999\n", opts{}, "finite", "rows", 3, 1},
		{"t,x\n1,5\nsubtotal,5\n2,7\n", opts{}, "not a time", "rows", 3, 1},
		{"year,n\n1990,948\n1991,1,234\n1992,7\n", opts{}, "3 fields", "", 3, 3},
		{"t a b\n1 5 2\n2 7\n3 6 1\n", opts{}, "which is missing", "", 3, 3},
		{"17,1\n35,4\n", opts{}, "one number or two", "decimal", 1, 0},
		{"t;x\n1;948\n2;1.234\n", opts{}, "1.234 or 1234", "decimal", 3, 2},
		{"d,n\n13/01/2020,5\n01/14/2020,7\n", opts{}, "mix day first", "", 3, 1},
		{"0  1.5\n1  2.5\n..  ...\n99  3.5\n", opts{}, "left out", "", 3, 0},
		{"[1, 2, ..., 9]", opts{}, "left out", "", 1, 8},
		{"{\"y\": [1,\n 2", opts{}, "cut short", "", 2, 3},
		{"[1, 2 3]", opts{}, "comma is missing", "", 1, 7},
		{strings.Repeat("[", 1e5), opts{}, "nested", "", 1, 33},
		{"n\n5\n-1\n", opts{Counts: true}, "negative", "", 3, 1},
		{"t,n\n2,4.5\n1,5\n", opts{Counts: true}, "not a whole number", "transform", 2, 2},
		{"x\n5\n7\n6\n", opts{Transforms: []string{"diff", "log"}}, "above zero", "transform", 4, 1},
		{"x\n5\n5\n", opts{Transforms: []string{"standardize"}}, "vary", "transform", 2, 1},
		{"x\n5\n", opts{Transforms: []string{"diff"}}, "two in a row", "transform", 0, 0},
		{"x\n1e300\n", opts{Transforms: []string{"scale=1e300"}}, "too large", "transform", 2, 1},
		{"x\n5\n", opts{Transforms: []string{"sqrt"}}, "no transform", "transform", 0, 0},
		{"x\n5\n", opts{Rows: series.Range{To: 2}}, "no row 2", "rows", 0, 0},
		{"a,a\n5,1\n7,2\n", opts{Columns: []string{"a"}}, "both named", "columns", 0, 0},
		{"a,b\n5,1\n7,2\n", opts{Columns: []string{"c"}}, `"a" (1), "b" (2)`, "columns", 0, 0},
		{"t,b\n1,1\n2,5\n", opts{Want: []string{"prey", "predators"}}, "takes 2 columns", "columns", 0, 0},
		{strings.Repeat(" ", series.MaxBytes+1), opts{}, "50 MB", "", 0, 0},
		{strings.Repeat("1,", 6000) + strings.Repeat("\n1,2", 6000), opts{}, "million cells", "", 0, 0},
	} {
		_, err := series.Read([]byte(c.file), c.opts)
		var got *series.Error
		if !errors.As(err, &got) || !strings.Contains(got.Message, c.says) || got.Option != c.option || got.Line != c.line || got.Column != c.column {
			t.Errorf("%.60q: got %#v, want %q at %d:%d with option %q", c.file, err, c.says, c.line, c.column, c.option)
		}
	}
}

func TestFormulaInANameStaysText(t *testing.T) {
	names := []string{"=HYPERLINK(1)", "<b>x</b>", "-x", "a;=1"}
	var out strings.Builder
	if err := (series.Series{Columns: names, Values: [][]float64{{1, 2}, {3, 4}, {5, 6}, {7, 8}}}).WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	if header, _, _ := strings.Cut(out.String(), "\n"); header != `'=HYPERLINK(1),<b>x</b>,'-x,"a,=1"` {
		t.Errorf("header %s", header)
	}
	checkSamples(t, series.Options{}, []sample{{"read back", out.String(), "=HYPERLINK(1): 1 2 | <b>x</b>: 3 4 | -x: 5 6 | a,=1: 7 8", ""}})
}
