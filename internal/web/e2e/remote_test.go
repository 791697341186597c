//go:build browser

package e2e

import (
	"math"
	"strings"
	"testing"
)

// recording notes the body of each request that the page sends.
const recording = `{const send = fetch; window.bodies = []
	window.fetch = (url, options) => (options?.body && bodies.push(new TextDecoder().decode(options.body)), send(url, options))}`

func TestPageSaysBeforeItSendsTimesAndInputs(t *testing.T) {
	file, b := trial(t), newTab(t)
	b.beforeLoad(recording)
	b.visit(serve(t).url)
	b.fill("select#model", "own")
	b.fill("#model-file", dosed)
	b.upload(file)
	b.fill("#read-group-1", "0")
	b.read("#extent", "10 rows")
	b.read("#disclosure", "times and inputs (dose)")

	b.fill("#method", "exact")
	b.infer()
	if sent := value[[]string](b.user, "bodies"); len(sent) > 0 {
		t.Errorf("unasked, the page sent %q", sent)
	}
	b.fill("#method", "")
	b.press("Train on the server")
	b.see("#remote-status")
	b.until("bodies.length")
	firstValue := strings.Split(strings.Split(string(readFile(t, file)), "\n")[1], ",")[3][:4]
	if sent := value[string](b.user, "bodies[0]"); !strings.Contains(sent, `"times":[`) || !strings.Contains(sent, `"inputs":[[5.25`) || strings.Contains(sent, firstValue) {
		t.Errorf("the page sent %q", sent)
	}
	b.press("Cancel the server's job")
}

func TestTrainedOnTheServerAndUsedOffline(t *testing.T) {
	const token = "a-token-of-some-length"
	file := simulated(t, "drift.csv", "--model", writeFile(t, "drift.yaml", []byte(drift)), "--theta", "0.6")
	t.Setenv("DIRE_TOKEN", token)
	s, b := serve(t), newTab(t)
	b.beforeLoad(recording)
	b.visit(s.url)
	b.read("#offline", "Ready to work offline")
	b.fill("select#model", "own")
	b.fill("#model-file", drift)
	b.upload(file)
	b.read("#extent", "100 rows")
	b.press("Close the editor")
	b.fill("#method", "lfire")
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
