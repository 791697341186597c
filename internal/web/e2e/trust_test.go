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

// mirrored cannot tell the sign of its parameter.
const mirrored = `name: mirrored
parameters:
  root: uniform(-300, 300)
observe:
  y: normal(root * root, 1)
`

func TestACorrectionGivesBothPosteriorsAndTheModes(t *testing.T) {
	b := openOn(t, serve(t).url, "own")
	b.fill("#model-file", mirrored)
	b.upload(simulated(t, "squares.csv", "--model", writeFile(t, "mirrored.yaml", []byte(strings.ReplaceAll(mirrored, "300", "3"))), "--theta", "2", "--length", "12"))
	// So few simulations cannot find so narrow a posterior.
	b.fill("#budget", "1000")
	b.infer()
	b.press("Close the editor")
	b.read("#verified", "Corrected")
	if both := b.cells(`table[aria-label="Exact and DIRE alone"]`); len(both) != 1 || both[0][1] == both[0][2] {
		t.Errorf("the two posteriors are %v", both)
	}
	b.contains("the densities", b.figureText("posterior-marginals"), "DIRE")
	modes := b.cells(`table[aria-label="Modes"]`)
	if len(modes) != 2 || strings.HasPrefix(modes[0][1], "-") == strings.HasPrefix(modes[1][1], "-") {
		t.Errorf("the modes are %v, and should be near -2 and 2", modes)
	}
	b.screenshot("corrected")
}

func TestModelsWithoutEvidenceAreComparedOnRequest(t *testing.T) {
	b := open(t, serve(t).url)
	b.upload(archSeries(t))
	for _, model := range []string{"ma2", "arch"} {
		b.fill("select#model", model)
		b.fill("#method", "lfire")
		b.infer()
	}
	b.press("Compare the models")
	compared := b.cells(`table[aria-label="Models compared"]`)
	if len(compared) != 2 || compared[1][0] != "ARCH" || b.number(strings.Trim(compared[1][1], "over %")) < 80 {
		t.Errorf("a series of ARCH gave %v", compared)
	}
}
