//go:build !js

package cluster_test

import (
	"strings"
	"testing"

	"github.com/dire-go/dire/internal/cli"
	"github.com/dire-go/dire/internal/job/cluster"
)

func TestStudyOutlivesTheLeader(t *testing.T) {
	study := func(flags ...string) string {
		var table, log strings.Builder
		call := append([]string{"study", "kl", "--scale", "tiny", "--summary", "direnet", "--out", t.TempDir(), "--workers", "2"}, flags...)
		if code := cli.Main(call, nil, &table, &log); code != 0 {
			t.Errorf("exit %d: %s", code, &log)
		}
		return table.String()
	}
	t.Setenv("DIRE_TOKEN", "")
	t.Setenv("DIRE_CACHE", t.TempDir())
	nodes, spread := cluster.StartNodes(t), make(chan string, 1)
	go func() { spread <- study("--nats", nodes.URL()) }()
	nodes.StopLeader(t, 5)
	if len(spread) > 0 {
		t.Fatal("the study ended before the leader did")
	}
	got := <-spread
	t.Setenv("DIRE_CACHE", t.TempDir())
	if want := study(); got != want || got == "" {
		t.Errorf("the cluster gave\n%s\nand a local run\n%s", got, want)
	}
}
