//go:build browser

package e2e

import (
	"strings"
	"testing"
)

func TestVerdictAndCalibration(t *testing.T) {
	b := openOn(t, serve(t).url, "arch")
	b.upload(archSeries(t))
	b.infer()
	b.read("#verdict.good", "No check found")
	b.figureText("posterior-predictive")

	b.do(`document.querySelectorAll("#trust-step details").forEach(d => d.open = true)`)
	b.fill("#calibration-tasks", "2")
	b.read(".row:has(> #calibrate:disabled)", "Correct the field")
	b.fill("#calibration-tasks", "20")
	b.press("Check calibration")
	b.read("#calibration", "the 20 series")
	b.contains("the coverage table", b.text(`table[aria-label="Coverage"]`), "50% interval", "95% interval", "theta2")
	for _, name := range []string{"ranks", "coverage", "recovery"} {
		b.contains(name, b.figureText("posterior-"+name), "theta1")
	}
	b.screenshot("trust")
	b.contains("the report", string(readFile(t, b.download("Report (HTML)"))), strings.Split(b.text("#calibration .message"), ".")[0])

	b.fill("#read-transforms", "scale=30")
	b.infer()
	b.read("#verdict.error", "Do not trust")
	b.read(`#findings [data-code="mismatch"] .badge.error`, "Failed")
	b.screenshot("mismatch")
}
