package safecsv

import (
	"math"
	"strings"
	"testing"
)

func TestText(t *testing.T) {
	for name, want := range map[string]string{
		"=1+1": "'=1+1", " +1": "' +1", "@SUM(A1)": "'@SUM(A1)", "-x": "'-x", "'=x": "''=x",
		"": "", "a=b": "a=b", "'tis": "'tis",
	} {
		if got := Text(name); got != want || Original(got) != name {
			t.Errorf("Text(%q) = %q, want %q; undone it is %q", name, got, want, Original(got))
		}
	}
}

func TestWrite(t *testing.T) {
	var out strings.Builder
	err := Write(&out, []string{"=a", "b;=c\n=d"}, [][]float64{{2500000, math.NaN()}, {-0.1, 1e-9}})
	if want := "'=a,\"b,=c =d\"\n2500000,-0.1\nNA,1e-09\n"; err != nil || out.String() != want {
		t.Errorf("got %q, %v; want %q", out.String(), err, want)
	}
}
