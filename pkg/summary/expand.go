package summary

import (
	"github.com/dire-go/dire/internal/kernel"
	"github.com/dire-go/dire/pkg/model"
)

// Expand appends to dst a batch's summaries, and then the product of each with
// itself and with each later one.
func Expand(dst, summaries []model.Row) []model.Row {
	dst = append(dst, summaries...)
	for i := range summaries {
		for j := i; j < len(summaries); j++ {
			dst = append(dst, model.Row{})
			kernel.Mul(dst[len(dst)-1:], summaries[i:], summaries[j:])
		}
	}
	return dst
}
