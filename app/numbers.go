//go:build js

package app

import (
	"fmt"
	"strconv"
	"time"

	"github.com/dire-go/dire/internal/text/wording"
)

// plain writes a setting without the noise of binary fractions.
func plain(value float64) string { return strconv.FormatFloat(value, 'g', 12, 64) }

// brief writes a value that the user did not type, as a model's description does.
func brief(value float64) string { return strconv.FormatFloat(value, 'g', 6, 64) }

const shownDigits = 3

// rounded writes a value to the place that shows so many digits of scale.
func rounded(value, scale float64) string { return wording.Rounded(value, scale, shownDigits) }

func duration(d time.Duration) string {
	switch {
	case d < 10*time.Second:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case d < 100*time.Second:
		return fmt.Sprintf("%.0f s", d.Seconds())
	case d < 100*time.Minute:
		return fmt.Sprintf("%.0f min", d.Minutes())
	}
	return fmt.Sprintf("%.1f h", d.Hours())
}
