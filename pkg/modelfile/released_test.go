package modelfile

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func numbersOf(line string) (numbers []float64) {
	for word := range strings.SplitSeq(strings.TrimPrefix(line, "# "), ",") {
		numbers = append(numbers, must(strconv.ParseFloat(word, 64)))
	}
	return numbers
}

// Beside each file are a θ, and rows 1, 40 and 80 of what version 0.1 simulated at it with seed 1.
func TestReleasedFilesKeepTheirBits(t *testing.T) {
	paths := must(filepath.Glob("testdata/released/*.yaml"))
	if len(paths) < 15 {
		t.Fatalf("found only %v", paths)
	}
	for _, path := range paths {
		m := must(Parse(string(must(os.ReadFile(path)))))
		lines := strings.Split(string(must(os.ReadFile(strings.TrimSuffix(path, "yaml")+"csv"))), "\n")
		got := must(m.Simulate(numbersOf(lines[0]), 80, 1))
		for i, row := range []int{1, 40, 80} {
			for c, want := range numbersOf(lines[2+i]) {
				if x := got.Values[c][row-1]; float32(x) != float32(want) || strings.Join(m.Columns, ",") != lines[1] {
					t.Errorf("%s, row %d of %s: got %v, want %v", path, row, m.Columns[c], float32(x), want)
				}
			}
		}
	}
}
