package wording

import (
	"strings"
	"testing"
)

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{Counted(1, "gap"), "1 gap"},
		{Counted(0, "gap"), "0 gaps"},
		{Counted(1_002_030, "row"), "1,002,030 rows"},
		{Rounded(1.23456, 0.0123, 2), "1.235"},
		{Rounded(1234.56, 250, 3), "1235"},
		{Rounded(-0.001, 0.2, 2), "0.00"},
		{Rounded(1.23456, 0, 2), "1.235"},
		{Listed(nil), ""},
		{Listed([]string{"a"}), "a"},
		{Listed([]string{"a", "b", "c"}), "a, b and c"},
		{Printable("a\n\x1bθ"), "a  θ"},
		{Shortened("θθθ", 3), "θθθ"},
		{Shortened("θθθ", 2), "θθ…"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestNumbersKeepTheDigitsThatMeanSomething(t *testing.T) {
	for got, want := range map[string]string{
		strings.Join(RoundedAlike(3, 2, 5, 0, 13), " "):    "5 0 13",
		strings.Join(RoundedAlike(3, 2, 5.04, 0, 13), " "): "5.0 0.0 13.0",
		WithError(-71.338, 0.04):                           "-71.34 ± 0.04",
		WithError(-71.338, 0):                              "-71.34",
		Percent(0.9951):                                    "99.5%",
		Percent(1):                                         "over 99.9%",
		Percent(0.304):                                     "30%",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
