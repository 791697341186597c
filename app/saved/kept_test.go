package saved

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/dire-go/dire/pkg/series"
)

func finish(a *Analysis, e *Entry) *Run {
	run := &Run{Inputs: a.Inputs(e), Origin: a.OriginOf(e)}
	run.Result.Model = a.Settings.Model
	a.Settle(e, run)
	return run
}

func TestAnotherModelKeepsTheFirstResult(t *testing.T) {
	a := opened(t)
	e, first := a.Entry(), a.Entry().Run
	a.ChangeModel(func() { a.Settings.Model = "ma2" })
	if e.Run != nil || len(e.Kept) != 1 {
		t.Fatalf("after the change there is %v, and %d kept", e.Run, len(e.Kept))
	}
	finish(a, e)
	a.Settings.Seed++
	second := finish(a, e)
	if rivals := e.Rivals(); len(rivals) != 2 || rivals[0] != first || rivals[1] != second {
		t.Errorf("another seed should replace the model's result, and there are %d", len(rivals))
	}

	a.ChangeModel(func() { a.Return(first.Origin, e) })
	if e.Run != first || !a.Current(e) || len(e.Rivals()) != 2 {
		t.Errorf("going back gave %+v among %d", a.Settings, len(e.Rivals()))
	}
	for i := range 2 * MaxKept {
		a.ChangeModel(func() { a.Settings.Model = fmt.Sprint(i) })
		finish(a, e)
	}
	if len(e.Kept) != MaxKept {
		t.Errorf("%d results are kept", len(e.Kept))
	}

	e.File.ID, e.Kept = "another file", nil
	if a.ChangeModel(func() { a.Settings.Model = "arch" }); len(e.Kept) > 0 {
		t.Error("the result of another file stands beside this one's")
	}
}

func TestALongTableIsSplitAndJoined(t *testing.T) {
	a := opened(t)
	whole := &Entry{Name: "sites.csv", File: a.Entry().File}
	whole.Options.By, whole.Options.Where = "site", []series.Condition{{Column: "sex", Value: "f"}}
	a.Entries = whole.Split(series.Group{Column: "site", Values: []string{"north", "south"}})
	if got := a.Entries[1].Whole(); !reflect.DeepEqual(got, whole) {
		t.Errorf("joined, it is %+v", got)
	}
	a.Entries[0].Options.Transforms = []string{"log"}
	a.ReadAlike(a.Entries[0])
	if o := a.Entries[1].Options; len(o.Transforms) != 1 || o.By != "" || len(o.Where) != 2 || o.Where[1].Value != "south" {
		t.Errorf("the second is read with %+v", o)
	}

	single := finish(a, a.Entries[0])
	a.SetTogether(true)
	finish(a, a.Problem())
	a.Entries[1].Options.Rows.To = 5
	if len(a.Problems()) != 1 || !a.Stale(a.Problem()) {
		t.Error("the joint result does not depend on every series")
	}
	if a.SetTogether(false); a.Problem().Run != single || !a.Current(a.Problem()) {
		t.Error("the joint result replaced a single one")
	}
}
