package saved

import (
	"reflect"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/web/browser/call"
	"github.com/dire-go/dire/pkg/analysis"
)

func TestProjectsComeBackAsOneAnalysis(t *testing.T) {
	a := opened(t)
	done := a.Project(a.Entry())
	waiting := a.Project(&Entry{Name: "pasted.txt", File: call.Attach([]byte("1\n2\n")), Unfiled: true})
	reseeded := done
	reseeded.Settings.Seed++

	back := FromProjects([]call.Project{done, waiting, a.Project(nil), reseeded}, "ma2")
	if len(back.Entries) != 3 || !reflect.DeepEqual(back.Settings, a.Settings) {
		t.Fatalf("came back as %+v", back)
	}
	if e := back.Entries[0]; e.Name != "arch.csv" || !back.Current(e) || !reflect.DeepEqual(e.Run.Outcome, a.Entry().Run.Outcome) {
		t.Errorf("%s came back without its result", e.Name)
	}
	if e := back.Entries[1]; e.Name != "pasted.txt" || !e.Unfiled || e.Run != nil {
		t.Errorf("the series without a result came back as %+v", e)
	}
	if stale := back.Entries[2]; !back.Stale(stale) || back.Project(stale).Outcome != nil {
		t.Error("the result of another seed passes for up to date")
	}
}

func TestOnlyANetworkThatAllProjectsShareIsAdopted(t *testing.T) {
	for networks, want := range map[string]string{",first,first": "first", "first,second": "", ",": ""} {
		var projects []call.Project
		for weights := range strings.SplitSeq(networks, ",") {
			projects = append(projects, call.Project{Settings: analysis.Settings{ModelFile: "name: own", Network: []byte(weights)}})
		}
		if a := FromProjects(projects, "arch"); string(a.Network.Data) != want || !a.Own || a.Settings.Model != "arch" {
			t.Errorf("the networks %q gave %+v", networks, a)
		}
	}
}
