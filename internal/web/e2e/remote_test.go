//go:build browser

package e2e

import (
	"math"
	"strings"
	"testing"
)

func TestTrainedOnTheServerAndUsedOffline(t *testing.T) {
	const token = "a-token-of-some-length"
	file := simulated(t, "drift.csv", "--model", writeFile(t, "drift.yaml", []byte(drift)), "--theta", "0.6")
	t.Setenv("DIRE_TOKEN", token)
	s, b := serve(t), newTab(t)
	b.beforeLoad(`{const send = fetch; window.bodies = []
		window.fetch = (url, options) => (options?.body && bodies.push(new TextDecoder().decode(options.body)), send(url, options))}`)
	b.visit(s.url)
	b.read("#offline", "Ready to work offline")
	b.fill("select#model", "own")
	b.fill("#model-file", drift)
	b.upload(file)
	b.read("#figure-series", "100 rows")
	b.fill("#training-steps", "1000")
	b.fill("#token", "wrong")
	b.read("#token-note", "refused")
	b.fill("#token", token)
	b.press("Train on the server")
	b.read("#remote-status", "Training")
	b.screenshot("server")
	firstValue := strings.Split(string(readFile(t, file)), "\n")[1][:6]
	if sent := value[[]string](b.user, "bodies"); len(sent) != 1 || !strings.Contains(sent[0], `"rows":100`) || strings.Contains(sent[0], firstValue) {
		t.Errorf("the page sent %q", sent)
	}

	b.reload()
	b.read("#network-name", "the server trained")
	s.stop()
	b.reload()
	if rho := b.infer()["rho"]; math.Abs(rho.mean-0.6) > 0.25 || rho.sd > 0.15 {
		t.Errorf("rho is %v", rho)
	}
	b.press("Stop using it")
	b.read("#no-server", "No DIRE server")
}
