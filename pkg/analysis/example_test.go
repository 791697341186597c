package analysis_test

import (
	"encoding/json"
	"fmt"

	"github.com/dire-go/dire/pkg/analysis"
)

// A line of `dire infer --json` is a Result.
func ExampleResult() {
	line := `{"format":1,"model":"arch","parameters":[{"name":"theta1","mean":0.31}],"checks":{"trust":"sound"}}`
	var r analysis.Result
	if err := json.Unmarshal([]byte(line), &r); err != nil {
		panic(err)
	}
	fmt.Println(r.Parameters[0].Name, r.Parameters[0].Mean, r.Checks.Trust)
	// Output: theta1 0.31 sound
}
