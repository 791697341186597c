//go:build !js

package cli

import (
	"encoding/json"
	"errors"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/storage/project"
	"github.com/dire-go/dire/pkg/diagnose"
)

func expectFiles(t *testing.T, paths ...string) {
	t.Helper()
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || info.Size() == 0 {
			t.Errorf("%s is missing or empty", path)
		}
	}
}

func TestAReportsCommandAndAProjectRepeatTheResult(t *testing.T) {
	inScratch(t, 101, "it's.csv")
	first := expectExit(t, 0, "infer", "--model=arch", "it's.csv", "--rows=2:", "--transform=center", "--prior=theta1=-0.5,1",
		"--report=r.html", "--save-project=p.dire", "--draws=d.csv", "--table=t.csv", "--figures=f", "--figure-format=svg,pdf")
	expectFiles(t, "d.csv", "t.csv", "f/joint.svg", "f/predictive.pdf", "f/marginals.svg", "f/series.pdf")

	if saved := expectExit(t, 0, "export", "p.dire"); saved != first {
		t.Errorf("the project shows\n%s\nwant\n%s", saved, first)
	}
	if again := expectExit(t, 0, "infer", "p.dire"); strings.Replace(again, "p.dire", "it's.csv", 1) != first {
		t.Errorf("the project gives\n%s\nwant\n%s", again, first)
	}

	report, err := os.ReadFile("r.html")
	if err != nil {
		t.Fatal(err)
	}
	command := html.UnescapeString(string(regexp.MustCompile(`<code>dire (.*?)</code>`).FindSubmatch(report)[1]))
	words, err := exec.Command("sh", "-c", `printf '%s\n' `+command).Output()
	if err != nil {
		t.Skip("needs a POSIX shell:", err)
	}
	if again := expectExit(t, 0, strings.Split(strings.TrimSpace(string(words)), "\n")...); again != first {
		t.Errorf("dire %s gives\n%s\nwant\n%s", command, again, first)
	}
}

func TestManySeriesAreExportedDespiteABadOne(t *testing.T) {
	inScratch(t, 101, "north.csv", "south.csv")
	expectExit(t, 1, "infer", "--model=arch", "--method=lfire", "--rows=:100", "north.csv", "missing.csv", "south.csv", "--draws=d.csv", "--report=r.html", "--figures=f")
	expectFiles(t, "d-north.csv", "d-south.csv", "r.html", "f/comparison.svg", "f/south/joint.svg")
}

func TestAnArchiveStandsForItsProjects(t *testing.T) {
	inScratch(t, 100, "north.csv", "south.csv")
	first := expectExit(t, 0, "infer", "--model=arch", "--method=lfire", "north.csv", "south.csv", "--save-project=p.dire")
	var members []project.Member
	for _, name := range []string{"north", "south"} {
		data, err := os.ReadFile("p-" + name + ".dire")
		if err != nil {
			t.Fatal(err)
		}
		members = append(members, project.Member{Name: name, Data: data})
	}
	archive, err := project.Pack(members)
	if err = errors.Join(err, os.WriteFile("all.zip", archive, 0o600), os.WriteFile("cut.zip", archive[:len(archive)/2], 0o600)); err != nil {
		t.Fatal(err)
	}
	if saved := expectExit(t, 0, "export", "all.zip", "--draws=d.csv"); saved != first {
		t.Errorf("the archive shows\n%s\nwant\n%s", saved, first)
	}
	expectFiles(t, "d-north.csv", "d-south.csv")
	asFiles := strings.NewReplacer("all.zip"+string(filepath.Separator), "", ".dire", ".csv")
	if again := asFiles.Replace(expectExit(t, 0, "infer", "all.zip")); again != first {
		t.Errorf("the archive gives\n%s\nwant\n%s", again, first)
	}
	if got := expectExit(t, 1, "export", "cut.zip"); !strings.Contains(got, "cut.zip: the archive is cut short") {
		t.Error(got)
	}
}

func TestBadExportsAreRefusedBeforeTheWork(t *testing.T) {
	inScratch(t, 101, "x.csv")
	for _, c := range []struct {
		args string
		code int
		want string
	}{
		{"infer --model=arch x.csv --table=./x.csv", 1, "is an input"},
		{"infer --model=arch x.csv --report=no/r.html", 1, "no folder"},
		{"infer --model=arch x.csv --report=.", 1, "is a folder"},
		{"infer --model=arch x.csv --figures=x.csv", 1, "is a file"},
		{"infer --model=arch x.csv --figure-format=gif", 2, "svg, png or pdf"},
		{"infer --model=arch x.csv --table=a --draws=a", 2, "its own file"},
		{"infer p.dire --seed=2", 2, "leave out --seed"},
		{"export x.csv", 1, "not a DIRE project"},
		{"check --model=arch --tasks=5", 2, "--tasks"},
		{"check --model=arch --length=0", 2, "--length"},
	} {
		if got := expectExit(t, c.code, strings.Fields(c.args)...); !strings.Contains(got, c.want) {
			t.Errorf("%s: %s", c.args, got)
		}
	}
}

func TestCheckPrintsAndDrawsTheCalibration(t *testing.T) {
	inScratch(t, 101)
	args := []string{"check", "--model=ma2", "--summary=direnet", "--tasks=40"}
	var c diagnose.Calibration
	if err := json.Unmarshal([]byte(expectExit(t, 0, append(args, "--json", "--figures=f")...)), &c); err != nil || len(c.Parameters[1].Ranks) != 40 {
		t.Fatalf("%+v, %v", c, err)
	}
	expectFiles(t, "f/ranks.svg", "f/coverage.svg", "f/recovery.svg")
	if text := expectExit(t, 0, args...); !strings.Contains(text, c.Verdict) || !strings.Contains(text, "theta2") {
		t.Error(text)
	}
}
