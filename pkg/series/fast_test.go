package series

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"
)

// The fast ways must give what the general ones do.

func TestOrdinaryNumeralsReadLikeAny(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for _, s := range rapid.SliceOfN(rapid.StringMatching(`-?\d{0,9}\.?\d{0,9}`), 50, 50).Draw(t, "cells") {
			// The texts tell −0 from 0.
			if got, want := fmt.Sprint(readNumeral(s)), fmt.Sprint(readAnyNumeral(s)); got != want {
				t.Fatalf("%q: got %s, want %s", s, got, want)
			}
		}
	})
}

func TestISOStampsReadLikeAny(t *testing.T) {
	cell := rapid.StringMatching(`\d{4}-[01]\d-[0-3]\d([ T]\d\d:\d\d(:\d\d)?)?Z?`)
	rapid.Check(t, func(t *rapid.T) {
		for _, s := range rapid.SliceOfN(cell, 50, 50).Draw(t, "cells") {
			got, gotOK := parseStamp(s)
			if want, wantOK := parseAnyStamp(s); got != want || gotOK != wantOK {
				t.Fatalf("%q: got %+v, want %+v", s, got, want)
			}
		}
	})
}
