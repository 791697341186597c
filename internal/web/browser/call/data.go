package call

import "github.com/dire-go/dire/pkg/series"

// Data is what was read from one file: a series, or all those of a long table.
type Data struct {
	// Name is the entry's. It names a series that has no name of its own.
	Name       string
	Series     Packed[series.Series]
	Replicates Packed[[]series.Series]
}

// Unpack returns the series of some data in order. Several each have a name.
func Unpack(data ...Data) (all []series.Series, err error) {
	for _, d := range data {
		if d.Series.ID == "" {
			continue
		}
		first, err := d.Series.Unpack()
		if err != nil {
			return nil, err
		}
		replicates, err := d.Replicates.Unpack()
		if err != nil {
			return nil, err
		}
		if first.Name == "" && len(data) > 1 {
			first.Name = d.Name
		}
		all = append(append(all, first), replicates...)
	}
	return all, nil
}
