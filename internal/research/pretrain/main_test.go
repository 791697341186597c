package main

import "testing"

func TestAMistypedNameIsRefused(t *testing.T) {
	if chosen, err := choose([]string{"ma2-deep"}); err != nil || len(chosen) != 1 || chosen[0].name() != "ma2-deep" {
		t.Errorf("got %v, %v", chosen, err)
	}
	if _, err := choose([]string{"ma2-deep", "ma2-depe"}); err == nil {
		t.Error("no error")
	}
}
